import fc from "fast-check";
import { Dict } from "#work/05-progressive-rehash/dict.ts";
import { walkChain } from "../harness/chains.ts";
import { budget, fail } from "../harness/failure.ts";
import { oneOf } from "../harness/keys.ts";
import { steadyHash } from "../harness/random.ts";
import { raw } from "../harness/steps.ts";
import { suite } from "../harness/suite.ts";
import { behavesLikeMap } from "../harness/table-suite.ts";
import { Trace } from "../harness/trace.ts";
import { limitLooks } from "./support/cost-limits.ts";
import {
  declareLargeTable,
  declareTable,
  expectNode,
  LARGE_SIZE,
} from "./support/hand-built-table.ts";
import { keysBelow, lengthOf, named, node, numberIn, tableOf } from "./support/nodes.ts";
import { BIG_STEPS, dictRig } from "./support/rig.ts";

const { task, example, large, property } = suite({
  ...{ Dict, numberIn, lengthOf, steadyHash },
  ...{ tableOf, keysBelow, node, named },
});

const VERBS = ["insert", "find", "remove"];

/** Runs one operation on a planted table, and checks its answer. */
function operate(t, model, verb, key) {
  if (verb === "insert") {
    if (model.has(key)) return;
    model.add(key);
    t.run`table.insert(node(${key}))`;
    return;
  }
  const expected = model.has(key) ? key : null;
  if (verb === "remove") model.delete(key);
  const answer =
    verb === "find"
      ? t.run`table.find(${numberIn(key)}, named(${key}))`
      : t.run`table.remove(${numberIn(key)}, named(${key}))`;
  expectNode(answer, expected, `${verb} must give the node from either table, or else null.`);
}

/** The gates on one operation, from the fields before and after. `removed` nodes leave in it. */
function bounded(t, removed, work) {
  const { table } = t.scope;
  const { old, rehashIndex, step } = table;
  const source = old ?? table.current;
  const { count } = source;
  limitLooks(t, "An operation must not walk the whole table.", step, () => {
    work();
    if (source === table.current) return;
    const moved = count - (source === table.old ? source.count : 0) - removed;
    budget("An operation may take only `step` rehash steps.", "nodes moved", moved, step);
    if (source !== table.old) return;
    const passed = table.rehashIndex - (old === null ? 0 : rehashIndex) - moved - removed;
    budget("An operation may take only `step` rehash steps.", "empty buckets", passed, 10 * step);
  });
}

/** How far the rehashes of a table have got. */
function progressOf({ resizes, old, rehashIndex }) {
  const left = old === null ? "no old" : `${old.count} in old from bucket ${rehashIndex}`;
  return `resizes ${resizes}, ${left}`;
}

/** The progress of a twin table after `operations`, with one `maintain` before each, or after. */
function twinProgress(t, layout, operations, isMaintainFirst) {
  const spare = new Trace(t.scope);
  declareTable(spare, layout);
  const { table } = spare.scope;
  for (const [verb, key] of operations) {
    if (isMaintainFirst) table.maintain();
    if (verb === "insert") table.current.insert(node(key));
    for (const part of verb === "remove" ? table.tables() : []) {
      const link = part.lookup(numberIn(key), named(key));
      if (link !== null) part.detach(link);
    }
    if (!isMaintainFirst) table.maintain();
  }
  return progressOf(table);
}

task("5.5", "insert, find and remove", () => {
  example("a node goes in, is found, and comes out", (t) => {
    const model = declareTable(t, { buckets: 4, keys: [] });
    for (const verb of [...VERBS, "find", "remove"]) operate(t, model, verb, "a0");
  });

  example("during a rehash, a new node goes into the new table", (t) => {
    declareTable(t, { buckets: 4, keys: ["a0", "a1"], into: 8 }).add("b3");
    t.run`table.insert(node("b3"))`;
    if (!walkChain(t.scope.table.current.buckets[3]).nodes.some(({ key }) => key === "b3")) {
      fail("A new node must go into `current`.", 'expected "b3" in current, got it in old');
    }
  });

  const keys = ["a0", "a1", "a3", "b3", "a4", "b0", "a7", "a-1"];
  const steps = fc.array(fc.tuple(oneOf(VERBS), oneOf(keys)), { maxLength: 12, size: "max" });
  property(
    "a node is found and removed in whichever table it is",
    fc.record({ steps }),
    (t, { steps }) => {
      const model = declareTable(t, { buckets: 4, keys: keys.slice(0, 4), into: 8, fresh: ["a4"] });
      for (const [verb, key] of steps) operate(t, model, verb, key);
    },
    {
      runs: 10,
      pinned: ["find", "remove"].flatMap((verb) =>
        keys.slice(0, 6).map((key) => ({ steps: [[verb, key]] })),
      ),
    },
  );

  const cases = [
    ["insert", "b7"],
    ...["find", "remove"].flatMap((verb) => ["k7", "b7", "a4"].map((key) => [verb, key])),
  ];
  property(
    "each operation takes exactly `step` steps, hit or miss",
    fc.record({ step: oneOf([1, 2, 3]), operation: oneOf(cases) }),
    (t, { step, operation: [verb, key] }) => {
      const options = step === 1 ? undefined : `step: ${step}`;
      const model = declareTable(t, {
        buckets: 8,
        keys: { below: 8 },
        into: 16,
        fresh: ["a4"],
        options,
      });
      operate(t, model, verb, key);
      const removed = model.has("k7") ? 0 : 1;
      const moved = 8 - removed - (t.scope.table.old?.count ?? 0);
      if (moved === step) return;
      const headline = `${verb} must call maintain once, whatever it finds.`;
      fail(headline, `expected ${step} moved, got ${moved}`);
    },
    { runs: 0, pinned: [1, 3].flatMap((step) => cases.map((operation) => ({ step, operation }))) },
  );

  const chained = ["a1", "b1", "c1", "a6", "a13"];
  const layouts = {
    "a doubling is due": { buckets: 4, keys: chained },
    "a shrink is due": { buckets: 256, keys: chained },
    "the table is empty": { buckets: 64, keys: [] },
    "only `old` is empty": { buckets: 4, keys: [], into: 8, fresh: chained },
    "a chain is half moved": { buckets: 4, keys: chained, into: 8, taken: 1 },
    "three nodes are left to move": { buckets: 4, keys: ["a1", "b1", "a6"], into: 8 },
    "two nodes are left to move": { buckets: 4, keys: ["a1", "a6"], into: 8 },
    "a shrink is under way": { buckets: 16, keys: chained, into: 4, taken: 1 },
    "a shrink has far to go": { buckets: 256, keys: ["a1", "a255"], into: 64, taken: 1 },
  };
  const twice = (verb, key) => [
    [verb, key],
    [verb, key],
  ];
  const plans = [
    [
      ["insert", "d1"],
      ["insert", "d7"],
    ],
    ...["find", "remove"].flatMap((verb) => [...chained, "d1"].map((key) => twice(verb, key))),
    ...chained.map((key) => ["find", "remove", "find"].map((verb) => [verb, key])),
  ];
  for (const [state, layout] of Object.entries(layouts)) {
    property(
      `each operation maintains once, and answers rightly, when ${state}`,
      fc.record({ steps: oneOf(plans) }),
      (t, { steps }) => {
        const model = declareTable(t, layout);
        for (const [index, [verb, key]] of steps.entries()) {
          operate(t, model, verb, key);
          const done = steps.slice(0, index + 1);
          const got = progressOf(t.scope.table);
          const expected = twinProgress(t, layout, done, true);
          if (got === expected || got === twinProgress(t, layout, done, false)) continue;
          const headline = `${verb} must call maintain exactly once, also when ${state}.`;
          fail(headline, `expected ${expected}; got ${got}`);
        }
      },
      { runs: 0, pinned: plans.map((steps) => ({ steps })) },
    );
  }

  behavesLikeMap({ property }, dictRig, ["set", "get", "has", "delete"], 8);

  example("a Dict needs no options", (t) => {
    t.run`const map = new Dict()`;
    t.run`for (const key of "abcdef") map.set(key, key + key)`;
    t.expect`map.get("c")`.toBe("cc", "get did not give the value that is stored.");
  });

  for (const options of [undefined, BIG_STEPS]) {
    example(`work is bounded at every size, up and down (${options ?? "defaults"})`, (t) => {
      const size = 300;
      const model = declareTable(t, { buckets: 4, keys: [], options });
      for (const key of keysBelow(size)) model.add(key);
      t.loop(size, () => bounded(t, 0, () => t.run`table.insert(node("k" + i))`));
      t.loop(size, () => bounded(t, 0, () => t.run`table.find(i, named("k" + i))`));
      model.clear();
      t.loop(size, () => bounded(t, 1, () => t.run`table.remove(i, named("k" + i))`));
    });
  }

  example("work is bounded in a large table at load 8 and step 128", (t) => {
    const model = declareTable(t, { buckets: 512, keys: { below: 4096 }, options: BIG_STEPS });
    // Inside a loop, the invariants of so large a table are checked once and not three times.
    t.loop(1, () => {
      for (const verb of VERBS) {
        bounded(t, Number(verb === "remove"), () => operate(t, model, verb, "b500"));
      }
    });
  });

  example("reads alone bring a shrink to its end", (t) => {
    declareTable(t, { buckets: 256, keys: { below: 256, stride: 32 }, into: 64 });
    // A step for each node and for each ten buckets.
    t.loop(8 + 26, () => bounded(t, 0, () => t.run`table.find(1, named("b1"))`));
    t.expect`table.old?.buckets.length === 256`.toBe(false, "A rehash must come to an end.");
  });

  large("a large table takes nodes in and gives them up, in mid-rehash", (t) => {
    const count = 5000;
    const first = LARGE_SIZE - count;
    declareLargeTable(t);
    t.run`table.startRehash(${2 * LARGE_SIZE})`;
    t.run`for (let i = 0; i < ${count}; i++) table.insert({ hash: ${LARGE_SIZE} + i, next: null })`;
    t.run`const hashes = Array.from({ length: ${2 * count} }, (_, i) => ${first} + i)`;
    for (const verb of ["find", "remove"]) {
      const missed = t.expect`hashes.filter((hash) => table.${raw(verb)}(hash, () => true) === null).length`;
      missed.toBe(0, `${verb} must give the node from either table, at any size.`);
    }
    t.expect`table.size`.toBe(first, "remove must take the node out.");
    const headline = "Each operation must call maintain once, at any size.";
    t.expect`table.old?.count`.toBe(first - 5 * count, headline);
  });
});
