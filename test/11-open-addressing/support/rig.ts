import type { ProbingMap } from "#work/11-open-addressing/probing-map.ts";
import { invariant } from "../../harness/failure.ts";
import { oneOf } from "../../harness/keys.ts";
import { brief } from "../../harness/literal.ts";
import { raw } from "../../harness/steps.ts";
import type { TableRig } from "../../harness/table-model.ts";
import { entryItem, type Item, VACANT, type View } from "../../harness/views.ts";

export type AnyMap = ProbingMap<unknown>;

const SHAPE = invariant("The three arrays have one length, a power of two and at least 8");
const OWN_HASH = invariant("A key's slot keeps the hash that hashOf gives");
const REACHABLE = invariant("No empty slot lies between a key and its home");
const ONE_SLOT_PER_KEY = invariant("One slot per key");
const LET_GO = invariant("A free slot holds no key and no value");
const TRUE_COUNTS = invariant("Both counts are true");
const BOUNDED_LOAD = invariant("Keys and tombstones fill at most three quarters of the slots");
const NO_TOMBSTONES = invariant("A table that shifts has no tombstones");

/** The lesson's numbers. The learner's files have them too, but there they could be changed. */
export const EMPTY = -1;
export const TOMBSTONE = -2;
export const LEAST_SLOTS = 8;
export const REBUILD_ABOVE = 0.75;
export const GROW_ABOVE = 0.5;
export const SHRINK_BELOW = 0.125;

/** Options for the constructor, as source code. */
export const SHIFTING = "{ hash: numberIn }";
export const BURYING = '{ hash: numberIn, deletion: "tombstone" }';

export function storedHash(map: AnyMap, key: unknown): number {
  return map.hash(key) & 0x7fffffff;
}

/** The first slot from `start` on, round the end, whose item in `hashes` is wanted. Or -1. */
export function firstSlot(map: AnyMap, start: number, isWanted: (hash: number) => boolean): number {
  const { hashes } = map.slots;
  for (let distance = 0; distance < hashes.length; distance++) {
    const slot = (start + distance) & (hashes.length - 1);
    if (isWanted(hashes[slot])) return slot;
  }
  return -1;
}

/** A broken rule: `note` goes beside the slot in a picture, and `raise` ends the case. */
interface Fault {
  note: string;
  raise(): never;
}

function fault(rule: typeof SHAPE, note: string, detail: string): Fault {
  return { note, raise: () => rule.broken(detail) };
}

function freeSlotFault(map: AnyMap, slot: number): Fault | undefined {
  const { hashes, keys, values } = map.slots;
  if (keys[slot] !== undefined || values[slot] !== undefined) {
    const [array, held] = keys[slot] === undefined ? ["values", values] : ["keys", keys];
    const left = brief(held[slot], 20);
    return fault(LET_GO, `holds ${left}`, `expected undefined in ${array}[${slot}], got ${left}`);
  }
  if (hashes[slot] === TOMBSTONE && map.deletion === "shift") {
    return fault(NO_TOMBSTONES, "not allowed", `got one in slot ${slot}`);
  }
  return undefined;
}

function keyFault(map: AnyMap, slot: number, seen: Set<unknown>): Fault | undefined {
  const { hashes, keys } = map.slots;
  const key = keys[slot];
  const hash = storedHash(map, key);
  if (hashes[slot] !== hash) {
    const expected = key === undefined ? "a key, or a free slot," : `${hash} for ${brief(key)}`;
    const detail = `expected ${expected} in slot ${slot}, got the hash ${hashes[slot]}`;
    return fault(OWN_HASH, `has hash ${hashes[slot]}`, detail);
  }
  if (seen.has(key)) return fault(ONE_SLOT_PER_KEY, "again", `expected one ${brief(key)}, got two`);
  seen.add(key);
  const mask = hashes.length - 1;
  for (let probe = hash & mask; probe !== slot; probe = (probe + 1) & mask) {
    if (hashes[probe] !== EMPTY) continue;
    const detail = `a search for ${brief(key)} stops at slot ${probe}, but it is in slot ${slot}`;
    return fault(REACHABLE, "cut off", detail);
  }
  return undefined;
}

function faultIn(map: AnyMap, slot: number, seen: Set<unknown>): Fault | undefined {
  const hash = map.slots.hashes[slot];
  const isFree = hash === EMPTY || hash === TOMBSTONE;
  return isFree ? freeSlotFault(map, slot) : keyFault(map, slot, seen);
}

function checkSlots(map: AnyMap): { key: unknown; value: unknown }[] {
  const { hashes, keys, values } = map.slots;
  const { length } = hashes;
  const isPowerOfTwo = length >= LEAST_SLOTS && (length & (length - 1)) === 0;
  SHAPE.require(
    isPowerOfTwo && keys.length === length && values.length === length,
    () => `got ${length} hashes, ${keys.length} keys and ${values.length} values`,
  );
  const seen = new Set<unknown>();
  const entries = [];
  let tombstones = 0;
  for (let slot = 0; slot < length; slot++) {
    faultIn(map, slot, seen)?.raise();
    if (hashes[slot] === TOMBSTONE) tombstones++;
    else if (hashes[slot] !== EMPTY) entries.push({ key: keys[slot], value: values[slot] });
  }
  // `count` is left to the model, which can tell a lost key from a wrong count.
  TRUE_COUNTS.require(
    map.tombstones === tombstones,
    () => `expected tombstones to be ${tombstones}, got ${brief(map.tombstones)}`,
  );
  return entries;
}

function itemIn(map: AnyMap, slot: number): Item {
  const { hashes, keys, values } = map.slots;
  if (hashes[slot] === EMPTY) return { text: VACANT };
  if (hashes[slot] === TOMBSTONE) return { text: "† tombstone" };
  const item = entryItem({ key: keys[slot], value: values[slot] });
  const home = hashes[slot] & (hashes.length - 1);
  return home === slot ? item : { ...item, text: `${item.text} (home ${home})` };
}

function slotsView(map: AnyMap): View {
  const seen = new Set<unknown>();
  const items = Array.from(map.slots.hashes, (_, slot) => ({
    ...itemIn(map, slot),
    fault: faultIn(map, slot, seen)?.note,
  }));
  const counts = `count ${brief(map.count)}, tombstones ${brief(map.tombstones)}`;
  return { kind: "list", title: `${items.length} slots, ${counts}`, items };
}

/** Hashes that are negative, huge, 0, or the same as one of the two marks. */
const HASHES = ["sumOfCodes", "() => -1", "() => -2", "() => 0", "steadyHash", "hugeHash"];
const bothWays = (hash: string): string[] => [
  `{ hash: ${hash} }`,
  `{ hash: ${hash}, deletion: "tombstone" }`,
];

/** For tables that a test fills or rebuilds by hand, whose load factor can be anything. */
export const anyLoadRig: TableRig<string> = {
  options: oneOf(HASHES.flatMap(bothWays)),
  pinnedOptions: bothWays("() => -2"),

  create(t, options) {
    t.run`const map = new ProbingMap(${raw(options)})`;
  },

  stored: checkSlots,
  views: (map: AnyMap) => [slotsView(map)],
};

export const probingRig: TableRig<string> = {
  ...anyLoadRig,
  stored(map: AnyMap) {
    const entries = checkSlots(map);
    const used = entries.length + map.tombstones;
    const { length } = map.slots.hashes;
    BOUNDED_LOAD.require(
      used <= REBUILD_ABOVE * length,
      () => `expected at most ${REBUILD_ABOVE * length} of ${length}, got ${used}`,
    );
    return entries;
  },
};
