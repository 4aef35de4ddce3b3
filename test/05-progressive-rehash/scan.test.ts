import fc from "fast-check";
import { Dict } from "#work/05-progressive-rehash/dict.ts";
import { budget, fail } from "../harness/failure.ts";
import { brief } from "../harness/literal.ts";
import { steadyHash } from "../harness/random.ts";
import { suite } from "../harness/suite.ts";
import { behavesLikeMap } from "../harness/table-suite.ts";
import { largestSet, limitLooks } from "./support/cost-limits.ts";
import { declareTable, expectNoChange, nodeKey, resizing } from "./support/hand-built-table.ts";
import { keysBelow, lengthOf, node, numberIn, TestNode, tableOf } from "./support/nodes.ts";
import { dictRig } from "./support/rig.ts";
import { keepsScanGuarantee, survivesChangingLoops } from "./support/scan-suite.ts";

const { task, example, property } = suite({
  ...{ Dict, numberIn, lengthOf, steadyHash },
  ...{ tableOf, keysBelow, node },
});

/** The low `width` bits of `value`, backwards. It owes nothing to `cursor.ts`. */
function reversed(value, width = 32) {
  const bits = (value >>> 0).toString(2).padStart(32, "0").slice(-width);
  return Number.parseInt([...bits].reverse().join(""), 2);
}

/** One scan step of a planted table. It may leave out nodes that are behind the cursor. */
function checkedScan(t, layout, cursor) {
  const model = declareTable(t, layout);
  const smallest = Math.min(layout.buckets, layout.into ?? layout.buckets);
  const bucket = cursor % smallest;
  const group = [...model].filter((key) => (numberIn(key) & (smallest - 1)) === bucket);
  const seen = t.run`const seen = []`;
  const step = () => t.run`table.scan(${cursor}, (node) => seen.push(node.key))`;
  const next = expectNoChange(t, "A scan step must not change the table.", step);

  const isOwed = (key) => reversed(numberIn(key)) >= reversed(cursor);
  const isRight =
    new Set(seen).size === seen.length &&
    seen.every((key) => group.includes(key)) &&
    group.every((key) => seen.includes(key) || !isOwed(key));
  if (!isRight) {
    fail(
      `This step must visit bucket ${bucket} of ${smallest}, and the buckets of a larger table that belong with it, once each.`,
      `expected ${brief(group, 60)}, got ${brief(seen, 60)}`,
    );
  }
  const width = Math.log2(smallest);
  const expected = reversed(reversed(cursor, width) + 1, width);
  if (next !== expected) {
    const headline = "scan must return the cursor that follows, in the smallest table.";
    fail(headline, `expected ${expected}, got ${brief(next, 40)}`);
  }
}

const LARGE = [
  { buckets: 128, keys: { below: 128 } },
  { buckets: 128, keys: { below: 128 }, into: 256 },
];

task("5.6", "scan", () => {
  example("the last step visits the last bucket, and returns 0", (t) => {
    checkedScan(t, { buckets: 4, keys: ["a3", "a7"] }, 3);
  });

  keepsScanGuarantee({ example, property }, dictRig);

  const growing = { buckets: 4, into: 8 };
  const shrinking = { buckets: 16, into: 4 };
  property(
    "a step visits one bucket of the smallest table, and those that belong with it",
    fc.record({
      sizes: resizing,
      steps: fc.uniqueArray(nodeKey, { maxLength: 12, size: "max" }),
      fresh: fc.uniqueArray(fc.nat(15), { maxLength: 3 }),
      cursor: fc.oneof(fc.nat(15), fc.integer({ min: 0, max: 2 ** 32 - 1 })),
    }),
    (t, { sizes, steps: keys, fresh, cursor }) =>
      checkedScan(t, { ...sizes, keys, fresh: fresh.map((hash) => `c${hash}`) }, cursor),
    {
      runs: 8,
      pinned: [growing, shrinking].flatMap((sizes) =>
        [0, 1, 5, 2 ** 31 + 1, 2 ** 32 - 1].map((cursor) => ({
          sizes,
          steps: ["a0", "a1", "b1", "a5", "a9", "a13", "a2", "a-1"],
          fresh: [1, 5, 2],
          cursor,
        })),
      ),
    },
  );

  for (const layout of [...LARGE, { buckets: 256, keys: ["a255"], into: 64 }]) {
    example(`no step walks the table (${layout.buckets} into ${layout.into ?? "none"})`, (t) => {
      declareTable(t, layout);
      const headline = "A scan step must look only at its own buckets.";
      limitLooks(t, headline, 1, () => t.run`table.scan(0, () => {})`);
    });
  }
});

task("5.7", "nodes", () => {
  example("a loop gives the caller's own nodes, from both tables", (t) => {
    declareTable(t, { buckets: 4, keys: ["a0", "a3"], into: 8, fresh: ["a6"] });
    const nodes = t.run`[...table.nodes()]`;
    const keys = nodes.map((each) => (each instanceof TestNode ? each.key : "a copy")).sort();
    if (keys.join() !== "a0,a3,a6") {
      fail("A loop must give each node once.", `expected ["a0", "a3", "a6"], got ${brief(keys)}`);
    }
  });

  survivesChangingLoops({ example, property }, dictRig);

  for (const layout of LARGE) {
    example(`no turn of a loop walks the table (into ${layout.into ?? "none"})`, (t) => {
      declareTable(t, layout);
      const headline = "A loop must take one scan step at a time, and not copy or walk the table.";
      limitLooks(t, headline, 1, () => t.run`const loop = table.nodes()`);
      t.loop(129, () => limitLooks(t, headline, 1, () => t.run`loop.next()`));
    });
  }

  example("a loop does not remember what it has given", (t) => {
    declareTable(t, LARGE[0]);
    const largest = largestSet(t, () => t.run`[...table.nodes()]`);
    const headline =
      "A loop must tell repeats by isBehind, not by a Set that grows with the table.";
    budget(headline, "items in one Set", largest, 64);
  });

  const rig = { ...dictRig, pinnedOptions: dictRig.evenOptions };
  behavesLikeMap({ property }, rig, ["set", "get", "has", "delete", "entries"], 10);
});
