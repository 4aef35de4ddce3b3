import { editing, type Mistake, mistake } from "../../harness/catalogue.ts";

const snapshot = editing("snapshot.ts");
const draft = editing("draft.ts");
const store = editing("rewriting-store.ts");

const COPY_ALL =
  "for (const [key, value] of keyspace.values) draft.add(copyOf(keyspace, key, value));";
const RENAME = "draft.disk.rename(draft.path, path);";
const SYNC_DIRECTORY = "draft.disk.syncDirectory(dirname(path));";
const FAIL_IF_GONE = "if (!draft.isThere()) log.fail(error);";

export const fileMistakes: Mistake[] = [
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
    "8.1",
    "recurses for each key",
    snapshot.swap(
      COPY_ALL,
      `const entries = [...keyspace.values];
        const copyFrom = (at: number): void => {
          if (at === entries.length) return;
          draft.add(copyOf(keyspace, ...entries[at]));
          copyFrom(at + 1);
        };
        copyFrom(0);`,
    ),
  ),
  mistake(
    "8.1",
    "skips a key that the draft refuses",
    snapshot.swap(
      "draft.add(copyOf(keyspace, key, value));",
      "try { draft.add(copyOf(keyspace, key, value)); } catch {}",
    ),
  ),

  mistake(
    "8.2",
    "reads the trailer from the end of the file",
    snapshot.swap("offset, TRAILER_BYTES + 1", "reader.size - TRAILER_BYTES, TRAILER_BYTES"),
  ),
  mistake(
    "8.2",
    "compares only half of the count",
    snapshot.swap(
      "TRAILER_BYTES + 1).equals(encodeTrailer(keyspace.size))",
      "12).equals(encodeTrailer(keyspace.size).subarray(0, 12)) || offset + TRAILER_BYTES !== reader.size",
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
  mistake(
    "8.3",
    "syncs the file and not the draft",
    draft.swap(`draft.sync(); ${RENAME}`, `draft.file.sync(draft.fsyncMode); ${RENAME}`),
  ),
  mistake(
    "8.3",
    "syncs the working directory",
    draft.swap("syncDirectory(dirname(path))", 'syncDirectory(".")'),
  ),
  mistake(
    "8.3",
    "drafts under the rewrite's name",
    store.swap("log.disk, savingPath(", "log.disk, rewritingPath("),
  ),
  mistake(
    "8.3",
    "guards only the publishing",
    store.swap(
      "try { writeSnapshot(this.keyspace, this.position(), draft);",
      "writeSnapshot(this.keyspace, this.position(), draft); try {",
    ),
  ),
  mistake(
    "8.3",
    "does not save an empty store",
    store.swap(
      "log.sync();",
      "log.sync(); if (this.size === 0 && log.size > HEADER_BYTES) return;",
    ),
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
  mistake("8.3", "leaves its draft behind", store.swap("draft.discard();", "draft.file.close();")),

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
  mistake(
    "8.4",
    "lets the old file's close throw",
    draft.swap("closeQuietly(oldFile);", "oldFile.close();"),
  ),
  mistake("8.4", "leaves the old file open", draft.swap("closeQuietly(oldFile);", "")),
  mistake(
    "8.4",
    "forgives the deletes that are owed",
    draft.swap("closeQuietly(oldFile);", "closeQuietly(oldFile); log.owedDeletes.length = 0;"),
  ),
  mistake("8.4", "fails the log on any error", draft.swap(FAIL_IF_GONE, "log.fail(error);")),
];
