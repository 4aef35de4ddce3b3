import fc from "fast-check";
import {
  deleteCases,
  entriesFor,
  longChain,
  planted,
  touchesOneChain,
  WHOLE_CHAIN,
} from "../02-chaining/support/chain-cases.ts";
import { anyKeyCases } from "../harness/any-key-cases.ts";
import { budget } from "../harness/failure.ts";
import { comparesHashesFirst, hashesAtMost } from "../harness/hash-costs.ts";
import { oneOf } from "../harness/keys.ts";
import { raw } from "../harness/steps.ts";
import { suite } from "../harness/suite.ts";
import { ModelledTable } from "../harness/table-model.ts";
import { behavesLikeMap } from "../harness/table-suite.ts";
import { copiesNoNode, IMPORTS } from "./support/cost-limits.ts";
import { anyLoadRig, BY_HAND, resizingRig, SAME_HASH, WELL_MIXED } from "./support/rig.ts";
import { SHRINK, SizedChains } from "./support/sized-chains.ts";

const { task, example, large, property } = suite(IMPORTS);

const HASH_ONCE = "delete must hash its key once, and no other key.";
const WOBBLES = 4;

/** Plants `letters` in `buckets` buckets, and gives the source of a call that deletes `key`. */
function aboutToDelete(t, letters, key, buckets = 4) {
  const { model } = planted(t, resizingRig, BY_HAND, entriesFor(letters));
  if (buckets !== 4) t.run`map.resize(${buckets})`;
  model.delete(key);
  return `map.delete("${key}")`;
}

/** Fills a table, deletes its first keys, and then adds and removes two others again and again. */
function wobble(t, filled, drained) {
  const { model } = new ModelledTable(t, resizingRig, WELL_MIXED);
  const { map } = t.scope;
  t.loop(filled, (index) => {
    model.set(`k${index}`, index);
    t.run`map.set("k" + i, i)`;
  });
  t.loop(drained, (index) => {
    model.delete(`k${index}`);
    t.run`map.delete("k" + i)`;
  });
  let { length } = map.buckets;
  let resizes = 0;
  const countResize = () => {
    if (map.buckets.length !== length) resizes++;
    length = map.buckets.length;
  };
  t.loop(WOBBLES, () => {
    for (const key of "xy") {
      t.run`map.set(${key}, 1)`;
      countResize();
    }
    for (const key of "xy") {
      t.run`map.delete(${key})`;
      countResize();
    }
  });
  const headline = "The table thrashes: two keys that come and go make it resize over and over.";
  budget(headline, "resizes in the last loop", resizes, 1);
}

task("4.5", "delete", () => {
  deleteCases({ example }, { rig: resizingRig, oneChain: SAME_HASH });

  example("does not thrash where it grows", (t) => wobble(t, 11, 0));

  example("does not thrash where it shrinks", (t) => wobble(t, 13, 10));

  example("a table with four buckets does not resize as it empties", (t) => {
    t.run`${raw(aboutToDelete(t, "a", "a"))}`;
    t.expect`map.resizes`.toBe(0, "A table that is down to MIN_BUCKETS must not call resize.");
  });

  // With 16 buckets, a and q share a chain, so one of these is a head and the other a tail.
  for (const key of "aq") {
    example(`unlinking ${key} from a chain of two can shrink the table`, (t) => {
      t.run`${raw(aboutToDelete(t, "aq", key, 16))}`;
    });
  }

  property(
    "halves just when losing a key takes the load below 0.125",
    fc.record({
      steps: fc.array(fc.tuple(oneOf(["fill", "drain"]), fc.nat(60)), { maxLength: 4 }),
    }),
    (t, { steps }) => {
      const table = new SizedChains(t);
      for (const [verb, count] of steps) table[verb](count);
    },
    {
      pinned: [4, 7, 13, 200].map((count) => ({
        steps: ["fill", "drain", "drain", "fill"].map((verb) => [verb, count]),
      })),
      runs: 15,
    },
  );

  behavesLikeMap({ property }, resizingRig, ["set", "get", "has", "delete", "entries"]);

  // With four buckets, a, e and i share bucket 1 under three different hashes.
  for (const [kind, key] of Object.entries({ head: "e", tail: "a", miss: "i", "no chain": "c" })) {
    example(`${kind}: touches one chain`, (t) => {
      touchesOneChain(t, "A delete that does not resize", aboutToDelete(t, "abe", key));
    });

    example(`${kind}: hashes once`, (t) => {
      hashesAtMost(t, 1, HASH_ONCE, aboutToDelete(t, "abe", key));
    });

    example(`${kind}: compares hashes before keys`, (t) => {
      comparesHashesFirst(t, key, aboutToDelete(t, "abe", key));
    });
  }

  // With four buckets, a delete need never work out the load.
  example("a delete that checks the load touches one chain", (t) => {
    touchesOneChain(t, "A delete that does not resize", aboutToDelete(t, "abe", "a", 8));
  });

  example("a delete that shrinks the table still hashes once", (t) => {
    hashesAtMost(t, 1, HASH_ONCE, aboutToDelete(t, "ai", "i", 16));
  });

  example("a delete that shrinks the table copies no node", (t) => {
    copiesNoNode(t, aboutToDelete(t, "ai", "i", 16));
  });

  anyKeyCases({ example }, "delete", resizingRig, SAME_HASH, `new ResizingMap(${BY_HAND})`);

  example("a miss does not resize even a table that is too empty", (t) => {
    const table = planted(t, anyLoadRig, BY_HAND, entriesFor("a"));
    t.run`map.resize(16)`;
    for (const key of "bq") table.delete(key);
    t.expect`map.buckets.length`.toBe(16, "A delete that misses must change nothing.");
  });

  large("deletes from the far end of a chain of 3,000 nodes", (t) => {
    longChain(t, { rig: anyLoadRig, oneChain: SAME_HASH });
    t.expect`[map.delete(1), map.has(1), map.has(0)]`.toBe([true, false, true], WHOLE_CHAIN);
  });

  large("a large table halves at the same load as a small one", (t) => {
    t.run`const map = new ResizingMap({ hash: (key) => key * 5 })`;
    t.run`for (let key = 0; key < 100_000; key++) map.set(key, 1)`;
    t.run`for (let key = 2 ** 15; key < 100_000; key++) map.delete(key)`;
    t.expect`map.buckets.length`.toBe(2 ** 18, SHRINK);
    t.run`map.delete(0)`;
    t.expect`map.buckets.length`.toBe(2 ** 17, SHRINK);
    t.run`for (let key = 1; key < 2 ** 15; key++) map.delete(key)`;
    t.expect`[map.size, map.buckets.length]`.toBe([0, 4], SHRINK);
  });
});
