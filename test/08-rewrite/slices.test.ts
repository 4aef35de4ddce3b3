import fc from "fast-check";
import { heldBy } from "../07-aof/support/rig.ts";
import { budget, fail } from "../harness/failure.ts";
import { oneOf } from "../harness/keys.ts";
import { raw } from "../harness/steps.ts";
import { suite } from "../harness/suite.ts";
import { parseFile } from "./support/format.ts";
import { newDisk, requireContents, TOOLS } from "./support/rig.ts";
import { draftBytes, partsText } from "./support/views.ts";

const { task, example, property } = suite(TOOLS);

const MOST_SLICES = 200;

function requireDraft({ draft }, expected, headline) {
  const [wanted, got] = [expected, partsText(draftBytes(draft))].map((it) => `[${it.join(" | ")}]`);
  if (wanted !== got) fail(headline, `expected the draft ${wanted}, got ${got}`);
}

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
  example("a new log begins with its header and a clear", (t) => {
    newDisk(t);
    const rewrite = t.run`const rewrite = rewriteOf(keyspaceOf(setOf("a", "1")), disk)`;
    t.run`rewrite.begin(header())`;
    const headline = "With no clear after the header, a snapshot's deleted keys would come back.";
    requireDraft(rewrite, ["header", "clear"], headline);
  });

  for (const [record, copy] of [
    ["", []],
    ['setOf("a", "1")', ["set a=1"]],
    ['setOf("a", "1", 1000500)', ["set a=1 @1000500"]],
    ['setOf("a", "1", 5)', ["set a=1 @5"]],
  ]) {
    example(`one slice copies a small table: [${copy}]`, (t) => {
      newDisk(t);
      const keyspace = t.run`const keyspace = keyspaceOf(${raw(record)})`;
      const before = heldBy(keyspace);
      const rewrite = t.run`const rewrite = rewriteOf(keyspace, disk)`;
      t.expect`rewrite.copySlice()`.toBe(true, "copySlice must say that the walk has ended.");
      requireContents(heldBy(keyspace), before, "Copying must change nothing, and expire nothing.");
      requireDraft(rewrite, copy, "Copy each key once, dead or alive, with its deadline (@).");
    });
  }

  for (const [limits, ms, steps] of [
    [{ rewriteSliceSteps: 3 }, 0, 3],
    [{ rewriteSliceSteps: 1 }, 0, 1],
    [{ rewriteSliceMs: 4 }, 2, 2],
    [{ rewriteSliceMs: 5 }, 2, 3],
    [{ rewriteSliceMs: 0 }, 0, 1],
  ]) {
    example(`with ${JSON.stringify(limits)} and ${ms} ms a step, a slice takes ${steps}`, (t) => {
      const rewrite = rewriteOfMany(t, 12, limits);
      const meter = t.run`eachStepTakes(${ms}, keyspace)`;
      for (let slice = 0; slice < 2; slice++) {
        meter.steps = 0;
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

  example("a slice after a clear copies no key from before it", (t) => {
    const rewrite = rewriteOfMany(t, 12, { rewriteSliceSteps: 6 });
    t.run`rewrite.copySlice()`;
    t.run`keyspace.clear()`;
    const before = copiesIn(rewrite).length;
    t.run`rewrite.copySlice()`;
    const headline = "clear gives the keyspace new tables. Read keyspace.values afresh each slice.";
    budget(headline, "keys copied after the clear", copiesIn(rewrite).length - before, 0);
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
});

task("8.6", "remember and drain", () => {
  const newRewrite = (t, limits) => {
    newDisk(t);
    return t.run`const rewrite = rewriteOf(keyspaceOf(), disk, ${limits})`;
  };

  example("changes wait in the diff buffer, and reach the draft in order, once", (t) => {
    const rewrite = newRewrite(t, {});
    for (const value of ["1", "2"]) {
      t.expect`rewrite.remember(change(setOf("a", ${value})))`.toBe(true, "There is room for it.");
    }
    requireDraft(
      rewrite,
      [],
      "remember runs inside a client's write. It must leave the draft alone.",
    );
    t.run`rewrite.drain()`;
    requireDraft(rewrite, ["set a=1", "set a=2"], "drain must add the changes oldest first.");
    t.run`rewrite.drain()`;
    requireDraft(rewrite, ["set a=1", "set a=2"], "drain must leave the diff buffer empty.");
  });

  property(
    "the diff buffer holds up to its limit, in bytes, and no more",
    fc.record({ steps: fc.array(oneOf([29, 30, 31, 60, 61, "drain"]), { maxLength: 8 }) }),
    (t, { steps }) => {
      const rewrite = newRewrite(t, { rewriteDiffLimit: 60 });
      let held = 0;
      for (const step of steps) {
        if (step === "drain") {
          t.run`rewrite.drain()`;
          held = 0;
        } else {
          const fits = held + step <= 60;
          t.expect`rewrite.remember(change(setOf("a", "v".repeat(${step - 28}))))`.toBe(
            fits,
            `The buffer holds ${held} bytes, and these ${step} ${fits ? "fit" : "do not fit"}.`,
          );
          if (fits) held += step;
        }
        const inDiff = Buffer.concat(rewrite.diff).length;
        if (inDiff === held && rewrite.diffBytes === held) continue;
        const detail = `expected ${held} bytes, got ${inDiff} in diff and ${rewrite.diffBytes} in diffBytes`;
        fail("diff and diffBytes must hold just what was taken and not yet drained.", detail);
      }
    },
    {
      pinned: [[30, 30, 29], [61], [30, 31, 30, "drain", 60]].map((steps) => ({ steps })),
      runs: 20,
    },
  );
});
