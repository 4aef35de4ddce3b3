// What is done to a table. A process runs one pass on one kind of table, so that neither side
// shares compiled code or garbage with the other.
import { collectGarbage, timed } from "../../test/harness/lab.ts";
import { indexIn, keyFor, strideFor, VALUE_BYTES, valueFor, valuesOf } from "./keys-and-values.ts";

export interface StringTable {
  readonly size: number;
  get(key: string): string | undefined;
  set(key: string, value: string): unknown;
}

export interface Size {
  keys: number;
  valueBytes?: number;
  /** How many times a small table is made, or read, to give a time that is long enough. */
  repeats?: number;
}

export interface Costs {
  insertNs: number;
  lookupNs: number;
  bytes: number;
}

type Make = () => StringTable;

const NS_PER_MS = 1e6;
const WARM_UP_KEYS = 20_000;
const COMPARED_WHOLE = 1000;

/** The cost for each key of filling a table and of reading it all back. */
function costs(make: Make, { keys, valueBytes = VALUE_BYTES, repeats = 1 }: Size): Costs {
  const valueAt = valuesOf(valueBytes);
  warmUp(make, keys, valueBytes);
  const before = bytesInUse();
  let table = make();
  const insertMs = timed(() => {
    for (let turn = 0; turn < repeats; turn++) table = fill(make(), keys, valueAt);
  });
  const bytes = (bytesInUse() - before) / keys;
  const lookupMs = timed(() => {
    for (let turn = 0; turn < repeats; turn++) readAll(table, keyFor, valueBytes);
  });
  for (let index = 0; index < keys; index += Math.ceil(keys / COMPARED_WHOLE)) {
    if (table.get(keyFor(index)) !== valueAt(index)) throw wrongValue(index);
  }
  const scale = NS_PER_MS / (keys * repeats);
  return { insertNs: insertMs * scale, lookupNs: lookupMs * scale, bytes };
}

/** Reading the clock costs a good part of an insert, so this is apart from `costs`. */
function worstInsert(make: Make, { keys }: Size): { worstMs: number } {
  warmUp(make, keys);
  collectGarbage();
  const table = make();
  let worstMs = 0;
  let last = performance.now();
  for (let index = 0; index < keys; index++) {
    table.set(keyFor(index), valueFor(index));
    const now = performance.now();
    worstMs = Math.max(worstMs, now - last);
    last = now;
  }
  requireSize(table, keys);
  return { worstMs };
}

/** Lookups by the very strings that were stored. */
function cachedLookup(make: Make, { keys, repeats = 1 }: Size): { lookupNs: number } {
  const kept = Array.from({ length: keys }, (_, index) => keyFor(index));
  const keptKey = (index: number): string => kept[index];
  const table = make();
  for (const [index, key] of kept.entries()) table.set(key, valueFor(index));
  requireSize(table, keys);
  readAll(table, keptKey, VALUE_BYTES);
  collectGarbage();
  const ms = timed(() => {
    for (let turn = 0; turn < repeats; turn++) readAll(table, keptKey, VALUE_BYTES);
  });
  return { lookupNs: (ms * NS_PER_MS) / (keys * repeats) };
}

/** The bytes of one whole table, from many that are alive at once. */
function footprint(make: Make, { keys, repeats = 1 }: Size): { bytes: number } {
  warmUp(make, keys);
  const before = bytesInUse();
  const tables = Array.from({ length: repeats }, () => fill(make(), keys, valueFor));
  const bytes = (bytesInUse() - before) / repeats;
  for (const table of tables) readAll(table, keyFor, VALUE_BYTES);
  return { bytes };
}

/** Inserts until the table refuses, or has all the keys. */
function ceiling(make: Make, { keys }: Size): { held: number; error: string | null } {
  const table = make();
  try {
    return { held: fill(table, keys, valueFor).size, error: null };
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return { held: table.size, error: String(error) };
  }
}

/** What `costs` would give for a table that took no time. */
function stringsAlone(_: Make, { keys }: Size): { pairNs: number } {
  let size = 0;
  const last = ["", ""];
  const set = (key: string, value: string): void => {
    last[0] = key;
    last[1] = value;
    size++;
  };
  const ms = timed(() => {
    for (let index = 0; index < keys; index++) set(keyFor(index), valueFor(index));
  });
  return { pairNs: (ms * NS_PER_MS) / size };
}

export const PASSES = { costs, worstInsert, cachedLookup, footprint, ceiling, stringsAlone };

/** A function of its own, so that no caller's frame keeps the table alive while bytes are counted. */
function warmUp(make: Make, keys: number, valueBytes = VALUE_BYTES): void {
  readAll(fill(make(), Math.min(keys, WARM_UP_KEYS), valuesOf(valueBytes)), keyFor, valueBytes);
}

function fill(table: StringTable, keys: number, valueAt: (index: number) => string): StringTable {
  for (let index = 0; index < keys; index++) table.set(keyFor(index), valueAt(index));
  requireSize(table, keys);
  return table;
}

/** Looks up every key in a scattered order, and reads enough of each value to know it. */
function readAll(table: StringTable, keyAt: (index: number) => string, valueBytes: number): void {
  const { size } = table;
  const stride = strideFor(size);
  for (let left = size, index = 0; left > 0; left--) {
    const value = table.get(keyAt(index));
    if (value?.length !== valueBytes || indexIn(value) !== index) throw wrongValue(index);
    index += stride;
    if (index >= size) index -= size;
  }
}

function requireSize({ size }: StringTable, keys: number): void {
  if (size !== keys) throw new Error(`The table holds ${size} keys, and not ${keys}.`);
}

function wrongValue(index: number): Error {
  return new Error(`The table gave a wrong value, or none, for ${keyFor(index)}.`);
}

/** The heap and the buffers. A dead buffer may be counted until the collection after its own. */
function bytesInUse(): number {
  collectGarbage();
  collectGarbage();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}
