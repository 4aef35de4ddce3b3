import type { OffHeapMap } from "#work/12-off-heap/off-heap-map.ts";
import { budget } from "../../harness/failure.ts";
import { countLooks, type Tap } from "../../harness/looks.ts";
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
