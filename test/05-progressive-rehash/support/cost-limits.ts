import { budget } from "../../harness/failure.ts";
import { countLooks, type Tap } from "../../harness/looks.ts";
import type { Trace } from "../../harness/trace.ts";

/** How many different buckets of `tables`, and different test nodes, the steps in `work` read. */
export function countReads(t: Trace, tables: { buckets: unknown[] }[], work: () => void): number {
  const taps = tables.map((table): Tap => [table, "buckets"]);
  return countLooks(t, taps, work, { areWritesFree: true });
}

/** The gate against a hidden walk of the table, for work that may take `steps` rehash steps. */
export function limitLooks(t: Trace, headline: string, steps: number, work: () => void): void {
  const { old, current } = t.scope.table;
  const looks = countReads(t, old === null ? [current] : [old, current], work);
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
