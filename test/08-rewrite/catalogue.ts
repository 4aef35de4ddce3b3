import { alternative, type Catalogue, editing, mistake } from "../harness/catalogue.ts";

const snapshot = editing("snapshot.ts");
const draft = editing("draft.ts");
const store = editing("rewriting-store.ts");
const rewrite = editing("rewrite.ts");
const rewriter = editing("rewriter.ts");

const COPY_ALL =
  "for (const [key, value] of keyspace.values) draft.add(copyOf(keyspace, key, value));";
const RENAME = "draft.disk.rename(draft.path, path);";
const SYNC_DIRECTORY = "draft.disk.syncDirectory(dirname(path));";
const FAIL_IF_GONE = "if (!draft.isThere()) log.fail(error);";
const SCAN = "this.cursor = keyspace.values.scan(this.cursor, copy);";

export default {
  mistakes: [
    mistake(
      "8.1",
      "gives a dead key eternal life",
      snapshot.swap(
        "keyspace.deadlines.get(key) ?? null",
        "keyspace.pttl(key) > 0 ? keyspace.clock.now() + keyspace.pttl(key) : null",
      ),
    ),
    mistake(
      "8.1",
      "leaves the deadline out of a copy",
      snapshot.swap("keyspace.deadlines.get(key) ?? null", "null"),
    ),
    mistake(
      "8.1",
      "builds the whole snapshot in memory",
      snapshot.swap(
        COPY_ALL,
        `const all = [...keyspace.values].map(([key, value]) => copyOf(keyspace, key, value));
        for (const bytes of all) draft.add(bytes);`,
      ),
    ),
    mistake(
      "8.2",
      "takes the end of the file for the end of the snapshot",
      snapshot.swap("if (!reader.bytes(", "if (offset < reader.size && !reader.bytes("),
    ),
    mistake(
      "8.2",
      "drops dead keys while loading",
      snapshot.swap(
        "return position;",
        "for (const key of [...keyspace.values.keys()]) keyspace.expireIfDead(key); return position;",
      ),
    ),
    mistake(
      "8.2",
      "ignores bytes after the trailer",
      snapshot.swap("TRAILER_BYTES + 1", "TRAILER_BYTES"),
    ),
    mistake(
      "8.2",
      "reads all that follows a bad record",
      snapshot.swap("TRAILER_BYTES + 1", "reader.size - offset"),
    ),

    mistake(
      "8.3",
      "renames before it syncs",
      draft.rewrite("publish", `${RENAME} draft.sync(); ${SYNC_DIRECTORY}`),
    ),
    mistake("8.3", "does not sync the directory", draft.swap(SYNC_DIRECTORY, "")),
    mistake(
      "8.3",
      "removes the old file first",
      draft.swap(RENAME, `draft.disk.remove(path); ${RENAME}`),
    ),
    mistake(
      "8.3",
      "syncs the log too late",
      store.swap("log.sync();", ""),
      store.swap("} finally { draft.discard();", "log.sync(); } finally { draft.discard();"),
    ),
    mistake(
      "8.3",
      "leaves its draft behind",
      store.swap("draft.discard();", "draft.file.close();"),
    ),

    mistake(
      "8.4",
      "goes on in the old file",
      draft.swap("log.file = draft.file;", ""),
      draft.swap("closeQuietly(oldFile);", "closeQuietly(draft.file);"),
    ),
    mistake(
      "8.4",
      "keeps the old syncedSize",
      draft.swap("log.size = log.syncedSize =", "log.size ="),
    ),
    mistake("8.4", "carries on after a failed directory sync", draft.swap(FAIL_IF_GONE, "")),
    mistake("8.4", "fails the log on any error", draft.swap(FAIL_IF_GONE, "log.fail(error);")),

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
    mistake("8.6", "never gives the room back", rewrite.swap("this.diffBytes = 0;", "")),

    mistake(
      "8.7",
      "takes growth for the new size",
      rewriter.swap("(size - this.baseSize) * 100", "size * 100"),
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
      "guards only the last step",
      rewriter.swap(
        "try { const isCopied = rewrite.copySlice(); rewrite.drain();",
        "const isCopied = rewrite.copySlice(); rewrite.drain(); try {",
      ),
    ),
  ],

  alternatives: [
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
  ],

  bugs: [
    "8.6 never gives the room back",
    "8.8 forgets the last tick's changes",
    "8.4 goes on in the old file",
    "8.6 drains newest first",
    "8.1 leaves the deadline out of a copy",
    "8.5 lets the snapshot show through",
    "8.5 holds on to a table that was cleared",
    "8.6 drops a change that does not fit, and does not say so",
  ],
} satisfies Catalogue;
