import fc from "fast-check";
import { budget, fail } from "../harness/failure.ts";
import { brief } from "../harness/literal.ts";
import { suite } from "../harness/suite.ts";
import { limitLooks } from "./support/cost-limits.ts";
import {
  declareMap,
  expectNoChange,
  midRehash,
  nodeFor,
  PLANTING,
  someKeys,
} from "./support/hand-built-map.ts";
import { NULL } from "./support/layout.ts";
import { checkedEntries } from "./support/rig.ts";

const { task, example, large, property } = suite(PLANTING);

const MAX_EMPTY_VISITS = 10;
/** More buckets than 16 bits can number. */
const LARGE_SIZE = 2 ** 17;
const LONG_CHAIN = 1000;
const growing = (moved) => ({ buckets: 4, rehash: { into: 8, moved } });
const shrinking = (moved) => ({ buckets: 64, rehash: { into: 16, moved } });

function checkedHome(t, { buckets, rehash }, hash) {
  const { table } = t.scope.map;
  const index = hash & (buckets - 1);
  const isWaiting = rehash !== undefined && index >= rehash.moved;
  const home = t.run`map.table.homeOf(${hash})`;
  if (home === (isWaiting ? table.old : table.current)) return;
  const got = ["current", "old"].find((name) => table[name] === home && home !== null);
  const why =
    rehash === undefined
      ? "With no rehash under way, every home is `current`."
      : `This hash picks old[${index}], which has ${isWaiting ? "not been moved yet" : "been moved"}.`;
  fail(why, `expected ${isWaiting ? "old" : "current"}, got ${got ?? brief(home, 30)}`);
}

function checkedRemove(t, unlinked, key) {
  const { map } = t.scope;
  const node = nodeFor(map, key);
  unlinked.push(node);
  t.run`map.table.remove(nodeFor(map, ${key}))`;
  if (checkedEntries(map, unlinked).some((entry) => entry.node === node)) {
    fail("remove must take the node out of its chain.", `${brief(key)} is still there`);
  }
  if (nodeFor(map, key) !== node) {
    fail("The table never frees a block. That is for its owner.", `${brief(key)} was freed`);
  }
}

task("12.6", "homeOf and remove", () => {
  example("with no rehash, the home is current", (t) => {
    declareMap(t, { buckets: 4, keys: [] });
    checkedHome(t, { buckets: 4 }, 1);
  });

  property(
    "the home is old until the bucket there has been moved",
    fc.record({ sizes: midRehash, steps: fc.array(fc.integer(), { maxLength: 8 }) }),
    (t, { sizes, steps }) => {
      declareMap(t, { ...sizes, keys: [] });
      for (const hash of steps) checkedHome(t, sizes, hash);
    },
    {
      runs: 15,
      pinned: [growing(2), growing(0), shrinking(20), shrinking(3)].map((sizes) => ({
        sizes,
        steps: [3, 2, 1, 0, 5, 6, 18, 19, 20, 65, -1, -4, -(2 ** 31), 2 ** 31, 2 ** 32 - 1],
      })),
    },
  );

  example("the answer comes from the tables as they are now", (t) => {
    declareMap(t, { ...growing(2), keys: [] });
    t.watch({});
    t.run`const table = map.table`;
    t.run`[table.homeOf(1), table.homeOf(3)]`;
    t.run`[table.old, table.current] = [table.old.slice(), table.current.slice()]`;
    const homes = t.expect`[table.homeOf(3) === table.old, table.homeOf(1) === table.current]`;
    homes.toBe([true, true], "homeOf must not remember an answer from an earlier rehash.");
  });

  const chain = ["a1", "a5", "a9", "a13"];
  for (const [index, place] of ["first", "second", "third", "last"].entries()) {
    example(`remove takes out the ${place} node of a chain`, (t) => {
      checkedRemove(t, declareMap(t, { buckets: 4, keys: chain }), chain[index]);
    });
  }

  property(
    "remove takes out that very node, from either table",
    fc.record({ sizes: midRehash, steps: someKeys, start: fc.nat(7) }),
    (t, { sizes, steps: keys, start }) => {
      const unlinked = declareMap(t, { ...sizes, keys });
      const { table } = t.scope.map;
      const order = [...keys.slice(start), ...keys.slice(0, start)];
      for (const key of order) checkedRemove(t, unlinked, key);
      if (table.old === null || table.rehashIndex !== sizes.rehash.moved) {
        fail("remove must leave the rehash where it is.");
      }
    },
    {
      runs: 15,
      pinned: [growing(2), shrinking(6)].flatMap((sizes) =>
        [0, 1, 2].map((start) => ({
          sizes,
          steps: ["a5", "b5", "c5", "a1", "a6", "b6", "a22", "a-1", "a4294967295"],
          start,
        })),
      ),
    },
  );

  for (const rehash of [undefined, { into: 256, moved: 120 }]) {
    example(`remove looks at one chain${rehash ? ", in mid-rehash" : ""}`, (t) => {
      const unlinked = declareMap(t, { buckets: 128, keys: 256, rehash });
      unlinked.push(t.run`const node = nodeFor(map, "k255")`);
      limitLooks(t, "remove must look at one chain only.", () => t.run`map.table.remove(node)`);
    });
  }

  example("remove begins no rehash, even one that is due", (t) => {
    checkedRemove(t, declareMap(t, { buckets: 64, keys: ["a1", "a2"] }), "a1");
    t.expect`map.table.resizes`.toBe(0, "remove must leave the rehash to `maintain`.");
  });

  large("a table may have many buckets", (t) => {
    const sizes = { buckets: LARGE_SIZE, rehash: { into: 2 * LARGE_SIZE, moved: 70_000 } };
    const hashes = [69_999, 70_000, LARGE_SIZE + 69_999];
    const unlinked = declareMap(t, { ...sizes, keys: hashes.map((hash) => `a${hash}`) });
    t.loop(1, () => {
      for (const hash of hashes) checkedHome(t, sizes, hash);
      for (const hash of hashes) checkedRemove(t, unlinked, `a${hash}`);
    });
  });

  large("a chain may have many nodes", (t) => {
    checkedRemove(t, declareMap(t, { buckets: 1, keys: LONG_CHAIN }), `k${LONG_CHAIN - 1}`);
  });
});

/** Takes one step, and judges it by the fields before and after. The invariants do the rest. */
function checkedStep(t) {
  const { table } = t.scope.map;
  const { old, current, rehashIndex } = table;
  const waiting = Array.from(old.subarray(rehashIndex), (first) => first !== NULL);
  t.run`map.table.rehashStep()`;

  if (table.current !== current) fail("A step must not replace `current`.");
  if (table.old !== null && !(table.rehashIndex < old.length)) {
    fail("Passing the last bucket of `old` must end the rehash.", "expected old to be null");
  }
  const passed = waiting.slice(0, table.old === null ? undefined : table.rehashIndex - rehashIndex);
  const chains = passed.filter(Boolean).length;
  const empties = passed.length - chains;
  budget("A step must move one chain at most.", "chains moved", chains, 1);
  budget("A step must give up after 10 empty buckets.", "passed", empties, MAX_EMPTY_VISITS);
  if (table.old !== null && chains === 0 && empties < MAX_EMPTY_VISITS) {
    const headline = "A step must move a chain, or else take rehashIndex past 10 empty buckets.";
    fail(headline, `it moved none, and passed ${empties}`);
  }
}

task("12.7", "rehashStep", () => {
  example("a step passes an empty bucket, and moves a chain", (t) => {
    declareMap(t, { ...growing(0), keys: ["a1", "a2"] });
    checkedStep(t);
  });

  example("a whole chain moves, and splits", (t) => {
    declareMap(t, { ...growing(1), keys: ["a1", "a5", "a9"] });
    checkedStep(t);
  });

  example("moving the last bucket ends the rehash", (t) => {
    declareMap(t, { ...growing(3), keys: ["a3"] });
    checkedStep(t);
  });

  example("with no rehash under way, a step does nothing", (t) => {
    declareMap(t, { buckets: 4, keys: 4 });
    const headline = "With no rehash, a step must do nothing.";
    expectNoChange(t, headline, () => t.run`map.table.rehashStep()`);
  });

  property(
    "each step is small, and the steps finish any rehash",
    fc.record({ sizes: midRehash, steps: someKeys }),
    (t, { sizes, steps: keys }) => {
      declareMap(t, { ...sizes, keys });
      while (t.scope.map.table.old !== null) checkedStep(t);
    },
    {
      runs: 25,
      pinned: [
        { sizes: growing(0), steps: [] },
        { sizes: growing(0), steps: ["a0", "b0", "a4", "a-1", "a7", "a2147483648", "a2"] },
        ...["a9", "a10", "a11", "a63"].map((key) => ({ sizes: shrinking(0), steps: [key] })),
        ...[0, 53, 54, 55, 63].map((moved) => ({ sizes: shrinking(moved), steps: ["a0"] })),
        ...[53, 54].map((moved) => ({ sizes: shrinking(moved), steps: ["a63"] })),
        { sizes: shrinking(0), steps: [] },
        { sizes: { buckets: 8, rehash: { into: 4, moved: 2 } }, steps: ["a1", "a5", "b5", "a7"] },
        { sizes: shrinking(1), steps: ["a0", "a16", "a17", "a32", "b32", "a4294967295"] },
      ],
    },
  );

  example("no step walks the table", (t) => {
    declareMap(t, { buckets: 512, keys: ["a250", "a511"], rehash: { into: 128, moved: 250 } });
    const headline = "A step must go on from rehashIndex, and not search the whole table.";
    t.loop(2, () => limitLooks(t, headline, () => t.run`map.table.rehashStep()`));
  });

  example("a second rehash owes nothing to the first", (t) => {
    declareMap(t, { buckets: 16, keys: ["a1", "a15"], rehash: { into: 32, moved: 0 } });
    while (t.scope.map.table.old !== null) checkedStep(t);
    t.run`map.table.startRehash(8)`;
    while (t.scope.map.table.old !== null) checkedStep(t);
  });

  large("a chain of any length moves in one step", (t) => {
    declareMap(t, { buckets: 1, keys: LONG_CHAIN, rehash: { into: 2, moved: 0 } });
    checkedStep(t);
  });

  large("the steps finish the rehash of a large table", (t) => {
    const keys = ["a1", "a70000", `a${2 * LARGE_SIZE - 1}`];
    declareMap(t, { buckets: LARGE_SIZE, keys, rehash: { into: 2 * LARGE_SIZE, moved: 0 } });
    // A step for each ten buckets, and one for each chain.
    const steps = Math.ceil(LARGE_SIZE / MAX_EMPTY_VISITS) + keys.length;
    t.run`for (let i = 0; i < ${steps}; i++) map.table.rehashStep()`;
    t.expect`map.table.old === null`.toBe(true, "A rehash must come to an end, at any size.");
  });
});
