import type { OffHeapMap } from "#work/12-off-heap/off-heap-map.ts";
import { notingCalls } from "../../05-progressive-rehash/support/cost-limits.ts";
import { budget } from "../../harness/failure.ts";
import { countLooks, type Tap } from "../../harness/looks.ts";
import type { Scope } from "../../harness/steps.ts";
import type { Trace } from "../../harness/trace.ts";
import { pagesOf } from "./page-rig.ts";

/** The most buckets and words that work on one or two short chains may look at. */
const MOST_LOOKS = 100;

/** The gate against a hidden walk of the table. */
export function limitLooks(t: Trace, headline: string, work: () => void): void {
  const { table, arena }: OffHeapMap = t.scope.map;
  const words = pagesOf(arena).map((page): Tap => [page, "words"]);
  const looks = countLooks(t, [[table, "old"], [table, "current"], ...words], work);
  budget(headline, "buckets and words looked at", looks, MOST_LOOKS);
}

/** How many times the steps in `work` make a string from bytes or units, as `readText` does. */
export function countStringsBuilt(t: Trace, work: () => void): number {
  const builders: [Scope, string][] = [
    [String, "fromCharCode"],
    [String, "fromCodePoint"],
    [TextDecoder.prototype, "decode"],
    [Buffer.prototype, "toString"],
    [Array.prototype, "join"],
    [Object.getPrototypeOf(Uint8Array.prototype), "join"],
  ];
  let calls = 0;
  notingCalls(t, builders, work, () => calls++);
  return calls;
}
