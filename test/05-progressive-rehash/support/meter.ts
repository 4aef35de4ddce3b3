import { budget } from "../../harness/failure.ts";
import type { Trace } from "../../harness/trace.ts";

interface HasBuckets {
  buckets: unknown[];
}

let measuring: { t: Trace; looked: Set<unknown> } | undefined;
const tapped = new WeakSet<unknown[]>();
let taps = 0;

/** Counts a bucket or a node, unless it is the tests themselves that are looking. */
export function noteLook(thing: unknown): void {
  if (measuring?.t.isInsideStep) measuring.looked.add(thing);
}

/**
 * How many different buckets of `tables`, and different test nodes, the steps in `work` look at.
 * Looking twice costs nothing, so the count does not depend on how a loop is written.
 */
export function countLooks(t: Trace, tables: HasBuckets[], work: () => void): number {
  for (const table of tables) tap(table);
  const looked = new Set<unknown>();
  measuring = { t, looked };
  try {
    work();
  } finally {
    measuring = undefined;
  }
  return looked.size;
}

/** The gate against a hidden walk of the table, for work that may take `steps` rehash steps. */
export function limitLooks(t: Trace, headline: string, steps: number, work: () => void): void {
  const { old, current } = t.scope.table;
  const looks = countLooks(t, old === null ? [current] : [old, current], work);
  budget(headline, "buckets and nodes looked at", looks, 20 * steps + 20);
}

/** The greatest size that any `Set` reaches which the steps in `work` make and fill. */
export function largestSet(t: Trace, work: () => void): number {
  const original = Set;
  let largest = 0;
  globalThis.Set = class<Item> extends original<Item> {
    override add(item: Item): this {
      super.add(item);
      if (t.isInsideStep) largest = Math.max(largest, this.size);
      return this;
    }
  };
  try {
    work();
  } finally {
    globalThis.Set = original;
  }
  return largest;
}

function tap(table: HasBuckets): void {
  if (tapped.has(table.buckets)) return;
  const id = taps++;
  table.buckets = new Proxy(table.buckets, {
    get(buckets, name) {
      const isIndex = typeof name === "string" && name[0] <= "9";
      if (isIndex && measuring?.t.isInsideStep) noteLook(`${id} ${name}`);
      return buckets[name as never];
    },
  });
  tapped.add(table.buckets);
}
