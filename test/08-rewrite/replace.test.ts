import { openLog } from "#work/07-aof/open-log.ts";
import { replaceLog } from "#work/08-rewrite/draft.ts";
import { longerBy, OVER_32_BITS } from "../07-aof/support/long-files.ts";
import { logged, requireOpenFiles } from "../07-aof/support/rig.ts";
import { fail } from "../harness/failure.ts";
import { raw } from "../harness/steps.ts";
import { suite } from "../harness/suite.ts";
import {
  anyCrash,
  crashIn,
  EVERY_CRASH,
  FAILURES,
  requirePublished,
} from "./support/publishing.ts";
import { mustWork, newDisk, requireFiles, TOOLS } from "./support/rig.ts";

const { task, example, property } = suite({ ...TOOLS, longerBy, openLog, replaceLog });

/** A log that says a=old, and a draft that says a=new. */
function logAndDraft(t, options) {
  const disk = newDisk(t, options);
  t.run`disk.plant("log", header(), change(setOf("a", "old")))`;
  t.run`const log = logOn(disk)`;
  t.run`const draft = new Draft(disk, "draft")`;
  t.run`draft.add(Buffer.concat([header(), change(setOf("a", "new"))]))`;
  return disk;
}

function requireWriteLasts(t, before, headline) {
  mustWork(headline, () => t.run`log.commit([setOf("b", "2")])`);
  t.run`disk.powerCut()`;
  const [wanted, got] = [[before, "set b=2"], logged(t.scope.disk)].map((it) => it.join(" | "));
  if (wanted !== got) fail(headline, `expected ${wanted}, got ${got}`);
}

task("8.4", "replaceLog", () => {
  example("the log goes on in the new file", (t) => {
    const disk = logAndDraft(t, { check: false });
    requirePublished(t, "replaceLog(log, draft)", "log");
    if (t.scope.log.file !== t.scope.draft.file && disk.count("open") === 1) {
      fail(
        "The log must go on in the draft's file. No restart will find the old one.",
        "log.file is not draft.file",
      );
    }
    requireOpenFiles(disk, 1, "Close the old file, or its space is never given back.");
    requireWriteLasts(t, "set a=new", "A write after the swap must go to the new file.");
  });

  for (const [older, newer] of [
    ["older", ""],
    ["", "newer"],
  ]) {
    example(`size and syncedSize are those of a ${older ? "shorter" : "longer"} new file`, (t) => {
      const disk = logAndDraft(t, { check: false });
      if (older) t.run`log.append([setOf("a", "older")])`;
      if (newer) t.run`draft.add(change(setOf("a", "newer")))`;
      t.run`replaceLog(log, draft)`;
      const { length } = disk.peek("log").bytes;
      for (const field of ["size", "syncedSize"]) {
        const got = t.scope.log[field];
        if (got === length) continue;
        const headline = `All of the new file is synced, so log.${field} must be its size.`;
        fail(headline, `expected ${field} ${length}, got ${got}`);
      }
    });
  }

  example("a log of 6 GB, in a directory, is replaced like any other", (t) => {
    newDisk(t, { check: false });
    const log = t.run`const log = openLog("data/shop", { disk }).log`;
    t.run`const draft = new Draft(disk, "data/draft")`;
    t.run`draft.add(header())`;
    requirePublished(t, "replaceLog(log, draft)", "data/shop");
    t.run`const next = new Draft(disk, "data/draft")`;
    t.run`next.file = longerBy(6e9, next.file)`;
    t.run`replaceLog(log, next)`;
    if (log.file !== t.scope.next.file || (log.size === 6e9 && log.syncedSize === 6e9)) return;
    fail(OVER_32_BITS, `got size ${log.size}, syncedSize ${log.syncedSize}`);
  });

  example("an old file that will not close is no reason to stop", (t) => {
    logAndDraft(t);
    t.run`disk.failNext("close")`;
    const headline =
      "The new log is in place, so this is no failure. Close the old file with closeQuietly.";
    mustWork(headline, () => t.run`replaceLog(log, draft)`);
    requireWriteLasts(t, "set a=new", headline);
  });

  example("the old file is not synced, since it is about to go", (t) => {
    const disk = logAndDraft(t, { check: false });
    t.run`log.append([setOf("a", "older")])`;
    const before = disk.calls.length;
    t.run`replaceLog(log, draft)`;
    if (disk.calls.slice(before).some(({ name, path }) => name === "sync" && path === "log")) {
      fail(
        "Do not sync the old file. If that failed, the log would fail for good, and for nothing.",
      );
    }
  });

  example("a delete that is owed stays owed", (t) => {
    logAndDraft(t);
    t.run`log.owedDeletes.push("a")`;
    t.run`replaceLog(log, draft)`;
    requireWriteLasts(
      t,
      "set a=new | delete a",
      "Change only the log's file, size and syncedSize.",
    );
  });

  property(
    "a power cut leaves the old log or the new",
    anyCrash,
    (t, crash) => {
      logAndDraft(t);
      crashIn(t, "replaceLog(log, draft)", "log", crash);
    },
    { pinned: EVERY_CRASH, runs: 0 },
  );

  for (const [when, spoil, error] of FAILURES) {
    example(`when ${when}, the old log goes on`, (t) => {
      logAndDraft(t);
      t.run`${raw(spoil)}`;
      const headline =
        "The draft was not renamed: throw the disk's error, and let the old log go on.";
      const { code } = t.expect`replaceLog(log, draft)`.toThrow(error, headline);
      if (code === undefined) fail(headline, "this error is a new one, with no code");
      if (t.scope.disk.room !== Infinity) t.run`disk.room = Infinity`;
      requireWriteLasts(t, "set a=old", headline);
    });
  }

  for (const [when, spoil] of [
    ["the directory's sync fails", 'disk.failNext("syncDirectory")'],
    ["the directory's sync finds no room", 'disk.failNext("syncDirectory", 1, "ENOSPC")'],
    ["a rename works and yet throws", "renameAndThrow(disk)"],
    ["nobody can say whether the draft is there", 'disk.failNext("rename"); disk.failNext("list")'],
  ]) {
    example(`when ${when}, the log fails`, (t) => {
      logAndDraft(t);
      for (const step of spoil.split("; ")) t.run`${raw(step)}`;
      const headline =
        "A restart may now find either file, so no write is safe: the log must fail.";
      t.expect`replaceLog(log, draft)`.toThrow(/^LogFailedError/, headline);
      t.expect`log.commit([setOf("b", "2")])`.toThrow(/^LogFailedError/, headline);
    });
  }

  for (const [state, spoil, error] of [
    ["is closed", "log.close()", /closed/],
    ["has failed", 'try { log.fail("a sync failed"); } catch {}', /^LogFailedError/],
  ]) {
    example(`a log that ${state} is not replaced`, (t) => {
      const disk = logAndDraft(t);
      t.run`${raw(spoil)}`;
      const headline = `A log that ${state} must be left alone. Call log.requireWritable() first.`;
      t.expect`replaceLog(log, draft)`.toThrow(error, headline);
      requireFiles(disk, ["draft", "log"], headline);
    });
  }
});
