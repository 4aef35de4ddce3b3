import { editing, type Mistake, mistake } from "../../harness/catalogue.ts";

const log = editing("log.ts");
const store = editing("durable-store.ts");
const recovery = editing("recovery.ts");

const APPLY_ALL = "for (const record of records) applyRecord(this.keyspace, record);";
const CUT = "log.file.truncate(wholeEnd);";

export const diskMistakes: Mistake[] = [
  mistake("7.4", "ignores a short write", log.rewrite("appendAll", "file.append(bytes);")),
  mistake("7.4", "starts again after a short write", log.swap("bytes.subarray(written)", "bytes")),
  mistake("7.4", "leaves half a record behind", log.swap("this.file.truncate(this.size);", "")),
  mistake(
    "7.4",
    "cuts back to the last sync",
    log.swap("this.file.truncate(this.size);", "this.file.truncate(this.syncedSize);"),
  ),
  mistake(
    "7.4",
    "recurses for each short write",
    log.rewrite(
      "appendAll",
      "if (bytes.length > 0) appendAll(file, bytes.subarray(file.append(bytes)));",
    ),
  ),
  mistake(
    "7.4",
    "keeps size in 32 bits",
    log.swap("this.size += bytes.length;", "this.size = (this.size + bytes.length) >>> 0;"),
  ),
  mistake(
    "7.4",
    "wraps the disk's error",
    log.swap("throw error;", "throw new Error((error as Error).message);"),
  ),
  mistake(
    "7.4",
    "gives up on any error but a full disk",
    log.swap(
      "throw error;",
      'if (!String(error).includes("ENOSPC")) this.failure = new LogFailedError(this.path, error); throw error;',
    ),
  ),
  mistake("7.4", "hides a full disk", log.swap("throw error;", "return;")),
  mistake("7.4", "gives up for good on a full disk", log.swap("throw error;", "this.fail(error);")),
  mistake("7.4", "goes on after a failed cut", log.swap("this.fail(cutError);", "")),

  mistake("7.5", "never syncs", log.swap("this.file.sync(this.fsyncMode);", "")),
  mistake(
    "7.5",
    "syncs before it appends",
    log.rewrite("commit", 'if (this.appendfsync === "always") this.sync(); this.append(records);'),
  ),
  mistake(
    "7.5",
    "retries a failed sync",
    log.swap("this.fail(error);", "this.file.sync(this.fsyncMode);"),
  ),
  mistake(
    "7.5",
    "forgets that a sync failed",
    log.swap("this.fail(error);", "throw new LogFailedError(this.path, error);"),
  ),
  mistake(
    "7.5",
    "forgives a sync on a full disk",
    log.swap(
      "this.fail(error);",
      'if (String(error).includes("ENOSPC")) throw error; this.fail(error);',
    ),
  ),
  mistake(
    "7.5",
    "knows only two modes",
    log.swap("sync(this.fsyncMode)", 'sync(this.fsyncMode === "full" ? "full" : "data")'),
  ),
  mistake(
    "7.5",
    "syncs when a MiB is waiting",
    log.swap(
      'this.appendfsync === "always"',
      'this.appendfsync === "always" || this.size - this.syncedSize > 2 ** 20',
    ),
  ),
  mistake("7.5", "syncs at every tick", log.rewrite("tick", "this.sync();")),

  mistake(
    "7.6",
    "changes memory first",
    store.rewrite("commit", `${APPLY_ALL} this.log.commit(records);`),
  ),
  mistake(
    "7.6",
    "acknowledges before logging",
    store.rewrite(
      "commit",
      `${APPLY_ALL} queueMicrotask(() => { try { this.log.commit(records); } catch {} });`,
    ),
  ),
  mistake(
    "7.6",
    "logs each record as a change of its own",
    store.swap("this.log.commit(records);", "for (const it of records) this.log.commit([it]);"),
  ),
  mistake(
    "7.6",
    "logs relative deadlines",
    store.swap(
      'this.commit([{ op: "set", key, value, deadline }]);',
      `this.log.commit([{ op: "set", key, value, deadline: options.ttlMs ?? null }]);
      this.keyspace.put(key, value, deadline);`,
    ),
  ),
  mistake(
    "7.6",
    "expires keys during replay",
    store.swap(
      "else keyspace.clear();",
      'else keyspace.clear(); if ("key" in record) keyspace.expireIfDead(record.key);',
    ),
  ),
  mistake("7.6", "looks at ms and not the deadline", store.swap("deadline <= now", "ms <= 0")),
  mistake(
    "7.6",
    "skips a set that changes nothing",
    store.swap(
      'this.commit([{ op: "set"',
      'if (this.get(key) !== value || this.deadline(key) !== deadline) this.commit([{ op: "set"',
    ),
  ),
  mistake(
    "7.6",
    "takes an empty value for a missing key",
    store.swap(
      "if (!this.has(key)) return false; this.commit([deadline",
      "if (!this.get(key)) return false; this.commit([deadline",
    ),
  ),
  mistake(
    "7.6",
    "syncs under every policy",
    store.swap("this.log.commit(records);", "this.log.commit(records); this.log.sync();"),
  ),
  mistake(
    "7.6",
    "goes round its own commit",
    store.swap("this.commit([deadline", "DurableStore.prototype.commit.call(this, [deadline"),
  ),
  mistake(
    "7.6",
    "splits a long change",
    store.swap(
      "this.log.commit(records);",
      "for (let at = 0; at < records.length; at += 1000) this.log.commit(records.slice(at, at + 1000));",
    ),
  ),
  mistake(
    "7.6",
    "owes nothing to a failed log",
    store.swap("this.log.owedDeletes.push", "if (!this.log.failure) this.log.owedDeletes.push"),
  ),
  mistake("7.6", "does not log an expiry", store.rewrite("logExpiry", "")),
  mistake("7.6", "syncs an expiry", store.swap("this.log.append(", "this.log.commit(")),
  mistake(
    "7.6",
    "lets a read throw on a full disk",
    store.rewrite("logExpiry", 'this.log.append([{ op: "delete", key }]);'),
  ),

  mistake(
    "7.7",
    "applies half a change",
    recovery.swap("change.push(found.record);", "apply(found.record);"),
  ),
  mistake(
    "7.7",
    "copies the change for each record",
    recovery.swap("change.push(found.record);", "change = [...change, found.record];"),
  ),
  mistake(
    "7.7",
    "keeps offsets in 32 bits",
    recovery.swap("offset += found.size;", "offset = (offset + found.size) | 0;"),
  ),
  mistake(
    "7.7",
    "skips a record that apply refuses",
    recovery.swap("of change) apply(record);", "of change) try { apply(record); } catch {}"),
  ),
  mistake("7.7", "applies a change again", recovery.swap("change = []; wholeEnd", "wholeEnd")),
  mistake(
    "7.7",
    "counts an unfinished change as whole",
    recovery.swap("return { wholeEnd, stoppedAt", "return { wholeEnd: offset, stoppedAt"),
  ),
  mistake(
    "7.7",
    "reads the whole file at once",
    recovery.swap("let wholeEnd =", "reader.bytes(0, reader.size); let wholeEnd ="),
  ),
  mistake(
    "7.7",
    "collects every record first",
    recovery.swap("let wholeEnd =", "const all: LogRecord[] = []; let wholeEnd ="),
    recovery.swap("of change) apply(record);", "of change) all.push(record);"),
    recovery.swap("return { wholeEnd,", "for (const it of all) apply(it); return { wholeEnd,"),
  ),

  mistake(
    "7.8",
    "takes a torn head for damage",
    recovery.swap(
      "const wasDamage =",
      `const hasBadHead = stoppedAt < reader.size && reader.declaredEnd(stoppedAt) === null;
      const wasDamage = hasBadHead ||`,
    ),
  ),
  mistake("7.8", "does not cut the torn tail", recovery.swap(CUT, "")),
  mistake(
    "7.8",
    "takes all damage for a torn tail",
    recovery.swap("goodRecordFollows(reader, stoppedAt)", "false"),
  ),
  mistake(
    "7.8",
    "finds a record inside a torn value",
    recovery.swap("reader.declaredEnd(offset) ??", ""),
  ),
  mistake(
    "7.8",
    "searches from the start of the change",
    recovery.swap("goodRecordFollows(reader, stoppedAt)", "goodRecordFollows(reader, wholeEnd)"),
  ),
  mistake(
    "7.8",
    "leaves an unfinished change in the log",
    recovery.swap(CUT, "log.file.truncate(stoppedAt);"),
  ),
  mistake(
    "7.8",
    "takes a single stray byte for nothing",
    recovery.swap(CUT, `if (reader.size - 1 > wholeEnd) ${CUT}`),
  ),
  mistake(
    "7.8",
    "searches only one MiB",
    recovery.swap("next < reader.size;", "next < reader.size && next < offset + 2 ** 20;"),
  ),
  mistake(
    "7.8",
    "trusts every head that it meets",
    recovery.swap(
      "reader.size; next++",
      "reader.size; next = reader.declaredEnd(next) ?? next + 1",
    ),
  ),
  mistake("7.8", "syncs the working directory", recovery.swap("dirname(copy.path)", '"."')),
  mistake(
    "7.8",
    "guesses the name of the copy",
    recovery.swap("keptIn: copy.path", 'keptIn: log.path + ".cut-1"'),
  ),
  mistake("7.8", "carries on after a failed cut", recovery.swap(CUT, `try { ${CUT} } catch {}`)),
  mistake("7.8", "does not sync the copy", recovery.swap("copy.file.sync(log.fsyncMode);", "")),
  mistake("7.8", "syncs the copy in a fixed mode", recovery.swap("log.fsyncMode", '"data"')),
  mistake(
    "7.8",
    "does not sync the directory",
    recovery.swap("log.disk.syncDirectory(dirname(copy.path));", ""),
  ),
  mistake(
    "7.8",
    "cuts before the copy is safe",
    recovery.swap(CUT, ""),
    recovery.swap("try { copy.file", `${CUT} try { copy.file`),
  ),
];
