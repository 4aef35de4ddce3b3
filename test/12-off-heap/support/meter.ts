import type { OffHeapMap } from "#work/12-off-heap/off-heap-map.ts";
import { budget } from "../../harness/failure.ts";
import type { Scope } from "../../harness/steps.ts";
import type { Trace } from "../../harness/trace.ts";
import { pagesOf } from "./page-rig.ts";

/** A field that holds an array. */
export type Tap = [owner: Scope, field: string];

/** The most buckets and words that work on one or two short chains may look at. */
const MOST_LOOKS = 100;

/**
 * How many different items of the tapped arrays the steps in `work` read or write. Looking twice
 * costs nothing, so the count does not depend on how a loop is written.
 */
export function countLooks(t: Trace, taps: Tap[], work: () => void): number {
  const looked = new Set<string>();
  const originals = new Map<unknown, unknown>();
  for (const [id, [owner, field]] of taps.entries()) {
    if (owner[field] === null) continue;
    const tapped = spy(owner[field], (index) => t.isInsideStep && looked.add(`${id} ${index}`));
    originals.set(tapped, owner[field]);
    owner[field] = tapped;
  }
  try {
    work();
  } finally {
    for (const [owner, field] of taps) owner[field] = originals.get(owner[field]) ?? owner[field];
  }
  return looked.size;
}

/** The gate against a hidden walk of the table. */
export function limitLooks(t: Trace, headline: string, work: () => void): void {
  const { table, arena }: OffHeapMap = t.scope.map;
  const words = pagesOf(arena).map((page): Tap => [page, "words"]);
  const looks = countLooks(t, [[table, "old"], [table, "current"], ...words], work);
  budget(headline, "buckets and words looked at", looks, MOST_LOOKS);
}

/** How many times the steps in `work` call `String.fromCharCode`, as `readText` does. */
export function countStringsBuilt(t: Trace, work: () => void): number {
  const { fromCharCode } = String;
  let calls = 0;
  String.fromCharCode = (...units) => {
    if (t.isInsideStep) calls++;
    return fromCharCode(...units);
  };
  try {
    work();
  } finally {
    String.fromCharCode = fromCharCode;
  }
  return calls;
}

function spy(array: Scope, note: (index: string) => void): Scope {
  const look = (name: string | symbol): void => {
    if (typeof name === "string" && name[0] <= "9") note(name);
  };
  return new Proxy(array, {
    get(_, name) {
      look(name);
      const item = array[name as string];
      if (typeof item !== "function" || name === "constructor") return item;
      // A typed array's methods refuse a proxy. An array's go through it, and so are counted.
      const isShared = name in Array.prototype && name !== "slice";
      return isShared ? Array.prototype[name as never] : item.bind(array);
    },
    set(_, name, item) {
      look(name);
      return Reflect.set(array, name, item);
    },
  });
}
