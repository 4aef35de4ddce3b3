import { type Alternative, alternative, editing } from "../../harness/catalogue.ts";

const snapshot = editing("snapshot.ts");
const store = editing("rewriting-store.ts");
const rewrite = editing("rewrite.ts");
const rewriter = editing("rewriter.ts");

export const alternatives: Alternative[] = [
  alternative(
    "drains first, joins the diff, and copies after each step",
    "Nothing is written in the middle of a scan step, but joining the diff copies it, and the last tick syncs twice.",
    rewriter.rewrite(
      "advance",
      `try {
          rewrite.drain();
          const isCopied = rewrite.copySlice();
          rewrite.draft.sync();
          if (!isCopied) return;
          replaceLog(this.log, rewrite.draft);
        } catch (error) {
          this.abort(error);
          return;
        }
        this.finish();`,
    ),
    rewrite.rewrite(
      "drain",
      "this.draft.add(Buffer.concat(this.diff.splice(0))); this.diffBytes = 0;",
    ),
    rewrite.rewrite(
      "copySlice",
      `const { clock, values } = this.keyspace;
        const began = clock.monotonic();
        let left = this.limits.rewriteSliceSteps;
        do {
          const pairs: [string, string][] = [];
          this.cursor = values.scan(this.cursor, (key, value) => pairs.unshift([key, value]));
          for (const pair of pairs) this.draft.add(copyOf(this.keyspace, ...pair));
          if (this.cursor === 0) return true;
        } while (--left > 0 && clock.monotonic() - began < this.limits.rewriteSliceMs);
        return false;`,
    ),
  ),
  alternative(
    "scans for the snapshot, counts for itself, and syncs the log late",
    "The trailer counts what was really written, but a log that cannot sync is noticed only after all the copying.",
    snapshot.rewrite(
      "writeSnapshot",
      `draft.add(encodeSnapshotHeader(position));
        let count = 0;
        let cursor = 0;
        do {
          cursor = keyspace.values.scan(cursor, (key, value) => {
            draft.add(copyOf(keyspace, key, value));
            count++;
          });
        } while (cursor !== 0);
        draft.add(encodeTrailer(count));`,
    ),
    store.rewrite(
      "save",
      `const draft = new Draft(this.log.disk, savingPath(this.log.path), this.log.fsyncMode);
        try {
          writeSnapshot(this.keyspace, this.position(), draft);
          this.sync();
          publish(draft, snapshotPath(this.log.path));
        } catch (error) {
          draft.discard();
          throw error;
        }
        draft.file.close();`,
    ),
    rewriter.rewrite(
      "isDue",
      `let wait = FIRST_WAIT_MS;
        for (let n = 1; n < this.failures && wait < LONGEST_WAIT_MS; n++) wait *= 2;
        const waited = this.keyspace.clock.monotonic() - this.failedAt;
        if (this.failures !== 0) return waited >= wait || waited >= LONGEST_WAIT_MS;
        const { rewriteMinSize, rewriteGrowth } = this.limits;
        const least = Math.max(rewriteMinSize, this.baseSize * (1 + rewriteGrowth / 100));
        return rewriteGrowth > 0 && this.log.size >= least;`,
    ),
  ),
];
