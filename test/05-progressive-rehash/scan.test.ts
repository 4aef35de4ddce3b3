import fc from "fast-check";
import { Dict } from "#work/05-progressive-rehash/dict.ts";
import { budget, fail } from "../harness/failure.ts";
import { brief } from "../harness/literal.ts";
import { steadyHash } from "../harness/random.ts";
import { raw } from "../harness/steps.ts";
import { suite } from "../harness/suite.ts";
import { behavesLikeMap } from "../harness/table-suite.ts";
import { largestCollection, limitLooks, notingCalls } from "./support/cost-limits.ts";
import {
  declareLargeTable,
  declareTable,
  expectNoChange,
  expectNode,
  LARGE_SIZE,
  nodeKey,
  resizing,
} from "./support/hand-built-table.ts";
import { keysBelow, lengthOf, node, numberIn, TestNode, tableOf } from "./support/nodes.ts";
import { dictRig } from "./support/rig.ts";
import { keepsScanGuarantee, survivesChangingLoops } from "./support/scan-suite.ts";

const { task, example, large, property } = suite({
  ...{ Dict, numberIn, lengthOf, steadyHash },
  ...{ tableOf, keysBelow, node },
});

/** The low `width` bits of `value`, backwards. It owes nothing to `cursor.ts`. */
function reversed(value, width = 32) {
  const bits = (value >>> 0).toString(2).padStart(32, "0").slice(-width);
  return Number.parseInt([...bits].reverse().join(""), 2);
}

const MOST_LISTED = 20;

/** One scan step of a planted table. It may leave out nodes that are behind the cursor. */
function checkedScan(t, layout, cursor, visit = "(node) => seen.push(node.key)") {
  const model = declareTable(t, layout);
  const smallest = Math.min(layout.buckets, layout.into ?? layout.buckets);
  const bucket = cursor % smallest;
  const group = [...model].filter((key) => (numberIn(key) & (smallest - 1)) === bucket);
  const seen = t.run`const seen = []`;
  const step = () => t.run`table.scan(${cursor}, ${raw(visit)})`;
  const next = expectNoChange(t, "A scan step must not change the table.", step);

  const isOwed = (key) => reversed(numberIn(key)) >= reversed(cursor);
  const isRight =
    new Set(seen).size === seen.length &&
    seen.every((key) => group.includes(key)) &&
    group.every((key) => seen.includes(key) || !isOwed(key));
  if (!isRight) {
    fail(
      `This step must visit bucket ${bucket} of ${smallest}, and the buckets of a larger table that belong with it, once each.`,
      group.length > MOST_LISTED
        ? `expected ${group.length} visits, got ${seen.length}`
        : `expected ${brief(group, 60)}, got ${brief(seen, 60)}`,
    );
  }
  const width = Math.log2(smallest);
  const expected = reversed(reversed(cursor, width) + 1, width);
  if (next !== expected) {
    const headline = "scan must return the cursor that follows, in the smallest table.";
    fail(headline, `expected ${expected}, got ${brief(next, 40)}`);
  }
}

const FULL = [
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
      pinned: [growing, shrinking, { buckets: 8, into: 4 }].flatMap((sizes) =>
        [0, 1, 5, 2 ** 31 + 1, 2 ** 32 - 1].map((cursor) => ({
          sizes,
          steps: ["a0", "a1", "b1", "a5", "a9", "a13", "a2", "a-1"],
          fresh: [1, 5, 2],
          cursor,
        })),
      ),
    },
  );

  const chained = ["a1", "b1", "a5", "a9", "a2"];
  for (const sizes of [growing, shrinking]) {
    for (const taken of [1, 2, 3, 4]) {
      example(`a step finds a chain that is partly moved (${sizes.into}, ${taken})`, (t) => {
        checkedScan(t, { ...sizes, keys: chained, taken }, 1);
      });
    }
  }

  example("an empty table has a next cursor too", (t) => {
    checkedScan(t, { buckets: 8, keys: [] }, 0);
  });

  example("a step visits all of a long chain", (t) => {
    checkedScan(t, { buckets: 4, keys: { below: 1200, stride: 4 } }, 0);
  });

  for (const answer of [true, false]) {
    example(`a step goes on when visit returns ${answer}`, (t) => {
      const visit = `(node) => { seen.push(node.key); return ${answer}; }`;
      checkedScan(t, { ...growing, keys: chained, fresh: ["c1"] }, 1, visit);
    });
  }

  example("visit may scan another table", (t) => {
    t.run`const other = tableOf(8, ["c0", "d0"])`;
    const visit = "(node) => other.scan(0, () => {}) + seen.push(node.key)";
    checkedScan(t, { ...growing, keys: chained, fresh: ["c1"] }, 1, visit);
  });

  example("a step depends on its cursor, and not on earlier steps", (t) => {
    declareTable(t, { buckets: 4, keys: ["a1"] });
    const seen = t.run`const seen = []`;
    t.loop(2, () => t.run`table.scan(1, (node) => seen.push(node))`);
    t.expect`seen.length`.toBe(2, "Two scans may be under way, so a step must remember nothing.");
    expectNode(seen[0], "a1", "visit must be given the caller's own node.");
  });

  for (const layout of [...FULL, { buckets: 256, keys: ["a255"], into: 64 }]) {
    example(`no step walks the table (${layout.buckets} into ${layout.into ?? "none"})`, (t) => {
      declareTable(t, layout);
      const headline = "A scan step must look only at its own buckets.";
      limitLooks(t, headline, 1, () => t.run`table.scan(0, () => {})`);
    });
  }

  large("a scan of a large table visits each node once", (t) => {
    declareLargeTable(t);
    t.run`let cursor = 0`;
    t.run`const visits = new Uint8Array(${LARGE_SIZE})`;
    t.run`const visit = (node) => visits[node.hash]++`;
    t.run`for (let i = 0; i < ${LARGE_SIZE}; i++) cursor = table.scan(cursor, visit)`;
    const headline = "A scan step must visit its own bucket, at any size.";
    t.expect`visits.findIndex((count) => count !== 1)`.toBe(-1, headline);
    t.expect`cursor`.toBe(0, "After the last bucket, scan must return 0.");
  });
});

/** A scan step of a full table has one node. The rest is room for lists of tables and such. */
const MOST_HELD = 8;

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

  for (const layout of FULL) {
    example(`no turn of a loop walks the table (into ${layout.into ?? "none"})`, (t) => {
      declareTable(t, layout);
      const headline = "A loop must take one scan step at a time, and not copy or walk the table.";
      limitLooks(t, headline, 1, () => t.run`const loop = table.nodes()`);
      t.loop(129, () => limitLooks(t, headline, 1, () => t.run`loop.next()`));
    });
  }

  example("a loop does not remember what it has given", (t) => {
    declareTable(t, FULL[0]);
    const largest = largestCollection(t, () => t.run`[...table.nodes()]`);
    const headline = "A loop may hold only one scan step's nodes. Tell repeats by isBehind.";
    budget(headline, "items in one array, Set or Map", largest, MOST_HELD);
    const marks = t.run`Reflect.ownKeys(table.nodes().next().value)`.filter((it) => it !== "key");
    if (marks.length > 0) fail("A loop must leave no mark on a node. Tell repeats by isBehind.");
  });

  example("a loop does not scan ahead", (t) => {
    declareTable(t, { buckets: 8, keys: ["a0", "a4", "a2"] });
    const scan = [Object.getPrototypeOf(t.scope.table), "scan"];
    let steps = 0;
    notingCalls(
      t,
      [scan],
      () => t.run`table.nodes().next()`,
      () => steps++,
    );
    budget("Yield one scan step's nodes before you take the next step.", "scan steps", steps, 1);
  });

  example("loops over two tables do not disturb each other", (t) => {
    declareTable(t, { buckets: 4, keys: ["a0", "b0", "c0", "a1"] });
    t.run`const other = tableOf(8, ["a4", "b4", "a7"])`;
    t.run`const seen = []`;
    t.run`for (const node of table.nodes()) {
      seen.push(node.key);
      Array.from(other.nodes());
    }`;
    t.expect`seen`.toHold(["a0", "b0", "c0", "a1"], "Each loop must keep its own place.");
  });

  example("a loop gives all of a long chain", (t) => {
    declareTable(t, { buckets: 4, keys: { below: 1200, stride: 4 } });
    t.expect`[...table.nodes()].length`.toBe(300, "A loop must give each node once.");
  });

  const rig = { ...dictRig, pinnedOptions: dictRig.evenOptions };
  behavesLikeMap({ property }, rig, ["set", "get", "has", "delete", "entries"], 10);

  large("a loop crosses many full buckets, and many empty ones", (t) => {
    const count = 20_000;
    t.run`const table = tableOf(${LARGE_SIZE}, [])`;
    // Even hashes come first in reverse-binary order, so half of the scan finds nothing.
    t.run`for (let i = 0; i < ${count}; i++) table.current.insert({ hash: 6 * i + 1, next: null })`;
    t.expect`[...table.nodes()].length`.toBe(
      count,
      "A loop must give each node once, at any size.",
    );
  });
});
