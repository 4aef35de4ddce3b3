import fc from "fast-check";
import {
  entriesFor,
  longChain,
  planted,
  setCases,
  touchesOneChain,
  WHOLE_CHAIN,
} from "../02-chaining/support/chain-cases.ts";
import { anyKeyCases } from "../harness/any-key-cases.ts";
import { budget } from "../harness/failure.ts";
import { comparesHashesFirst, hashesAtMost } from "../harness/hash-costs.ts";
import { suite } from "../harness/suite.ts";
import { ModelledTable } from "../harness/table-model.ts";
import { behavesLikeMap } from "../harness/table-suite.ts";
import { copiesNoNode, IMPORTS } from "./support/cost-limits.ts";
import { MoveCounter } from "./support/node-access.ts";
import { anyLoadRig, BY_HAND, resizingRig, SAME_HASH, WELL_MIXED } from "./support/rig.ts";
import { GROW, SizedChains } from "./support/sized-chains.ts";

const { task, example, large, property } = suite(IMPORTS);

const MOVES_PER_INSERT = 3;
/** The last of these inserts doubles the table, which is when the average is at its worst. */
const INSERTS = 385;
const HASH_ONCE = "set must hash its key once, and no other key.";

/** Plants `letters`, and gives the source of a call that sets `key`. */
function aboutToSet(t, letters, key) {
  planted(t, resizingRig, BY_HAND, entriesFor(letters)).model.set(key, 2);
  return `map.set("${key}", 2)`;
}

task("4.4", "set", () => {
  example("a new node keeps its key's whole hash", (t) => {
    new ModelledTable(t, resizingRig, BY_HAND).set("a", 1);
  });

  setCases({ example }, { rig: resizingRig, oneChain: SAME_HASH });

  example("the fourth key doubles the table, and lands in its new bucket", (t) => {
    planted(t, resizingRig, BY_HAND, entriesFor("abc")).set("e", 1);
  });

  example("inserts move at most three nodes each, on average", (t) => {
    const { model } = new ModelledTable(t, resizingRig, WELL_MIXED);
    const { map } = t.scope;
    const counter = new MoveCounter();
    let moves = 0;
    t.loop(INSERTS, (index) => {
      const key = `k${index}`;
      model.set(key, index);
      t.run`map.set("k" + i, i)`;
      moves += counter.take();
      const headline = "The table moves its nodes too often. Resize only to double it.";
      budget(headline, `moves in ${index + 1} inserts`, moves, MOVES_PER_INSERT * (index + 1));
      const node = map.find(key, map.hash(key));
      if (node !== null) counter.watch(node);
    });
  });

  property(
    "doubles just when a new key takes the load above 0.75",
    fc.record({ steps: fc.array(fc.nat(60), { maxLength: 3 }) }),
    (t, { steps }) => {
      const table = new SizedChains(t);
      for (const count of steps) table.fill(count);
    },
    { pinned: [{ steps: [3, 3, 6, 6, 12, 12] }, { steps: [INSERTS] }], runs: 15 },
  );

  behavesLikeMap({ property }, resizingRig, ["set", "get", "has"]);

  // With four buckets, a, e and i share bucket 1 under three different hashes.
  for (const [kind, key] of Object.entries({ overwrite: "a", "new key": "i", "new chain": "c" })) {
    example(`${kind}: touches one chain`, (t) => {
      touchesOneChain(t, "A set that does not resize", aboutToSet(t, "ae", key));
    });

    example(`${kind}: hashes once`, (t) => {
      hashesAtMost(t, 1, HASH_ONCE, aboutToSet(t, "ae", key));
    });

    example(`${kind}: compares hashes before keys`, (t) => {
      comparesHashesFirst(t, key, aboutToSet(t, "ae", key));
    });
  }

  example("a set that grows the table still hashes once", (t) => {
    hashesAtMost(t, 1, HASH_ONCE, aboutToSet(t, "abc", "e"));
  });

  example("a set that grows the table copies no node", (t) => {
    copiesNoNode(t, aboutToSet(t, "abc", "e"));
  });

  example("a table made with no arguments works", (t) => {
    t.run`const map = new ResizingMap()`;
    t.run`for (const key of "abcd") map.set(key, 1)`;
    t.expect`[...map.keys()]`.toHold([..."abcd"], "A key was lost under the default hash.");
    t.expect`map.get("d")`.toBe(1, "A key was lost under the default hash.");
  });

  anyKeyCases({ example }, "set", resizingRig, SAME_HASH, `new ResizingMap(${BY_HAND})`);

  example("the limit follows the buckets, whoever resized them", (t) => {
    const table = planted(t, anyLoadRig, BY_HAND, []);
    t.run`map.resize(8)`;
    for (const key of "abcdefg") {
      table.set(key, 1);
      t.expect`map.buckets.length`.toBe(key === "g" ? 16 : 8, GROW);
    }
  });

  example("an overwrite does not resize even a table that is too full", (t) => {
    planted(t, anyLoadRig, BY_HAND, entriesFor("abcd")).set("a", 2);
    t.expect`map.resizes`.toBe(0, "An overwrite never resizes.");
  });

  large("overwrites at the far end of a chain of 3,000 nodes", (t) => {
    longChain(t, { rig: anyLoadRig, oneChain: SAME_HASH });
    t.expect`map.set(0, "x").size`.toBe(3000, WHOLE_CHAIN);
  });

  large("a large table doubles at the same load as a small one", (t) => {
    t.run`const map = new ResizingMap({ hash: (key) => key * 5 })`;
    t.run`for (let key = 0; key < 0.75 * 2 ** 18; key++) map.set(key, 1)`;
    t.expect`map.buckets.length`.toBe(2 ** 18, GROW);
    t.expect`map.set(-1, 1).buckets.length`.toBe(2 ** 19, GROW);
    t.expect`[map.has(-1), map.has(196_607), map.size]`.toBe(
      [true, true, 196_609],
      "A key was lost.",
    );
  });
});
