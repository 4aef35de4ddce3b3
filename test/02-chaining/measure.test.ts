import fc from "fast-check";
import { ChainedMap, measureChains } from "#work/02-chaining/chained-map.ts";
import { bucketsView, walkChain } from "../harness/chains.ts";
import { fail } from "../harness/failure.ts";
import { brief } from "../harness/literal.ts";
import { suite } from "../harness/suite.ts";
import { chainsOfLength, plant } from "./support/bucket-access.ts";
import { entriesFor, planted } from "./support/chain-cases.ts";
import { chainedRig, FOUR_BUCKETS } from "./support/rig.ts";

const { task, example, large, property } = suite({
  ChainedMap,
  measureChains,
  chainsOfLength,
  plant,
});

const MEANINGS = {
  keys: "keys must be the number of nodes in all the chains.",
  buckets: "buckets must be the number of buckets, empty ones included.",
  loadFactor: "loadFactor must be keys divided by buckets, not rounded.",
  longestChain: "longestChain must be the number of nodes in the longest chain.",
};

function compare(info, expected) {
  for (const [field, headline] of Object.entries(MEANINGS)) {
    if (info?.[field] === expected[field]) continue;
    fail(headline, `expected ${field} ${expected[field]}, got ${brief(info?.[field])}`);
  }
}

task("2.6", "measureChains", () => {
  property(
    "reports on chains of any lengths, and changes nothing",
    fc.array(fc.nat(6), { minLength: 1, maxLength: 12 }),
    (t, lengths) => {
      const buckets = t.run`const buckets = chainsOfLength(${lengths})`;
      t.watch({
        check() {
          const now = buckets.map((head) => walkChain(head).nodes.length);
          if (now.join() === lengths.join()) return;
          const detail = `expected lengths ${brief(lengths)}, got ${brief(now)}`;
          fail("measureChains must change nothing.", detail);
        },
        views: () => [bucketsView("buckets", buckets, () => ({ text: "node" }))],
      });
      const keys = lengths.reduce((sum, length) => sum + length);
      compare(t.run`measureChains(buckets)`, {
        keys,
        buckets: lengths.length,
        loadFactor: keys / lengths.length,
        longestChain: Math.max(...lengths),
      });
    },
    { pinned: [[0], [1], [2, 1], [1, 2], [0, 1, 0], [1, 3, 0, 2], [9, 10], [300]] },
  );

  example("info() reports on the table's own buckets", (t) => {
    planted(t, chainedRig, FOUR_BUCKETS, entriesFor("abe"));
    compare(t.run`map.info()`, { keys: 3, buckets: 4, loadFactor: 0.75, longestChain: 2 });
  });

  example("each call measures afresh, and gives an object of its own", (t) => {
    t.run`const buckets = chainsOfLength([2, 1])`;
    t.run`const first = measureChains(buckets)`;
    t.run`buckets[0].next = null`;
    compare(t.run`measureChains(buckets)`, { keys: 2, buckets: 2, loadFactor: 1, longestChain: 1 });
    t.expect`first.keys`.toBe(3, "The second call changed the object that the first call gave.");
  });

  // A worker thread has stack for about 500,000 arguments, so fewer would let a spread through.
  large("600,000 buckets, or as many nodes, are not too many", (t) => {
    t.run`const buckets = chainsOfLength([...new Array(599_999).fill(1), 3001])`;
    const expected = { keys: 603_000, buckets: 600_000, loadFactor: 1.005, longestChain: 3001 };
    compare(t.run`measureChains(buckets)`, expected);
  });
});
