import fc from "fast-check";
import { budget, fail } from "../harness/failure.ts";
import { oneOf } from "../harness/keys.ts";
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

const { task, example, property } = suite(TOOLS);

task("8.7", "isDue", () => {
  property(
    "a rewrite is due when the log is large enough and has grown enough",
    fc.record({
      rewriteMinSize: oneOf([0, 200, 201]),
      rewriteGrowth: oneOf([100, 0, 50, 300]),
      size: oneOf([100, 149, 150, 199, 200, 201, 399, 400]),
    }),
    (t, { size, ...limits }) => {
      t.run`const rewriter = storeOn(new SimulatedDisk(), ${limits}).rewriter`;
      t.run`rewriter.baseSize = 100`;
      t.run`rewriter.log.size = ${size}`;
      const { rewriteMinSize, rewriteGrowth } = limits;
      const [isDue, why] = [
        [false, rewriteGrowth === 0 && "A growth of 0 turns automatic rewrites off."],
        [false, size < rewriteMinSize && "The log is smaller than rewriteMinSize."],
        [false, size - 100 < rewriteGrowth && `The log has grown by only ${size - 100} percent.`],
        [true, `The log is large enough, and has grown by ${size - 100} percent.`],
      ].find(([, reason]) => reason);
      t.expect`rewriter.isDue()`.toBe(isDue, why);
    },
    {
      pinned: [
        [0, 100, 199],
        [200, 100, 200],
        [201, 100, 200],
        [0, 0, 400],
        [0, 50, 150],
        [0, 300, 399],
      ].map(([rewriteMinSize, rewriteGrowth, size]) => ({ rewriteMinSize, rewriteGrowth, size })),
      runs: 20,
    },
  );

  example("growth is a share of baseSize, and not a number of bytes", (t) => {
    t.run`const rewriter = storeOn(new SimulatedDisk()).rewriter`;
    t.run`rewriter.baseSize = 2000000`;
    t.run`rewriter.log.size = 3999999`;
    t.expect`rewriter.isDue()`.toBe(false, "The log has not yet grown by 100 percent.");
    t.run`rewriter.log.size = 4000000`;
    t.expect`rewriter.isDue()`.toBe(true, "The log has grown by 100 percent.");
  });

  for (const [failures, wait, options] of [
    [1, 1000, "rewriteMinSize: 0"],
    [1, 1000, "rewriteGrowth: 0"],
    [2, 2000],
    [3, 4000],
    [6, 32_000],
    [7, 60_000],
    [33, 60_000],
    [2000, 60_000],
  ]) {
    example(
      `after ${failures} failures the wait is ${wait} ms, with ${options ?? "defaults"}`,
      (t) => {
        t.run`const clock = new FakeClock()`;
        const given = raw(options ? `clock, ${options}` : "clock");
        t.run`const rewriter = storeOn(new SimulatedDisk(), { ${given} }).rewriter`;
        if (options) t.run`rewriter.log.size = 1000`;
        t.run`rewriter.failures = ${failures}`;
        t.run`rewriter.failedAt = clock.monotonic()`;
        t.run`clock.advance(${wait - 1})`;
        const rule = `With failures at ${failures}, the wait is ${wait} ms by the monotonic clock`;
        t.expect`rewriter.isDue()`.toBe(false, `${rule}, however large the log is.`);
        t.run`clock.advance(1)`;
        t.expect`rewriter.isDue()`.toBe(true, `${rule}. Then a rewrite is due, whatever its size.`);
      },
    );
  }
});

/** A store of three keys in four buckets, with a rewrite that has had `ticks` of its four ticks. */
function midRewrite(t, ticks, options = "") {
  const disk = newDisk(t);
  t.run`let store = storeOn(disk${raw(options && `, { ${options} }`)})`;
  t.run`store.set("a", "1").set("b", "2").set("c", "3").startRewrite()`;
  mustWork("tick must not throw.", () => t.loop(ticks, () => t.run`store.tick()`));
  return disk;
}

const OUTCOME = raw("[store.rewriteState, store.info().rewrites]");

task("8.8", "advance", () => {
  example("a rewrite takes one slice a tick, and then the draft is the log", (t) => {
    const disk = midRewrite(t, 3);
    t.expect`${OUTCOME}`.toBe(
      ["active", 0],
      "The walk has four steps, and a tick takes one slice.",
    );
    t.run`store.tick()`;
    t.expect`${OUTCOME}`.toBe(["idle", 1], "When the walk ends, replace the log and call finish.");
    if (recordsIn(disk, "log")[0]?.op !== "clear") fail("The draft must have become the log.");
  });

  example("each tick leaves nothing for a later one to write or sync", (t) => {
    const disk = midRewrite(t, 0);
    t.run`store.set("a", "2").tick()`;
    const headline =
      "Drain the diff buffer and sync the draft at each tick, or the last one stalls.";
    budget(headline, "bytes left in the diff", t.scope.store.rewriter.rewrite.diffBytes, 0);
    const { syncedSize } = disk.peek("log.rewriting");
    t.scope.store.rewriter.rewrite.draft.sync();
    budget(headline, "bytes left unsynced", disk.peek("log.rewriting").syncedSize - syncedSize, 0);
  });

  for (const write of ['delete("a")', 'set("d", "4")', 'pexpire("b", 500)', "clear()"]) {
    example(`${write} in mid-rewrite is in the new log`, (t) => {
      midRewrite(t, 3);
      t.run`store.${raw(write)}`;
      t.run`tickUntilIdle(store)`;
      t.expect`${OUTCOME}`.toBe(["idle", 1], "Nothing went wrong, so the rewrite must finish.");
    });
  }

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
    [0, 'disk.failNext("sync")', "EIO"],
    [3, 'disk.failNext("sync")', "EIO"],
    [3, 'disk.failNext("rename")', "EIO"],
  ]) {
    example(`after ${ticks} ticks, ${spoil} aborts the rewrite, and it is tried again`, (t) => {
      midRewrite(t, ticks);
      t.run`store.set("a", "2")`;
      t.run`${raw(spoil)}`;
      mustWork("A rewrite that fails must not make tick throw.", () => t.run`store.tick()`);
      t.expect`${OUTCOME}`.toBe(["idle", 0], "On an error, call abort. The same tick cleans up.");
      t.expect`store.info().lastRewriteError?.split(":")[0]`.toBe(cause, "Give abort the error.");
      t.run`disk.room = Infinity`;
      t.run`store.keyspace.clock.advance(1000)`;
      t.run`store.set("a", "3").tick()`;
      t.run`tickUntilIdle(store)`;
      t.expect`${OUTCOME}`.toBe(["idle", 1], "A second later, the rewrite must be tried again.");
    });
  }

  example("a draft's write that fails in mid-slice aborts the rewrite", (t) => {
    t.run`const disk = new SimulatedDisk()`;
    t.run`const store = storeOn(disk, { rewriteSliceSteps: 4 })`;
    t.run`store.set("a", "v".repeat(70000)).startRewrite()`;
    t.run`disk.room = 0`;
    mustWork(
      "Copying and draining write to the disk too, and may throw.",
      () => t.run`store.tick()`,
    );
    t.expect`${OUTCOME}`.toBe(["idle", 0], "On an error, call abort. The same tick cleans up.");
  });

  example("after a failed directory sync, no write is acknowledged", (t) => {
    midRewrite(t, 3);
    t.run`disk.failNext("syncDirectory")`;
    mustWork("A rewrite that fails must not make tick throw.", () => t.run`store.tick()`);
    t.expect`store.set("a", "2")`.toThrow(/^LogFailedError/, "A power cut could lose this write.");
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
});
