// Tables that are put together by hand, with no help from task 12.6 or a later one.

import fc from "fast-check";
import { createEntry } from "#work/12-off-heap/entry.ts";
import { OffHeapMap } from "#work/12-off-heap/off-heap-map.ts";
import { nodeKey, resizing } from "../../05-progressive-rehash/support/hand-built-table.ts";
import { keysBelow, numberIn } from "../../05-progressive-rehash/support/nodes.ts";
import { fail } from "../../harness/failure.ts";
import { literal } from "../../harness/literal.ts";
import { raw } from "../../harness/steps.ts";
import type { Trace } from "../../harness/trace.ts";
import { addressIn, entryAt, FIELD, NULL } from "./layout.ts";
import { blocksOf, pagesOf } from "./page-rig.ts";
import { chainViews, checkedEntries } from "./rig.ts";

/** A rehash into `into` buckets, which has moved the first `moved` buckets of the old table. */
export interface Rehash {
  into: number;
  moved: number;
}

export interface Layout {
  buckets: number;
  /** The keys, or how many of k0, k1 and so on. */
  keys: string[] | number;
  rehash?: Rehash;
}

/** A map of `buckets` buckets. Its hash is `numberIn`, and each chain has the order of `keys`. */
export function mapOf(buckets: number, keys: string[], rehash?: Rehash): OffHeapMap {
  const map = new OffHeapMap({ hash: numberIn, offsetBits: 6 });
  const { arena, table } = map;
  const first = new Int32Array(buckets);
  table.current = first;
  if (rehash !== undefined) {
    table.startRehash(rehash.into);
    table.rehashIndex = rehash.moved;
  }
  const nodes = keys.map((key) => createEntry(arena, key, "v") + FIELD.next);
  for (const [index, node] of [...nodes.entries()].reverse()) {
    const hash = numberIn(keys[index]);
    arena.write(node - FIELD.next + FIELD.hash, hash);
    table.prepend((hash & (buckets - 1)) < table.rehashIndex ? table.current : first, node);
  }
  table.size = keys.length;
  return map;
}

/** The address of the node in the entry for `key`, found by looking through the pages. */
export function nodeFor({ arena }: OffHeapMap, key: string): number {
  for (const page of pagesOf(arena)) {
    const offset = blocksOf(page).used.find((used) => entryAt(page, used)?.key === key);
    if (offset !== undefined) return addressIn(arena, page, offset) + FIELD.next;
  }
  return NULL;
}

/** Declares `map`. Returns a list for the nodes that the test takes out and does not free. */
export function declareMap(t: Trace, { buckets, keys, rehash }: Layout): number[] {
  const listed = Array.isArray(keys) ? literal(keys) : `keysBelow(${keys})`;
  const rest = rehash === undefined ? listed : `${listed}, ${literal(rehash)}`;
  const map = t.run`const map = mapOf(${buckets}, ${raw(rest)})`;
  const unlinked: number[] = [];
  t.watch({ check: () => checkedEntries(map, unlinked), views: () => chainViews(map, false) });
  return unlinked;
}

/** Checks that the steps in `work` leave the buckets and the rehash position as they were. */
export function expectNoChange<Result>(t: Trace, headline: string, work: () => Result): Result {
  const state = (): string => JSON.stringify(chainViews(t.scope.map));
  const before = state();
  const result = work();
  if (state() !== before) fail(headline, "expected no change, got one");
  return result;
}

export const PLANTING = { mapOf, nodeFor, keysBelow };

/** Keys that end in their hash. Two letters, so that different keys can have one hash. */
export const someKeys: fc.Arbitrary<string[]> = fc.uniqueArray(nodeKey, { maxLength: 8 });

/** A table that is doubling or shrinking, at any point of its rehash. */
export const midRehash: fc.Arbitrary<{ buckets: number; rehash: Rehash }> = fc
  .tuple(resizing, fc.nat(63))
  .map(([{ buckets, into }, moved]) => ({ buckets, rehash: { into, moved: moved % buckets } }));
