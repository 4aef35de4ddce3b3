// What the steps of a case call to reach into a table from outside.

import type { ChainedMap, Linked } from "#work/02-chaining/chained-map.ts";
import { tapping } from "../../harness/looks.ts";
import type { Chained } from "./chain-rules.ts";

/** Puts a node at the head of the key's chain by hand, so that a test needs no `set`. */
export function plant(map: ChainedMap<unknown>, key: unknown, value: unknown): void {
  const index = map.bucketOf(key);
  map.buckets[index] = { key, value, next: map.buckets[index] };
  map.count++;
}

/** Takes every node out by hand. Whatever the table still knows after that, it kept elsewhere. */
export function emptyBuckets(map: Chained): void {
  map.buckets.fill(null);
  map.count = 0;
}

/** How many different buckets `work` reads or writes. */
export function bucketsTouched(map: Chained, work: () => void): number {
  const touched = new Set<number>();
  tapping([[map, "buckets"]], work, (index) => touched.add(index));
  return touched.size;
}

/** A bucket for each of `lengths`, with a chain of that many nodes. They have only a `next`. */
export function chainsOfLength(lengths: number[]): (Linked | null)[] {
  return lengths.map((length) => {
    let head: Linked | null = null;
    for (let made = 0; made < length; made++) head = { next: head };
    return head;
  });
}
