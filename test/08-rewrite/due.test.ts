import fc from "fast-check";
import { oneOf } from "../harness/keys.ts";
import { raw } from "../harness/steps.ts";
import { suite } from "../harness/suite.ts";
import { TOOLS } from "./support/rig.ts";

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
        [
          false,
          size - 100 < rewriteGrowth &&
            `The log has grown by ${size - 100} percent, which is too little.`,
        ],
        [true, `The log is large enough, and has grown by ${size - 100} percent.`],
      ].find(([, reason]) => reason);
      t.expect`rewriter.isDue()`.toBe(isDue, why);
      t.expect`rewriter.isDue()`.toBe(
        isDue,
        "isDue only answers a question. It must change nothing.",
      );
    },
    {
      pinned: [
        [0, 100, 199],
        [200, 100, 200],
        [201, 100, 200],
        [0, 0, 400],
        [0, 50, 150],
        [0, 300, 399],
        [0, 300, 400],
        [0, 50, 149],
        [0, 50, 40],
        [0, 1, 100],
        [0, 1, 102],
        [0, 2000, 2000],
        [399, 100, 400],
      ].map(([rewriteMinSize, rewriteGrowth, size]) => ({ rewriteMinSize, rewriteGrowth, size })),
      runs: 20,
    },
  );

  for (const base of [2_000_000, 3_000_000_000]) {
    example(`growth is a share of a baseSize of ${base}, and not a number of bytes`, (t) => {
      t.run`const rewriter = storeOn(new SimulatedDisk()).rewriter`;
      t.run`rewriter.baseSize = ${base}`;
      t.run`rewriter.log.size = ${2 * base - 1}`;
      t.expect`rewriter.isDue()`.toBe(false, "The log has not yet grown by 100 percent.");
      t.run`rewriter.log.size = ${2 * base}`;
      t.expect`rewriter.isDue()`.toBe(true, "The log has grown by 100 percent.");
    });
  }

  example("a failure that is over counts for nothing", (t) => {
    t.run`const rewriter = storeOn(new SimulatedDisk()).rewriter`;
    t.run`rewriter.failedAt = rewriter.keyspace.clock.monotonic()`;
    t.run`rewriter.log.size = 2000000`;
    t.expect`rewriter.isDue()`.toBe(true, "failures is 0, so there is no wait.");
  });

  for (const [failures, wait, options] of [
    [1, 1000, "rewriteMinSize: 0"],
    [1, 1000, "rewriteGrowth: 0"],
    [2, 2000],
    [3, 4000],
    [4, 8000],
    [5, 16_000],
    [6, 32_000],
    [7, 60_000],
    [8, 60_000],
    [32, 60_000],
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
        // A server may have been up for more than 2^32 ms, or have failed in its first.
        if (failures === 4) t.run`clock.advance(5e9 + 0.5)`;
        if (failures === 5) t.run`clock.elapsed = 0`;
        t.run`rewriter.failures = ${failures}`;
        t.run`rewriter.failedAt = clock.monotonic()`;
        t.run`clock.advance(${wait - 1})`;
        const rule = `With failures at ${failures}, the wait is ${wait} ms by the monotonic clock`;
        t.expect`rewriter.isDue()`.toBe(false, `${rule}, however large the log is.`);
        t.run`clock.advance(1)`;
        t.expect`rewriter.isDue()`.toBe(true, `${rule}. Then a rewrite is due, whatever its size.`);
        t.run`clock.advance(3e9)`;
        t.expect`rewriter.isDue()`.toBe(
          true,
          "The wait is long over, and the rewrite is still due.",
        );
      },
    );
  }
});
