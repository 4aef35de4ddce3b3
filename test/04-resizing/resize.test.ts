import fc from "fast-check";
import {
  entriesFor,
  longChain,
  planted,
  someEntries,
  WHOLE_CHAIN,
} from "../02-chaining/support/chain-cases.ts";
import { fail } from "../harness/failure.ts";
import { hashesAtMost } from "../harness/hash-costs.ts";
import { oneOf } from "../harness/keys.ts";
import { brief } from "../harness/literal.ts";
import { suite } from "../harness/suite.ts";
import { copiesNoNode, IMPORTS } from "./support/cost-limits.ts";
import { anyLoadRig, BY_HAND, SAME_HASH } from "./support/rig.ts";

const { task, example, large, property } = suite(IMPORTS);

function resizesTo(t, sizes) {
  for (const [done, size] of sizes.entries()) {
    t.run`map.resize(${size})`;
    const { buckets, resizes } = t.scope.map;
    if (buckets.length !== size) {
      const headline = "resize must leave the table with the number of buckets that was asked for.";
      fail(headline, `expected ${size} buckets, got ${buckets.length}`);
    }
    if (resizes !== done + 1) {
      fail("resize must add one to resizes.", `expected ${done + 1}, got ${brief(resizes)}`);
    }
  }
}

task("4.3", "resize", () => {
  const examples = [
    ["an empty table gets empty buckets", "", [8]],
    ["a node goes to the bucket that its hash now picks", "e", [8]],
    ["doubling splits a chain", "ae", [8]],
    ["halving joins two chains", "ae", [8, 4]],
    ["the first and last buckets move too", "dg", [8, 4]],
  ];
  for (const [name, letters, sizes] of examples) {
    example(name, (t) => {
      planted(t, anyLoadRig, BY_HAND, entriesFor(letters));
      resizesTo(t, sizes);
    });
  }

  property(
    "any run of resizes keeps every key where a lookup will find it",
    fc.record({
      options: anyLoadRig.options,
      steps: someEntries,
      sizes: fc.array(oneOf([8, 4, 16, 32, 256]), { minLength: 1, maxLength: 4 }),
    }),
    (t, { options, steps, sizes }) => {
      planted(t, anyLoadRig, options, steps);
      resizesTo(t, sizes);
    },
    {
      pinned: [...anyLoadRig.pinnedOptions, SAME_HASH].flatMap((options) =>
        [[8, 16, 8, 4], [32, 4], [4]].map((sizes) => ({
          options,
          steps: [...entriesFor("aeimqbcd"), ["", undefined]],
          sizes,
        })),
      ),
      runs: 40,
    },
  );

  const gates = {
    "copies no node": copiesNoNode,
    "hashes no key": (t, call) =>
      hashesAtMost(t, 0, "A resize must use the hash that each node keeps.", call),
  };
  for (const [name, gate] of Object.entries(gates)) {
    example(name, (t) => {
      planted(t, anyLoadRig, BY_HAND, entriesFor("aei"));
      gate(t, "map.resize(8)");
      gate(t, "map.resize(4)");
      gate(t, "map.resize(4)");
      gate(t, "map.resize(64)");
    });
  }

  example("two tables do not share their new buckets", (t) => {
    planted(t, anyLoadRig, BY_HAND, entriesFor("ae"));
    t.run`const other = new ResizingMap()`;
    for (const size of [8, 4, 8]) t.run`for (const table of [map, other]) table.resize(${size})`;
    t.expect`[...other]`.toBe([], "One table's resize changed another table.");
  });

  large("moves a chain of 3,000 nodes", (t) => {
    longChain(t, { rig: anyLoadRig, oneChain: SAME_HASH });
    t.run`map.resize(8)`;
    t.expect`[...map].length`.toBe(3000, WHOLE_CHAIN);
  });

  large("moves 200,000 nodes out of a million buckets", (t) => {
    t.run`const map = new ResizingMap({ hash: (key) => key * 5 })`;
    t.run`map.resize(2 ** 20)`;
    t.run`for (let key = 0; key < 200_000; key++) plant(map, key, 1)`;
    t.run`map.resize(2 ** 19)`;
    t.run`let found = 0`;
    t.run`for (let key = 0; key < 200_000; key++) if (map.has(key)) found++`;
    t.expect`[found, map.buckets.length]`.toBe(
      [200_000, 2 ** 19],
      "A large table must resize as a small one does.",
    );
  });
});
