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

/** A table of 64 slots with one long run, from slot 50 round to slot 25, all of one hash. */
export function longRun(t: Trace): ModelledTable<string> {
  const table = new ModelledTable(t, anyLoadRig, "{ hash: () => 50 }");
  t.run`map.slots = emptySlots(64)`;
  t.loop(40, (index) => {
    table.model.set(`k${index}`, index + 1);
    t.run`plant(map, ["k" + i])`;
  });
  return table;
}

export function slotOf(map: AnyMap, key: unknown): number {
  return map.slots.keys.indexOf(key);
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
