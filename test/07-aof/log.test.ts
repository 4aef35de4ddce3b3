import fc from "fast-check";
import { appendAll } from "#work/07-aof/log.ts";
import { budget, fail } from "../harness/failure.ts";
import { oneOf } from "../harness/keys.ts";
import { raw } from "../harness/steps.ts";
import { suite } from "../harness/suite.ts";
import { change, deleteOf, setOf } from "./support/format.ts";
import { anyPolicy } from "./support/history.ts";
import { source } from "./support/model.ts";
import { logBytes, logged, newDisk, TOOLS } from "./support/rig.ts";

const { task, example, property } = suite({ ...TOOLS, appendAll });

const FAILED = /LogFailedError/;
const CHANGES = [[setOf("a", "1")], [setOf("b", "2"), deleteOf("a")]];

function newLog(t, options?) {
  const disk = newDisk(t);
  if (options === undefined) t.run`const log = logOn(disk)`;
  else t.run`const log = logOn(disk, ${options})`;
  return disk;
}

/** How many calls of one kind `work` makes. */
function callsIn(disk, name, work) {
  const before = disk.count(name);
  work();
  return disk.count(name) - before;
}

task("7.4", "appendAll and write", () => {
  property(
    "appendAll goes on after a short write",
    fc.tuple(fc.nat(8), fc.integer({ min: 1, max: 8 })),
    (t, [length, most]) => {
      const text = "abcdefgh".slice(0, length);
      t.run`const disk = new SimulatedDisk()`;
      t.run`disk.mostPerCall = ${most}`;
      t.run`appendAll(disk.create("file"), Buffer.from(${text}))`;
      const headline = "The disk may take only some of the bytes. Each must be added, once.";
      t.expect`disk.peek("file").bytes.toString()`.toBe(text, headline);
    },
    { pinned: [8, 2, 1].flatMap((most) => [5, 0].map((length) => [length, most])), runs: 10 },
  );

  example("a change takes one call, and no sync", (t) => {
    const disk = newLog(t);
    const syncs = disk.count("sync");
    const appends = callsIn(disk, "append", () => t.run`log.append([setOf("a", "1")])`);
    if (logged(disk).length !== 1) fail("The change must be in the file when write returns.");
    budget("Offer the disk all of the bytes at once.", "appends", appends, 1);
    budget("write must not sync. That is for the policy.", "syncs", disk.count("sync") - syncs, 0);
  });

  property(
    "a change that does not fit is cut back, and the log goes on",
    fc.record({
      steps: fc.array(fc.tuple(oneOf(CHANGES), oneOf([Infinity, 10, 0, 28, 29, 30, 56, 57]))),
      most: oneOf([Infinity, 20, 7]),
    }),
    (t, { steps, most }) => {
      const disk = newLog(t);
      if (most !== Infinity) t.run`disk.mostPerCall = ${most}`;
      let expected = logBytes(disk);
      for (const [records, room] of steps) {
        if (disk.room !== room) t.run`disk.room = ${room}`;
        const bytes = change(...records);
        if (bytes.length <= room) {
          t.run`log.append([${source(...records)}])`;
          expected = Buffer.concat([expected, bytes]);
        } else {
          const headline = "The disk is full, so write must throw the disk's own error.";
          t.expect`log.append([${source(...records)}])`.toThrow(/^Error: ENOSPC/, headline);
        }
        if (t.scope.log.failure !== null) fail("A full disk must not fail the log for good.");
        if (!logBytes(disk).equals(expected)) {
          const detail = `expected ${expected.length} bytes, got ${logBytes(disk).length}`;
          fail("The file must hold each change that was accepted, and no other.", detail);
        }
      }
    },
    {
      pinned: [10, 0, 29, 56].flatMap((room) =>
        [Infinity, 7].map((most) => ({
          steps: [Infinity, room, Infinity].map((it, index) => [CHANGES[index % 2], it]),
          most,
        })),
      ),
      runs: 20,
    },
  );

  example("any error is cut back, and not only a full disk", (t) => {
    newLog(t);
    t.run`disk.mostPerCall = 10`;
    t.run`disk.failNext("append", 2)`;
    t.expect`log.append([setOf("a", "1")])`.toThrow(/^Error: EIO/, "Throw the disk's own error.");
  });

  example("if the cut fails too, the log has failed", (t) => {
    newDisk(t, { check: false });
    t.run`const log = logOn(disk)`;
    t.run`disk.room = 10`;
    t.run`disk.failNext("truncate")`;
    t.expect`log.append([setOf("a", "1")])`.toThrow(/ENOSPC|EIO/, "This write must throw.");
    t.run`disk.room = Infinity`;
    const headline = "The cut failed, so the log has failed: nothing may follow those ten bytes.";
    t.expect`log.append([setOf("b", "2")])`.toThrow(FAILED, headline);
  });
});

function requireSynced(t, headline) {
  const { disk, log } = t.scope;
  const { bytes, syncedSize } = disk.peek("log");
  const { length } = bytes;
  if (syncedSize < length) fail(headline, `expected ${length} bytes synced, got ${syncedSize}`);
  if (log.syncedSize !== length) {
    fail("A sync must move syncedSize on.", `expected ${length}, got ${log.syncedSize}`);
  }
}

const CALLS = {
  commit: 'log.commit([setOf("a", "1")])',
  commitTwo: 'log.commit([setOf("b", "2"), deleteOf("a")])',
  tick: "log.tick()",
  sync: "log.sync()",
};

task("7.5", "sync, commit and tick", () => {
  example("sync makes what was appended safe", (t) => {
    newLog(t);
    t.run`log.append([setOf("a", "1")])`;
    t.run`log.sync()`;
    requireSynced(t, "After sync, all of the file must be synced.");
  });

  property(
    "each policy syncs when it should, and at no other time",
    fc.record({ appendfsync: anyPolicy, steps: fc.array(oneOf(Object.keys(CALLS))) }),
    (t, { appendfsync, steps }) => {
      const disk = newLog(t, { appendfsync });
      let records = 0;
      let isDirty = false;
      for (const name of steps) {
        const syncs = callsIn(disk, "sync", () => t.run`${raw(CALLS[name])}`);
        const verb = name.replace("Two", "");
        if (verb === "commit") records += name === "commit" ? 1 : 2;
        isDirty ||= verb === "commit";
        const found = logged(disk).length;
        if (found !== records) {
          const headline = "Under every policy, commit puts its change in the file at once.";
          fail(headline, `records in the file: expected ${records}, got ${found}`);
        }
        const isDue =
          verb === "sync" || verb === { always: "commit", pertick: "tick" }[appendfsync];
        if (!isDue) budget(`Under "${appendfsync}", ${verb} must not sync.`, "syncs", syncs, 0);
        else if (!isDirty) budget("There was nothing to sync.", "syncs", syncs, 0);
        else {
          requireSynced(t, `Under "${appendfsync}", all must be synced when ${verb} returns.`);
          budget("One sync is enough.", "syncs", syncs, 1);
          isDirty = false;
        }
      }
    },
    {
      pinned: ["always", "pertick", "no"].map((appendfsync) => ({
        appendfsync,
        steps: ["commit", "tick", "tick", "commitTwo", "sync", "sync", "commit", "tick"],
      })),
      runs: 30,
    },
  );

  for (const fsyncMode of ["data", "full"]) {
    example(`the disk is asked for the mode "${fsyncMode}"`, (t) => {
      newLog(t, { fsyncMode });
      t.run`log.commit([setOf("a", "1")])`;
      t.expect`disk.calls.findLast((call) => call.name === "sync").mode`.toBe(
        fsyncMode,
        "Pass the log's fsyncMode to the file's sync.",
      );
    });
  }

  for (const [appendfsync, syncing] of [
    ["always", CALLS.commit],
    ["pertick", CALLS.tick],
    ["no", CALLS.sync],
  ]) {
    example(`under "${appendfsync}", nothing is acknowledged after a failed sync`, (t) => {
      newLog(t, { appendfsync });
      if (appendfsync !== "always") t.run`${raw(CALLS.commit)}`;
      t.run`disk.failNext("sync")`;
      const first = "When a sync fails, the log has failed. Do not hide it, and do not try again.";
      t.expect`${raw(syncing)}`.toThrow(/LogFailedError.*EIO/, first);
      const later = "After a failed sync, the log must refuse for good. The bytes may be lost.";
      t.expect`log.sync()`.toThrow(FAILED, later);
      t.expect`log.commit([setOf("b", "2")])`.toThrow(FAILED, later);
      t.expect`log.syncedSize`.toBe(32, "A sync that failed must not move syncedSize.");
    });
  }

  example("a full disk is not a failed sync", (t) => {
    newLog(t);
    t.run`disk.room = 10`;
    t.expect`log.commit([setOf("a", "1")])`.toThrow(/^Error: ENOSPC/, "Pass on the disk's error.");
    t.run`disk.room = Infinity`;
    t.run`log.commit([setOf("b", "2")])`;
    requireSynced(t, "With room again, the log must go on.");
  });

  example("a closed log is synced, and refuses to sync again", (t) => {
    newLog(t, { appendfsync: "no" });
    t.run`log.commit([setOf("a", "1")])`;
    t.run`log.close()`;
    requireSynced(t, "close calls sync, which must work under every policy.");
    const headline = "On a closed or failed log, sync must throw, even with nothing to sync.";
    t.expect`log.sync()`.toThrow(/is closed/, headline);
  });
});
