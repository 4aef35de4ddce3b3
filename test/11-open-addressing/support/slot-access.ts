// What the steps of a case call to reach into a table from outside.

import { fail } from "../../harness/failure.ts";
import { type Tap, tapping } from "../../harness/looks.ts";
import { type AnyMap, EMPTY, firstSlot, storedHash, TOMBSTONE } from "./rig.ts";

/** No right operation reads the slots this many times over. */
const MOST_LAPS = 200;
const ARRAYS = ["hashes", "keys", "values"];

/** Too large for 32 bits, with few homes, and those near the end of the slots. */
export function hugeHash(key: unknown): number {
  return 2 ** 52 - 1 - (String(key).charCodeAt(0) || 0) * 3;
}

export function isTombstone(item: unknown): item is string {
  return typeof item === "string" && item.startsWith("†");
}

/**
 * Puts each item by hand in the first empty slot from its home on. The values are 1, 2, 3 and so
 * on. An item such as "†5" is a key with the hash 5 that has since become a tombstone.
 */
export function plant(map: AnyMap, items: unknown[]): void {
  const { hashes, keys, values } = map.slots;
  for (const item of items) {
    const hash = storedHash(map, item);
    const slot = firstSlot(map, hash, (other) => other === EMPTY);
    if (isTombstone(item)) {
      hashes[slot] = TOMBSTONE;
      map.tombstones++;
    } else {
      hashes[slot] = hash;
      keys[slot] = item;
      values[slot] = ++map.count;
    }
  }
}

/** How many different slots `work` reads or writes. */
export function slotsTouched(map: AnyMap, work: () => void): number {
  const touched = new Set<number>();
  watchSlots(map, work, (_, slot) => touched.add(slot));
  return touched.size;
}

/** The keys that `work` reads out of their slots. */
export function keysRead(map: AnyMap, work: () => void): unknown[] {
  const before = [...map.slots.keys];
  const read = new Set<unknown>();
  watchSlots(map, work, (array, slot) => array === "keys" && read.add(before[slot]));
  return [...read];
}

/** Runs `work`, and reports each use of a slot. A walk that would never end is stopped. */
function watchSlots(
  map: AnyMap,
  work: () => void,
  note: (array: string, slot: number) => void,
): void {
  const { slots } = map;
  const { length } = slots.hashes;
  let uses = 0;
  const taps = ARRAYS.map((array): Tap => [slots, array]);
  tapping(taps, work, (slot, tap) => {
    if (slot > length) {
      const detail = `expected a slot from 0 to ${length - 1}, got ${slot}`;
      fail("Your code ran off the end of the slots. Slot numbers must wrap round.", detail);
    }
    if (++uses > MOST_LAPS * length) fail("Your code probes on and on, and never stops.");
    note(ARRAYS[tap], slot);
  });
}
