import fc from "fast-check";
import { ChainedMap } from "#work/02-chaining/chained-map.ts";
import { sumOfCodes } from "#work/02-chaining/hash.ts";
import { anyKeyCases } from "../harness/any-key-cases.ts";
import { literal } from "../harness/literal.ts";
import { suite } from "../harness/suite.ts";
import { behavesLikeMap } from "../harness/table-suite.ts";
import { bucketsTouched, emptyBuckets, plant } from "./support/bucket-access.ts";
import {
  changesNothing,
  deleteCases,
  emptiedAfterSet,
  entriesFor,
  findCases,
  longChain,
  planted,
  setCases,
  someEntries,
  touchesOneChain,
  WHOLE_CHAIN,
} from "./support/chain-cases.ts";
import { chainedRig, FOUR_BUCKETS, NEGATIVE_HASH, ONE_CHAIN } from "./support/rig.ts";

const { task, example, large, property } = suite({
  ChainedMap,
  sumOfCodes,
  plant,
  emptyBuckets,
  bucketsTouched,
});

const ANOTHER = `new ChainedMap(${FOUR_BUCKETS})`;
const subject = { rig: chainedRig, oneChain: ONE_CHAIN };

/** Runs a cost gate on each kind of key. The table has e and a in bucket 1, and b in bucket 2. */
function forEachKindOfKey(gate) {
  const kinds = [
    ["a key at the head of its chain", "e"],
    ["a key further down its chain", "a"],
    ["a missing key whose bucket is in use", "f"],
    ["a missing key whose bucket is empty", "c"],
  ];
  for (const [kind, key] of kinds) {
    example(`touches one chain for ${kind}`, (t) => {
      gate(t, planted(t, chainedRig, FOUR_BUCKETS, entriesFor("abe")).model, key);
    });
  }
  example("touches one chain under a negative hash", (t) => {
    gate(t, planted(t, chainedRig, NEGATIVE_HASH, entriesFor("ab")).model, "a");
  });
}

task("2.2", "find", () => {
  findCases({ example, large, property }, subject, (key) => `map.find(${literal(key)})`);

  forEachKindOfKey((t, _, key) => touchesOneChain(t, "find", `map.find("${key}")`));
});

task("2.3", "set", () => {
  setCases({ example }, subject);

  behavesLikeMap({ property }, chainedRig, ["set", "get", "has"]);

  forEachKindOfKey((t, model, key) => {
    model.set(key, 2);
    touchesOneChain(t, "set", `map.set("${key}", 2)`);
  });

  anyKeyCases({ example }, "set", chainedRig, ONE_CHAIN, ANOTHER);

  large("overwrites and adds in a chain of 3,000 nodes", (t) => {
    longChain(t, subject);
    t.run`map.set(0, "x").set("new", "y")`;
    t.expect`[map.size, map.get(0), map.get(1), map.get("new")]`.toBe(
      [3001, "x", 1, "y"],
      WHOLE_CHAIN,
    );
  });
});

task("2.4", "delete", () => {
  deleteCases({ example }, subject);

  behavesLikeMap({ property }, chainedRig, ["set", "get", "has", "delete"]);

  forEachKindOfKey((t, model, key) => {
    model.delete(key);
    touchesOneChain(t, "delete", `map.delete("${key}")`);
  });

  anyKeyCases({ example }, "delete", chainedRig, ONE_CHAIN, ANOTHER);

  large("deletes from the far end of a chain of 3,000 nodes", (t) => {
    longChain(t, subject);
    t.expect`[map.delete(1), map.has(1), map.has(0)]`.toBe([true, false, true], WHOLE_CHAIN);
  });
});

task("2.5", "entries", () => {
  property(
    "gives every node of every chain, and changes nothing",
    fc.record({ options: chainedRig.options, steps: someEntries }),
    (t, { options, steps }) => {
      const table = planted(t, chainedRig, options, steps);
      changesNothing(t, "A loop", () => table.entries());
    },
    {
      // These keys fill no bucket, the first, the last, one chain, and all four.
      pinned: ["", "d", "c", "aei", "abcd"].map((letters) => ({
        options: FOUR_BUCKETS,
        steps: entriesFor(letters),
      })),
      runs: 20,
    },
  );

  example("a loop inside a loop does not disturb it", (t) => {
    planted(t, chainedRig, FOUR_BUCKETS, entriesFor("abe"));
    t.run`let pairs = 0`;
    t.run`for (const outer of map) for (const inner of map) pairs++`;
    t.expect`pairs`.toBe(9, "Each loop must keep its own place, in local variables.");
  });

  example("a loop reads the buckets and nothing else", (t) => {
    emptiedAfterSet(t, subject).entries();
  });

  behavesLikeMap({ property }, chainedRig, ["set", "delete", "entries"]);

  anyKeyCases({ example }, "entries", chainedRig, FOUR_BUCKETS, ANOTHER);

  large("loops over 600,000 buckets, with a long chain and a long gap", (t) => {
    t.run`const map = new ChainedMap({ buckets: 600_000, hash: (key) => key })`;
    t.run`for (let key = 0; key < 100_000; key++) plant(map, key, 1)`;
    t.run`for (let n = 1; n <= 3000; n++) plant(map, n * 600_000 - 1, 1)`;
    t.expect`[...map].length`.toBe(103_000, "A loop must give each entry exactly once.");
  });
});
