import fc from "fast-check";
import { publish, replaceLog } from "#work/08-rewrite/draft.ts";
import { setOf } from "../07-aof/support/format.ts";
import { afterRecords } from "../07-aof/support/model.ts";
import { logged } from "../07-aof/support/rig.ts";
import { fail } from "../harness/failure.ts";
import { raw } from "../harness/steps.ts";
import { suite } from "../harness/suite.ts";
import { snapshotHeader } from "./support/format.ts";
import { mustWork, newDisk, recordsIn, requireContents, TOOLS } from "./support/rig.ts";
import { partsText } from "./support/views.ts";

const { task, example, property } = suite({ ...TOOLS, publish, replaceLog });

const anyCrash = fc.record({ nth: fc.integer({ min: 1, max: 5 }), names: fc.boolean() });
const EVERY_CRASH = [5, 4, 3, 2, 1].flatMap((nth) =>
  [false, true].map((names) => ({ nth, names })),
);
const FAILURES = [
  ["the disk is full", "disk.room = 10", /^Error: ENOSPC/],
  ["the sync fails", 'disk.failNext("sync")', /^Error: EIO/],
  ["the rename fails", 'disk.failNext("rename")', /^Error: EIO/],
];

/** Runs `call` into a power cut. `path` must then be the old file or the new one. */
function crashIn(t, call, path, { nth, names }) {
  const { disk } = t.scope;
  t.run`disk.crashAtCall(${nth})`;
  const returned = t.run`disk.survives(() => ${raw(call)})`;
  t.run`disk.powerCut(${{ names }})`;
  const file = disk.peek(path);
  const found = file === undefined ? "no file" : partsText(file.bytes).join(" | ") || "no bytes";
  const allowed = ["header | set a=new", ...(returned ? [] : ["header | set a=old"])];
  if (allowed.includes(found)) return;
  const headline = returned
    ? "Once the call has returned, the new file must outlive a power cut, name and bytes."
    : "A power cut must leave the old file or the new one, whole.";
  fail(headline, `expected ${allowed.join(" or ")}, got ${found}`);
}

function savedStore(t) {
  const disk = newDisk(t);
  t.run`const store = storeOn(disk)`;
  t.run`store.set("a", "1").save()`;
  return disk;
}

task("8.3", "publish and save", () => {
  property(
    "a power cut in publish leaves the old file or the new",
    anyCrash,
    (t, crash) => {
      newDisk(t);
      t.run`disk.plant("data/file", header(), change(setOf("a", "old")))`;
      t.run`const draft = new Draft(disk, "data/draft")`;
      t.run`draft.add(Buffer.concat([header(), change(setOf("a", "new"))]))`;
      crashIn(t, 'publish(draft, "data/file")', "data/file", crash);
    },
    { pinned: EVERY_CRASH, runs: 0 },
  );

  example("publish leaves the file open", (t) => {
    newDisk(t);
    t.run`publish(new Draft(disk, "draft"), "file")`;
    t.expect`disk.openFiles`.toBe(1, "publish must leave the file open. A log will go on in it.");
  });

  example("save writes a snapshot beside the log, and leaves the log alone", (t) => {
    const disk = savedStore(t);
    t.expect`disk.paths()`.toBe(["log", "log.snapshot"], "save must leave just these two files.");
    t.expect`disk.openFiles`.toBe(1, "save must close its draft. Only the log stays open.");
    const [saved, expected] = [recordsIn(disk, "log.snapshot"), [setOf("a", "1")]].map((records) =>
      afterRecords(new Map(), records),
    );
    requireContents(saved, expected, "The snapshot must hold what memory does.");
    const header = snapshotHeader({ position: { createdAt: 1_000_000, size: 61 } });
    if (!header.equals(disk.peek("log.snapshot").bytes.subarray(0, header.length))) {
      fail("The snapshot's header must hold the store's position().");
    }
  });

  example("save asks for the store's kind of sync", (t) => {
    newDisk(t);
    t.run`storeOn(disk, { fsyncMode: "full" }).save()`;
    t.expect`disk.calls.findLast((call) => call.name === "sync").mode`.toBe(
      "full",
      "The draft must be given the log's fsyncMode.",
    );
  });

  for (const [when, spoil, error] of [
    ...FAILURES,
    ["the directory's sync fails", 'disk.failNext("syncDirectory")', /^Error: EIO/],
  ]) {
    example(`when ${when}, save throws and leaves no draft`, (t) => {
      savedStore(t);
      t.run`${raw(spoil)}`;
      t.expect`store.save()`.toThrow(
        error,
        "A save that did not work must throw the disk's error.",
      );
      t.expect`disk.paths()`.toBe(["log", "log.snapshot"], "A snapshot must still be there.");
      t.expect`disk.openFiles`.toBe(1, "save must close its draft, even when it throws.");
    });
  }

  example("a store whose log is off can save", (t) => {
    newDisk(t);
    t.run`const store = storeOn(disk, { aofEnabled: false })`;
    mustWork(
      "With the log off, only position() knows the position.",
      () => t.run`store.set("a", "1").save()`,
    );
    t.expect`disk.paths()`.toBe(["log.snapshot"], "With the log off, there is only the snapshot.");
  });

  property(
    "no crash leaves the snapshot ahead of the log",
    fc.integer({ min: 1, max: 12 }),
    (t, nth) => {
      newDisk(t, { check: false });
      t.run`let store = storeOn(disk, { appendfsync: "no" })`;
      t.run`store.set("a", "1").sync()`;
      t.run`store.set("a", "2")`;
      t.run`disk.crashAtCall(${nth})`;
      t.run`disk.survives(() => store.save())`;
      t.run`disk.powerCut({ names: true })`;
      const headline = "The log must be synced before the snapshot gets its name.";
      mustWork(headline, () => t.run`store = storeOn(disk)`);
    },
    { pinned: [12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1], runs: 0 },
  );
});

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
    logAndDraft(t, { check: false });
    t.run`replaceLog(log, draft)`;
    t.expect`disk.openFiles`.toBe(1, "Close the old file, or its space is never given back.");
    requireWriteLasts(t, "set a=new", "A write after the swap must go to the new file.");
  });

  example("size and syncedSize are those of the new file", (t) => {
    logAndDraft(t);
    t.run`log.commit([setOf("a", "older")])`;
    t.run`replaceLog(log, draft)`;
    t.expect`[log.size, log.syncedSize]`.toBe([63, 63], "All of the new file is synced.");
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
      t.expect`replaceLog(log, draft)`.toThrow(error, headline);
      t.run`disk.room = Infinity`;
      requireWriteLasts(t, "set a=old", headline);
    });
  }

  for (const [when, spoil] of [
    ["the directory's sync fails", 'disk.failNext("syncDirectory")'],
    ["a rename works and yet throws", "renameAndThrow(disk)"],
  ]) {
    example(`when ${when}, the log fails`, (t) => {
      logAndDraft(t);
      t.run`${raw(spoil)}`;
      const headline =
        "A restart may now find either file, so no write is safe: the log must fail.";
      t.expect`replaceLog(log, draft)`.toThrow(/^LogFailedError/, headline);
      t.expect`log.commit([setOf("b", "2")])`.toThrow(/^LogFailedError/, headline);
    });
  }

  example("a log that is closed is not replaced", (t) => {
    logAndDraft(t);
    t.run`log.close()`;
    const headline = "A closed log has let go of its lock, so its file must be left alone.";
    t.expect`replaceLog(log, draft)`.toThrow(/closed/, headline);
    t.expect`disk.paths()`.toBe(["draft", "log"], headline);
  });
});
