import { editing, type Mistake, mistake } from "../../harness/catalogue.ts";

const rewrite = editing("rewrite.ts");
const rewriter = editing("rewriter.ts");

const SCAN = "this.cursor = keyspace.values.scan(this.cursor, copy);";

export const rewriteMistakes: Mistake[] = [
  mistake(
    "8.5",
    "lets the snapshot show through",
    rewrite.swap('this.draft.add(encodeRecord({ op: "clear" }));', ""),
  ),
  mistake(
    "8.5",
    "times the slice by the wall clock",
    rewrite.swap("keyspace.clock.monotonic() + limits", "keyspace.clock.now() + limits"),
    rewrite.swap("keyspace.clock.monotonic() >= stopAt", "keyspace.clock.now() >= stopAt"),
  ),
  mistake(
    "8.5",
    "caps a slice at 10,000 steps",
    rewrite.swap(
      "steps < limits.rewriteSliceSteps",
      "steps < Math.min(limits.rewriteSliceSteps, 10_000)",
    ),
  ),
  mistake(
    "8.5",
    "misses an end that comes with the time limit",
    rewrite.swap(
      "if (this.cursor === 0 || keyspace.clock.monotonic() >= stopAt) break;",
      "if (keyspace.clock.monotonic() >= stopAt) return false; if (this.cursor === 0) break;",
    ),
  ),
  mistake(
    "8.5",
    "takes the first cursor for the last",
    rewrite.swap(
      "steps < limits.rewriteSliceSteps",
      "steps < limits.rewriteSliceSteps && this.cursor !== 0",
    ),
  ),
  mistake(
    "8.5",
    "holds on to a table that was cleared",
    rewrite.swap(
      SCAN,
      `const kept = this as { table?: Keyspace["values"] };
        kept.table ??= keyspace.values;
        this.cursor = kept.table.scan(this.cursor, copy);`,
    ),
  ),

  mistake("8.6", "drains newest first", rewrite.swap("of this.diff)", "of this.diff.reverse())")),
  mistake(
    "8.6",
    "checks the limit too late",
    rewrite.swap("this.diffBytes + bytes.length >", "this.diffBytes >"),
  ),
  mistake(
    "8.6",
    "drops a change that does not fit, and does not say so",
    rewrite.swap("rewriteDiffLimit) return false;", "rewriteDiffLimit) return true;"),
  ),
  mistake(
    "8.6",
    "spreads the diff into a call",
    rewrite.swap("of this.diff)", "of Array.of(...this.diff))"),
  ),
  mistake(
    "8.6",
    "drains a repeated change only once",
    rewrite.swap(
      "of this.diff)",
      'of new Map(this.diff.map((it) => [it.toString("hex"), it])).values())',
    ),
  ),
  mistake("8.6", "never gives the room back", rewrite.swap("this.diffBytes = 0;", "")),

  mistake(
    "8.7",
    "takes growth for the new size",
    rewriter.swap("(size - this.baseSize) * 100", "size * 100"),
  ),
  mistake(
    "8.7",
    "takes a failure at time 0 for none",
    rewriter.swap("this.failures > 0", "this.failures > 0 && this.failedAt"),
  ),
  mistake(
    "8.7",
    "keeps the size in 32 bits",
    rewriter.swap("const { size } = this.log;", "const size = this.log.size >>> 0;"),
  ),
  mistake(
    "8.7",
    "doubles the wait with a shift",
    rewriter.swap(
      "FIRST_WAIT_MS * 2 ** (this.failures - 1)",
      "FIRST_WAIT_MS << (this.failures - 1)",
    ),
  ),

  mistake(
    "8.8",
    "forgets the last tick's changes",
    rewriter.swap("rewrite.drain();", "if (!isCopied) rewrite.drain();"),
  ),
  mistake(
    "8.8",
    "keeps the whole diff for the end",
    rewriter.swap("rewrite.drain();", "if (isCopied) rewrite.drain();"),
  ),
  mistake(
    "8.8",
    "syncs the draft only under always",
    rewriter.swap(
      "rewrite.draft.sync();",
      'if (this.log.appendfsync === "always") rewrite.draft.sync();',
    ),
  ),
  mistake(
    "8.8",
    "waits for a tick with no writes",
    rewriter.swap("rewrite.copySlice();", "rewrite.copySlice() && rewrite.diffBytes === 0;"),
  ),
  mistake(
    "8.8",
    "aborts only for the disk's errors",
    rewriter.swap(
      "} } catch (error) {",
      "} } catch (error) { if (!(error as NodeJS.ErrnoException).code) throw error;",
    ),
  ),
  mistake(
    "8.8",
    "guards only the last step",
    rewriter.swap(
      "try { const isCopied = rewrite.copySlice(); rewrite.drain();",
      "const isCopied = rewrite.copySlice(); rewrite.drain(); try {",
    ),
  ),
];
