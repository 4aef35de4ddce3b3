import fc from "fast-check";
import { header, setOf } from "../07-aof/support/format.ts";
import { recordText } from "../07-aof/support/model.ts";
import { heldBy } from "../07-aof/support/rig.ts";
import { budget, fail } from "../harness/failure.ts";
import { oneOf } from "../harness/keys.ts";
import { raw } from "../harness/steps.ts";
import { suite } from "../harness/suite.ts";
import { parseFile } from "./support/format.ts";
import { newDisk, requireContents, requireDraft, TOOLS } from "./support/rig.ts";
import { draftBytes } from "./support/views.ts";

const { task, example, property, large } = suite(TOOLS);

const MOST_SLICES = 200;

/** A rewrite of `count` keys, in a table that has finished growing. */
function rewriteOfMany(t, count, limits) {
  newDisk(t);
  const keyspace = t.run`const keyspace = keyspaceOf()`;
  t.loop(count, () => t.run`keyspace.set("k" + i, "v")`);
  keyspace.values.rehashFor(1);
  return t.run`const rewrite = rewriteOf(keyspace, disk, ${limits})`;
}

const copiesIn = ({ draft }) => parseFile(draftBytes(draft)).records;

task("8.5", "begin and copySlice", () => {
  for (const records of ['setOf("a", "1")', ""]) {
    example(`a new log of [${records}] begins with its header and a clear`, (t) => {
      newDisk(t);
      const rewrite = t.run`const rewrite = rewriteOf(keyspaceOf(${raw(records)}), disk)`;
      t.run`rewrite.begin(header({ createdAt: 7 }))`;
      const headline = "With no clear after the header, a snapshot's deleted keys would come back.";
      requireDraft(rewrite, ["header", "clear"], headline);
      if (!parseFile(draftBytes(rewrite.draft)).header.equals(header({ createdAt: 7 }))) {
        fail("begin must add the very header that it is given.");
      }
    });
  }

  for (const [record, copy] of [
    ["", []],
    ['setOf("a", "1")', ["set a=1"]],
    ['setOf("a", "1", 1000500)', ["set a=1 @1000500"]],
    ['setOf("a", "1", 5)', ["set a=1 @5"]],
    ['setOf("", "", 0)', [recordText(setOf("", "", 0))]],
  ]) {
    example(`one slice copies a small table: [${copy}]`, (t) => {
      newDisk(t);
      const keyspace = t.run`const keyspace = keyspaceOf(${raw(record)})`;
      const before = heldBy(keyspace);
      const rewrite = t.run`const rewrite = rewriteOf(keyspace, disk)`;
      t.expect`rewrite.copySlice()`.toBe(true, "copySlice must say that the walk has ended.");
      requireContents(heldBy(keyspace), before, "Copying must change nothing, and expire nothing.");
      if (copiesIn(rewrite).length === 0 && record === 'setOf("a", "1")') {
        fail("The slice copied nothing. A cursor of 0 means ended only after a scan step.");
      }
      requireDraft(rewrite, copy, "Copy each key once, dead or alive, with its deadline (@).");
    });
  }

  for (const [limits, ms, steps] of [
    [{ rewriteSliceSteps: 3 }, 0, 3],
    [{ rewriteSliceSteps: 1 }, 0, 1],
    [{ rewriteSliceMs: 4 }, 2, 2],
    [{ rewriteSliceMs: 5 }, 2, 3],
    [{ rewriteSliceMs: 0 }, 0, 1],
    [{ rewriteSliceMs: 1 }, 0.25, 4],
    [{ rewriteSliceMs: 100 }, 20, 5],
    [{ rewriteSliceSteps: 7, rewriteSliceMs: 10 }, 1, 7],
  ]) {
    example(`with ${JSON.stringify(limits)} and ${ms} ms a step, a slice takes ${steps}`, (t) => {
      const rewrite = rewriteOfMany(t, 12, limits);
      const meter = t.run`eachStepTakes(${ms}, keyspace)`;
      for (let slice = 0; slice < 2; slice++) {
        meter.steps = 0;
        // Two months pass, so the clock no longer fits in 32 bits.
        if (slice > 0) t.run`keyspace.clock.advance(5e9 + 0.5)`;
        const isDone = t.run`rewrite.copySlice()`;
        const limit = limits.rewriteSliceSteps
          ? "step limit"
          : "time limit, on the monotonic clock";
        budget(`A slice must stop at its ${limit}.`, "scan steps", meter.steps, steps);
        if (meter.steps < steps) {
          const headline = "A slice takes one scan step, and goes on until a limit stops it.";
          fail(headline, `expected ${steps} scan steps, got ${meter.steps}`);
        }
        if (isDone !== false) fail("The walk has not ended yet.", `expected false, got ${isDone}`);
        if (rewrite.cursor === 0) fail("The next slice must go on from rewrite.cursor.");
      }
    });
  }

  for (const limits of [{ rewriteSliceSteps: 1 }, { rewriteSliceMs: 0 }]) {
    example(
      `with ${JSON.stringify(limits)}, empty steps count, and the last ends the walk`,
      (t) => {
        newDisk(t);
        t.run`const keyspace = keyspaceOf(setOf("a", "1"))`;
        t.run`const rewrite = rewriteOf(keyspace, disk, ${limits})`;
        t.run`const other = rewriteOf(keyspace, new SimulatedDisk(), ${limits})`;
        const headline =
          "This table has four buckets, so each rewrite's walk ends with its fourth scan step.";
        t.loop(4, (step) => {
          t.expect`rewrite.copySlice()`.toBe(step === 3, headline);
          t.expect`other.copySlice()`.toBe(step === 3, headline);
        });
        for (const rewrite of [t.scope.rewrite, t.scope.other]) {
          requireDraft(rewrite, ["set a=1"], "Each rewrite must copy every key for itself.");
        }
      },
    );
  }

  example("the time that copying takes counts too", (t) => {
    rewriteOfMany(t, 12, { rewriteSliceMs: 5 });
    t.run`rewrite.draft.add = () => keyspace.clock.advance(10)`;
    const headline =
      "Adding one huge value can use up a slice. Copy a step's keys before you look at the clock.";
    t.expect`rewrite.copySlice()`.toBe(false, headline);
  });

  example("an error from the draft passes through", (t) => {
    t.run`const disk = new SimulatedDisk()`;
    t.run`const rewrite = rewriteOf(keyspaceOf(setOf("a", "v".repeat(70000))), disk)`;
    t.run`disk.failNext("append")`;
    const headline = "If draft.add throws, let that through. The new log would lack a key.";
    t.expect`rewrite.copySlice()`.toThrow(/EIO/, headline);
  });

  example("a slice after a clear copies no key from before it", (t) => {
    const rewrite = rewriteOfMany(t, 12, { rewriteSliceSteps: 6 });
    t.run`rewrite.copySlice()`;
    t.run`keyspace.clear()`;
    const before = copiesIn(rewrite).length;
    t.run`rewrite.copySlice()`;
    const headline = "clear gives the keyspace new tables. Read keyspace.values afresh each slice.";
    budget(headline, "keys copied after the clear", copiesIn(rewrite).length - before, 0);
  });

  example("a slice copies keys as they are now", (t) => {
    const rewrite = rewriteOfMany(t, 12, { rewriteSliceSteps: 6 });
    t.run`rewrite.copySlice()`;
    t.run`keyspace.clear()`;
    t.loop(12, () => t.run`keyspace.put("k" + i, "new", 5)`);
    const before = copiesIn(rewrite).length;
    t.run`rewrite.copySlice()`;
    const stale = copiesIn(rewrite)
      .slice(before)
      .find(({ value, deadline }) => value !== "new" || deadline !== 5);
    if (stale)
      fail(
        "Keep no table, key or value from one slice to the next.",
        `it copied ${recordText(stale)}`,
      );
  });

  property(
    "each key that is there throughout is copied, as the table grows and shrinks",
    fc.record({ size: oneOf([1, 2, 5]), steps: fc.array(oneOf([0, 10, 30]), { maxLength: 5 }) }),
    (t, { size, steps }) => {
      const rewrite = rewriteOfMany(t, 3, { rewriteSliceSteps: size });
      let others = 0;
      for (let slice = 0; !t.run`rewrite.copySlice()`; slice++) {
        if (slice === MOST_SLICES) fail("The walk never ends.", `${slice} slices so far`);
        const wanted = steps[slice] ?? others;
        if (wanted > others) t.loop(wanted, () => t.run`keyspace.set("other" + i, "v")`);
        if (wanted < others) t.loop(others, () => t.run`keyspace.delete("other" + i)`);
        others = wanted < others ? 0 : wanted;
      }
      const copied = new Set(copiesIn(rewrite).map(({ key }) => key));
      const missed = ["k0", "k1", "k2"].find((key) => !copied.has(key));
      if (missed)
        fail("The walk has ended, and has missed a key.", `${missed} is not in the draft`);
    },
    { pinned: [[], [30, 0]].map((steps) => ({ size: 2, steps })), runs: 8 },
  );

  large("one slice of 16,384 steps", (t) => {
    t.run`const keyspace = keyspaceOf()`;
    t.run`for (let i = 0; i < 8300; i++) keyspace.put("k" + i, "v", null)`;
    t.scope.keyspace.values.rehashFor(1); // During a rehash, the walk would take half as many steps.
    const rewrite = t.run`const rewrite = rewriteOf(keyspace, new SimulatedDisk())`;
    const headline =
      "The default limit is 50,000 steps, and no time passes, so one slice copies all of these.";
    t.expect`rewrite.copySlice()`.toBe(true, headline);
    const { size } = new Set(copiesIn(rewrite).map(({ key }) => key));
    if (size !== 8300) fail(headline, `expected 8300 keys, got ${size}`);
  });
});
