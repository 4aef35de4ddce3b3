import { budget, fail } from "../harness/failure.ts";
import { raw } from "../harness/steps.ts";
import { suite } from "../harness/suite.ts";
import {
  anyStory,
  atEveryCall,
  REWRITE,
  restart,
  SAVE,
  set,
  TICK,
  tell,
} from "./support/crash-story.ts";
import { mustWork, newDisk, recordsIn, TOOLS } from "./support/rig.ts";
import { draftBytes } from "./support/views.ts";

const { task, example, property, large } = suite(TOOLS);

/** A store of three keys in four buckets, with a rewrite that has had `ticks` of its four ticks. */
function midRewrite(t, ticks, options = "") {
  const disk = newDisk(t);
  t.run`let store = storeOn(disk${raw(options && `, { ${options} }`)})`;
  t.run`store.set("a", "1").set("b", "2").set("c", "3").startRewrite()`;
  mustWork("tick must not throw.", () => t.loop(ticks, () => t.run`store.tick()`));
  return disk;
}

/** Blames the last step, and adds none of its own. */
function requireOutcome(t, state, finished, headline) {
  const { rewriter } = t.scope.store;
  const text = (name, count) => `${name} with ${count} finished`;
  const [wanted, got] = [text(state, finished), text(rewriter.state, rewriter.finished)];
  if (wanted !== got) fail(headline, `expected ${wanted}, got ${got}`);
}

/** The tick must hand an error like `cause` to `abort`, once. */
function requireAbort(t, cause) {
  const headline = "Copying, draining and syncing may all throw, and tick must not.";
  mustWork(headline, () => t.run`store.tick()`);
  requireOutcome(t, "idle", 0, "On an error, call abort. The same tick cleans up.");
  const { failures, lastError } = t.scope.store.rewriter;
  if (failures !== 1) fail("Call abort once for an error.", `expected 1 failure, got ${failures}`);
  if (!lastError?.includes(cause))
    fail("Give abort the error.", `expected ${cause}, got ${lastError}`);
}

task("8.8", "advance", () => {
  example("a rewrite takes one slice a tick, and then the draft is the log", (t) => {
    const disk = midRewrite(t, 3);
    requireOutcome(t, "active", 0, "The walk has four steps, and a tick takes one slice.");
    t.run`store.tick()`;
    requireOutcome(t, "idle", 1, "When the walk ends, replace the log and call finish.");
    if (recordsIn(disk, "log")[0]?.op !== "clear") fail("The draft must have become the log.");
  });

  for (const write of ['delete("a")', 'set("d", "4")', 'pexpire("b", 500)', "clear()"]) {
    example(`${write} in mid-rewrite is in the new log`, (t) => {
      midRewrite(t, 3);
      t.run`store.${raw(write)}`;
      t.run`tickUntilIdle(store)`;
      requireOutcome(t, "idle", 1, "Nothing went wrong, so the rewrite must finish.");
    });
  }

  for (const appendfsync of ["always", "pertick", "no"]) {
    example(
      `under "${appendfsync}", each tick leaves nothing for a later one to write or sync`,
      (t) => {
        const disk = midRewrite(
          t,
          0,
          appendfsync === "always" ? "" : `appendfsync: "${appendfsync}"`,
        );
        const { rewrite } = t.scope.store.rewriter;
        const headline =
          "Drain the diff buffer and sync the draft at each tick, or the last one stalls.";
        for (const writes of ["", '.set("a", "2")', '.set("a", "3").set("b", "4")']) {
          t.run`store${raw(writes)}.tick()`;
          requireOutcome(t, "active", 0, "A tick takes one slice, whatever is in the diff buffer.");
          budget(headline, "bytes left in the diff", rewrite.diffBytes, 0);
          const unsynced = draftBytes(rewrite.draft).length - disk.peek("log.rewriting").syncedSize;
          budget(headline, "bytes left unsynced", unsynced, 0);
        }
        t.run`store.set("a", "5").tick()`;
        requireOutcome(
          t,
          "idle",
          1,
          "When the walk ends, the rewrite ends, even while writes keep coming.",
        );
      },
    );
  }

  example("a small slice is synced too, when nobody is writing", (t) => {
    const disk = midRewrite(t, 0);
    const { draft } = t.scope.store.rewriter.rewrite;
    for (let tick = 0; tick < 3; tick++) {
      t.run`store.tick()`;
      const unsynced = draftBytes(draft).length - disk.peek("log.rewriting").syncedSize;
      budget(
        "Sync the draft at each tick, or the last one stalls.",
        "bytes left unsynced",
        unsynced,
        0,
      );
    }
  });

  example("a tick takes its slice even when the diff buffer is full", (t) => {
    midRewrite(t, 0, "rewriteDiffLimit: 58");
    t.loop(4, () => t.run`store.set("a", "2").set("b", "3").tick()`);
    requireOutcome(t, "idle", 1, "The walk has four steps, and every tick takes one slice.");
  });

  example("an empty store is rewritten, again and again, beside another store", (t) => {
    newDisk(t);
    t.run`const store = storeOn(disk)`;
    t.run`const other = storeOn(new SimulatedDisk()).set("a", "1")`;
    t.run`other.startRewrite()`;
    for (const finished of [1, 2]) {
      t.run`store.startRewrite()`;
      t.run`other.tick()`;
      t.run`tickUntilIdle(store)`;
      requireOutcome(t, "idle", finished, "Each rewrite must run to its own end.");
    }
  });

  example("a dead key that nothing has noticed stays dead", (t) => {
    newDisk(t);
    t.run`const clock = new FakeClock()`;
    t.run`let store = storeOn(disk, { clock })`;
    t.run`store.set("a", "1", { ttlMs: 100 })`;
    t.run`clock.advance(100)`;
    t.run`store.startRewrite()`;
    t.run`tickUntilIdle(store)`;
    t.run`disk.powerCut()`;
    t.run`store = storeOn(disk, { clock })`;
    t.expect`store.get("a")`.toBe(undefined, "A dead key has come back.");
  });

  for (const [ticks, spoil, cause] of [
    [1, "disk.room = 0", "ENOSPC"],
    [3, "disk.room = 0", "ENOSPC"],
    [0, 'disk.failNext("sync")', "EIO"],
    [2, 'disk.failNext("append", 1, "EINTR")', "EINTR"],
    [3, 'disk.failNext("sync")', "EIO"],
    [3, 'disk.failNext("rename")', "EIO"],
  ]) {
    example(`after ${ticks} ticks, ${spoil} aborts the rewrite, and it is tried again`, (t) => {
      midRewrite(t, ticks);
      t.run`store.set("a", "2")`;
      t.run`${raw(spoil)}`;
      requireAbort(t, cause);
      if (cause === "ENOSPC") t.run`disk.room = Infinity`;
      t.run`store.keyspace.clock.advance(1000)`;
      t.run`store.set("a", "3").tick()`;
      t.run`tickUntilIdle(store)`;
      requireOutcome(t, "idle", 1, "A second later, the rewrite must be tried again.");
    });
  }

  for (const [during, calls] of [
    ["copying", 'store.set("a", "v".repeat(70000)).startRewrite()'],
    ["draining", 'store.startRewrite(); store.set("a", "v".repeat(70000)).delete("a")'],
  ]) {
    example(`a write that fails while ${during} aborts the rewrite`, (t) => {
      t.run`const disk = new SimulatedDisk()`;
      t.run`const store = storeOn(disk, { rewriteSliceSteps: 4 })`;
      for (const call of calls.split("; ")) t.run`${raw(call)}`;
      t.run`disk.failNext("append")`;
      requireAbort(t, "EIO");
    });
  }

  for (const spoil of ['disk.failNext("syncDirectory")', "renameAndThrow(disk)"]) {
    example(`after ${spoil}, the rewrite aborts, and no write is acknowledged`, (t) => {
      midRewrite(t, 3);
      t.run`${raw(spoil)}`;
      requireAbort(t, "EIO");
      t.expect`store.set("a", "2")`.toThrow(
        /^LogFailedError/,
        "A power cut could lose this write.",
      );
    });
  }

  example("an error that is not the disk's aborts the rewrite too", (t) => {
    midRewrite(t, 0);
    t.run`store.keyspace.values.scan = () => { throw new Error("ENOMEM: no memory"); }`;
    requireAbort(t, "no memory");
  });

  const deleteA = { verb: "delete", key: "a" };
  const steps = [set("a", "1"), SAVE, deleteA, REWRITE, TICK, set("b", "2")];
  const off = [set("a", "1"), restart(false), deleteA, set("b", "2"), restart(true), REWRITE];
  property("no crash loses a write or brings one back", anyStory(16), tell, {
    pinned: [
      ...atEveryCall(5, { steps, last: TICK, policy: "always", limits: { rewriteSliceSteps: 2 } }),
      { steps: off, last: TICK, nth: 9, luck: {}, policy: "no" },
    ],
    runs: 4,
  });

  large("a rewrite of 1,024 ticks", (t) => {
    t.run`const store = storeOn(new SimulatedDisk(), { appendfsync: "no" })`;
    t.run`for (let i = 0; i < 550; i++) store.set("k" + i, "v")`;
    t.run`store.startRewrite()`;
    t.run`for (let i = 0; i < 1300; i++) { store.keyspace.clock.advance(100); store.tick(); }`;
    requireOutcome(t, "idle", 1, "A rewrite takes as many ticks as its walk needs.");
  });
});
