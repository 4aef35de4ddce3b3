// Counts what the learner's code does with an array, by putting a stand-in in its place.
import type { Scope } from "./steps.ts";
import type { Trace } from "./trace.ts";

/** A field that holds an array, or `null`. */
export type Tap = [owner: Scope, field: string];

type Method = (...args: unknown[]) => unknown;

let measuring: { t: Trace; looked: Set<unknown> } | undefined;

/** A stand-in for `array` that reports each read or write of an item. */
export function watchItems<Items extends object>(
  array: Items,
  note: (index: number, isWrite: boolean) => void,
  methodFor = (name: string | symbol): Method => watchedMethod(array, name),
): Items {
  const use = (name: string | symbol, isWrite: boolean): void => {
    if (typeof name === "string" && name[0] <= "9") note(Number(name), isWrite);
  };
  return new Proxy(array, {
    get(_, name) {
      use(name, false);
      const found = Reflect.get(array, name);
      return typeof found === "function" && name !== "constructor" ? methodFor(name) : found;
    },
    set(_, name, item) {
      use(name, true);
      return Reflect.set(array, name, item);
    },
  });
}

/** Runs `work`, and reports each use of an item of the tapped arrays. `tap` says which array. */
export function tapping(
  taps: Tap[],
  work: () => void,
  note: (index: number, tap: number, isWrite: boolean) => void,
): void {
  const originals = new Map<unknown, unknown>();
  for (const [tap, [owner, field]] of taps.entries()) {
    if (owner[field] === null) continue;
    const standIn = watchItems(owner[field], (index, isWrite) => note(index, tap, isWrite));
    originals.set(standIn, owner[field]);
    owner[field] = standIn;
  }
  try {
    work();
  } finally {
    // The work may have moved an array to another field, or replaced it.
    for (const [owner, field] of taps) owner[field] = originals.get(owner[field]) ?? owner[field];
  }
}

/** Adds `thing` to the count of `countLooks`, unless it is the tests themselves that are looking. */
export function noteLook(thing: unknown): void {
  if (measuring?.t.isInsideStep) measuring.looked.add(thing);
}

/**
 * How many different items of the tapped arrays the steps in `work` read or write. Looking twice
 * costs nothing, so the count does not depend on how a loop is written.
 */
export function countLooks(
  t: Trace,
  taps: Tap[],
  work: () => void,
  { areWritesFree = false } = {},
): number {
  const looked = new Set<unknown>();
  measuring = { t, looked };
  try {
    tapping(taps, work, (index, tap, isWrite) => {
      if (!(isWrite && areWritesFree)) noteLook(`${tap} ${index}`);
    });
  } finally {
    measuring = undefined;
  }
  return looked.size;
}

/** A typed array's methods refuse a proxy. An array's go through it, and so are counted. */
function watchedMethod(array: object, name: string | symbol): Method {
  const own: Method = Reflect.get(array, name);
  if (Array.isArray(array)) return own;
  // An array's `slice` would give back the wrong kind of array.
  return (name !== "slice" && Reflect.get(Array.prototype, name)) || own.bind(array);
}
