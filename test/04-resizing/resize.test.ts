import fc from "fast-check";
import { entriesFor, planted, someEntries } from "../02-chaining/support/chain-cases.ts";
import { fail } from "../harness/failure.ts";
import { hashesAtMost } from "../harness/hash-costs.ts";
import { oneOf } from "../harness/keys.ts";
import { brief } from "../harness/literal.ts";
import { suite } from "../harness/suite.ts";
import { copiesNoNode, IMPORTS } from "./support/cost-limits.ts";
import { anyLoadRig, BY_HAND, SAME_HASH } from "./support/rig.ts";

const { task, example, property } = suite(IMPORTS);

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
    });
  }
});
