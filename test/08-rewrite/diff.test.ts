import fc from "fast-check";
import { setOf } from "../07-aof/support/format.ts";
import { recordText } from "../07-aof/support/model.ts";
import { budget, fail } from "../harness/failure.ts";
import { oneOf } from "../harness/keys.ts";
import { suite } from "../harness/suite.ts";
import { newDisk, requireDraft, TOOLS } from "./support/rig.ts";
import { draftBytes } from "./support/views.ts";

const { task, example, property, large } = suite(TOOLS);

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
    "the diff buffer holds up to its limit, in bytes, and the draft gets all that it took",
    fc.record({
      limit: oneOf([60, 29, 90]),
      steps: fc.array(oneOf([29, 30, 31, 60, 61, "drain"]), { maxLength: 8 }),
    }),
    (t, { limit, steps }) => {
      const rewrite = newRewrite(t, { rewriteDiffLimit: limit });
      const taken = [];
      let held = 0;
      for (const step of steps) {
        if (step === "drain") {
          t.run`rewrite.drain()`;
          held = 0;
          requireDraft(
            rewrite,
            taken,
            "The draft must get each change that was taken, once and in order.",
          );
        } else {
          const fits = held + step <= limit;
          t.expect`rewrite.remember(change(setOf("a", "v".repeat(${step - 28}))))`.toBe(
            fits,
            `The buffer holds ${held} bytes, and these ${step} ${fits ? "fit" : "do not fit"}, so remember must return ${fits}.`,
          );
          if (fits) held += step;
          if (fits) taken.push(recordText(setOf("a", "v".repeat(step - 28))));
        }
        const inDiff = Buffer.concat(rewrite.diff).length;
        if (inDiff === held && rewrite.diffBytes === held) continue;
        const detail = `expected ${held} bytes, got ${inDiff} in diff and ${rewrite.diffBytes} in diffBytes`;
        fail("diff and diffBytes must hold just what was taken and not yet drained.", detail);
      }
    },
    {
      pinned: [
        ...[[30, 30, 29], [61], [30, 31, 30, "drain", 60, "drain"]].map((steps) => ({
          limit: 60,
          steps,
        })),
        { limit: 90, steps: [29, 30, 29, 29, "drain", 31, "drain", 31, "drain"] },
        { limit: 29, steps: [30, 29] },
      ],
      runs: 20,
    },
  );

  example("a long change waits like any other, and an error from the draft passes through", (t) => {
    const disk = t.run`const disk = new SimulatedDisk()`;
    t.run`const rewrite = rewriteOf(keyspaceOf(), disk)`;
    t.expect`rewrite.remember(change(setOf("a", "v".repeat(70000))))`.toBe(
      true,
      "There is room for it.",
    );
    budget(
      "remember must leave the draft alone, however long the change.",
      "appends",
      disk.count("append"),
      0,
    );
    t.run`disk.failNext("append")`;
    t.expect`rewrite.drain()`.toThrow(
      /EIO/,
      "If draft.add throws, let that through. The new log would lack a change.",
    );
  });

  example("a limit can be over 32 bits", (t) => {
    newRewrite(t, { rewriteDiffLimit: 2 ** 32 + 10 });
    t.expect`rewrite.remember(change(CLEAR))`.toBe(true, "There is room for it.");
  });

  large("150,000 changes between two ticks", (t) => {
    const rewrite = t.run`const rewrite = rewriteOf(keyspaceOf(), new SimulatedDisk())`;
    t.run`const bytes = change(CLEAR)`;
    t.run`for (let i = 0; i < 150000; i++) rewrite.remember(bytes)`;
    t.run`rewrite.drain()`;
    const count = draftBytes(rewrite.draft).length / 27;
    if (count !== 150_000)
      fail("One drain must add every change.", `expected 150000, got ${count}`);
  });
});
