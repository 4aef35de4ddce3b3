// What the suites of this chapter share: planted tables, and the cost gates.

import fc from "fast-check";
import { sumOfCodes } from "#work/02-chaining/hash.ts";
import { ProbingMap } from "#work/11-open-addressing/probing-map.ts";
import { emptySlots } from "#work/11-open-addressing/slots.ts";
import { numberIn } from "../../05-progressive-rehash/support/nodes.ts";
import { budget } from "../../harness/failure.ts";
import { hashCalls, hashesAtMost } from "../../harness/hash-costs.ts";
import { oneOf } from "../../harness/keys.ts";
import { steadyHash } from "../../harness/random.ts";
import { raw, type Scope } from "../../harness/steps.ts";
import { ModelledTable } from "../../harness/table-model.ts";
import type { Trace } from "../../harness/trace.ts";
import { type AnyMap, anyLoadRig, BURYING, EMPTY, firstSlot, SHIFTING, storedHash } from "./rig.ts";
import { hugeHash, isTombstone, keysRead, plant, slotsTouched } from "./slot-access.ts";

/** All that the steps of this chapter's cases can name. */
export const IMPORTS: Scope = {
  ProbingMap,
  emptySlots,
  numberIn,
  sumOfCodes,
  steadyHash,
  hugeHash,
  plant,
  slotsTouched,
  keysRead,
  hashCalls,
};

/** Hashes that crowd round the end of 8 slots. Some share a home and differ in a higher bit. */
const CROWDED = [1, 2, 0, 3, 5, 6, 7, 6, 7, 4, 14, 15, 8, 9, 23];
const KEYS = [..."abc"].flatMap((letter) => CROWDED.map((hash) => letter + hash));

export const someKey: fc.Arbitrary<string> = oneOf(KEYS);
/** What to plant in 8 slots, without going over the load limit. */
export const someKeys: fc.Arbitrary<string[]> = fc.uniqueArray(someKey, { maxLength: 6 });
export const someKeysAndTombstones: fc.Arbitrary<string[]> = fc.uniqueArray(
  oneOf([...KEYS, ...CROWDED.map((hash) => `†${hash}`)]),
  { maxLength: 6, selector: (item) => (isTombstone(item) ? {} : item) },
);

/** Keys that are easily taken for a free slot, or for each other. */
export const ODD_KEYS: unknown[] = [undefined, null, 0, "", false, "0"];
export const ONE_HASH = "{ hash: () => 1 }";

/** Every shape that a run of four keys from slot `start` can have: each key with each home. */
function runsFrom(start: number): string[][] {
  let runs: string[][] = [[]];
  for (const [place, letter] of [..."abcd"].entries()) {
    const homes = Array.from({ length: place + 1 }, (_, offset) => start + offset);
    runs = runs.flatMap((run) => homes.map((home) => [...run, letter + home]));
  }
  return runs;
}

/** Runs that go round the end after their first, second and third key. */
export const EVERY_RUN: string[][] = [7, 6, 5].flatMap(runsFrom);
/** Each shape with a tombstone first, and with two in the middle. Its last item is a key. */
export const RUNS_WITH_TOMBSTONES: string[][] = [[0], [1, 2]].flatMap((buried) =>
  runsFrom(6).map((run) => run.map((key, at) => (buried.includes(at) ? `†${key.slice(1)}` : key))),
);

/** A table of 8 slots that holds `items`, and needed none of the learner's code to get them. */
export function planted(
  t: Trace,
  items: unknown[],
  options = items.some(isTombstone) ? BURYING : SHIFTING,
  rig = anyLoadRig,
): ModelledTable<string> {
  const table = new ModelledTable(t, rig, options);
  const keys = items.filter((item) => !isTombstone(item));
  for (const [index, key] of keys.entries()) table.model.set(key, index + 1);
  if (items.length > 0) t.run`plant(map, ${items})`;
  return table;
}

/** One run of the keys k0, k1 and so on. They all have one hash, and go round the end. */
export interface Run {
  slots: number;
  keys: number;
  hash: number;
}

/** From slot 50 round to slot 25. */
const LONG_RUN: Run = { slots: 64, keys: 40, hash: 50 };
/** Its slot numbers pass 16 bits, and its hash needs all 31. A recursion can still follow it. */
export const HUGE_RUN: Run = { slots: 2 ** 17, keys: 1500, hash: 2 ** 31 - 200 };
export const HUGE_HOME: number = HUGE_RUN.hash % HUGE_RUN.slots;

export function longRun(t: Trace, run = LONG_RUN, deletion = "shift"): ModelledTable<string> {
  const way = deletion === "shift" ? "" : `, deletion: "${deletion}"`;
  const table = new ModelledTable(t, anyLoadRig, `{ hash: () => ${run.hash}${way} }`);
  t.run`map.slots = emptySlots(${run.slots})`;
  t.loop(run.keys, (index) => {
    table.model.set(`k${index}`, index + 1);
    t.run`plant(map, ["k" + i])`;
  });
  return table;
}

/** Checks that the keys from `first` up to `end` have their own numbers plus one for values. */
export function requireKeys(t: Trace, first: number, end: number, headline: string): void {
  const { map } = t.scope;
  for (let key = first; key < end; key++) {
    if (map.get(key) !== key + 1) t.expect`map.get(${key})`.toBe(key + 1, headline);
  }
  t.expect`map.size`.toBe(end - first, "size is not the number of keys.");
}

export function slotOf(map: AnyMap, key: unknown): number {
  return map.slots.keys.indexOf(key);
}

/** Plants `items`, and gives the slot of `key`, which the model no longer has. */
export function aboutToRemove(t: Trace, items: string[], key: string, options: string): number {
  planted(t, items, options).model.delete(key);
  return slotOf(t.scope.map, key);
}

/** `call` may touch the run that `slot` is in, and the empty slot at each end of it. */
export function keepsToRun(t: Trace, name: string, slot: number, call: string): void {
  const { hashes } = (t.scope.map as AnyMap).slots;
  const reach = (direction: number): number => {
    let distance = 1;
    while (hashes[(slot + direction * distance) & (hashes.length - 1)] !== EMPTY) distance++;
    return distance;
  };
  const limit = reach(-1) + 1 + reach(1);
  const touched = t.run`slotsTouched(map, () => ${raw(call)})`;
  budget(`${name} must keep to one run of slots.`, "slots touched", touched, limit);
}

/** How many slots a search for `key` needs: from its home to the key, or to an empty slot. */
export function probesNeeded(map: AnyMap, key: unknown): number {
  const hash = storedHash(map, key);
  const found = slotOf(map, key);
  const last = found === -1 ? firstSlot(map, hash, (other) => other === EMPTY) : found;
  return ((last - hash) & (map.slotCount - 1)) + 1;
}

export function limitHashing(t: Trace, limit: 0 | 1, name: string, call: string): void {
  const headline =
    limit === 0
      ? `${name} has every hash that it needs, and must work out none.`
      : `${name} must hash its key once, and no other key.`;
  hashesAtMost(t, limit, headline, call);
}
