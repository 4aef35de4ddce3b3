import fc from "fast-check";
import { comparesHashesFirst } from "../harness/hash-costs.ts";
import { suite } from "../harness/suite.ts";
import { behavesLikeMap } from "../harness/table-suite.ts";
import {
  IMPORTS,
  keepsToRun,
  limitHashing,
  planted,
  someKey,
  someKeysAndTombstones,
} from "./support/cases.ts";
import { BURYING, probingRig, SHIFTING } from "./support/rig.ts";
import { SizedSlots } from "./support/sized-slots.ts";

const { task, example, property } = suite(IMPORTS);

const FULL = ["a0", "a1", "a2", "a3", "a4", "a5"];

/** Six slots in use, of which the first `count` hold tombstones. */
function fullWithTombstones(count) {
  return FULL.map((key, slot) => (slot < count ? `†${slot}` : key));
}

function sets(t, items, key) {
  const hasTombstones = items.some((item) => item.startsWith("†"));
  new SizedSlots(t, hasTombstones ? BURYING : SHIFTING, items).set(key);
}

/** Plants `items`, and gives the source of a call that sets `key`. */
function aboutToSet(t, items, key) {
  planted(t, items).model.set(key, 9);
  return `map.set("${key}", 9)`;
}

task("11.4", "set", () => {
  example("a new key", (t) => sets(t, [], "a1"));
  example("a key with a negative hash", (t) => sets(t, [], "a-3"));
  example("an overwrite", (t) => sets(t, ["a1"], "a1"));
  example("an overwrite in slot 0", (t) => sets(t, ["a0"], "a0"));
  example("an overwrite past a tombstone", (t) => sets(t, ["†1", "b1"], "b1"));
  example("a new key takes a tombstone's slot", (t) => sets(t, ["†1"], "a1"));
  example("six keys fit", (t) => sets(t, FULL.slice(0, 5), "b6"));
  example("the seventh doubles the table", (t) => sets(t, FULL, "b14"));
  example("an overwrite never rebuilds", (t) => sets(t, FULL, "a3"));
  example("tombstones count towards the load", (t) => sets(t, fullWithTombstones(5), "b6"));
  example("four keys do not double it", (t) => sets(t, fullWithTombstones(3), "b6"));
  example("five keys do", (t) => sets(t, fullWithTombstones(2), "b6"));
  example("a tombstone's slot adds no load", (t) => sets(t, fullWithTombstones(1), "b0"));

  for (const [kind, key] of Object.entries({ overwrite: "b9", "new key": "c17" })) {
    example(`${kind}: keeps to one run`, (t) => {
      keepsToRun(t, "A set that does not rebuild", 1, aboutToSet(t, ["a1", "b9"], key));
    });

    example(`${kind}: hashes once`, (t) => {
      limitHashing(t, 1, "set", aboutToSet(t, ["a1", "b9"], key));
    });

    example(`${kind}: compares hashes before keys`, (t) => {
      comparesHashesFirst(t, key, aboutToSet(t, ["a1", "b9"], key), "slot");
    });
  }

  example("a set that rebuilds still hashes once", (t) => {
    limitHashing(t, 1, "set", aboutToSet(t, FULL, "b6"));
  });

  example("the table doubles at each size in turn", (t) => {
    new SizedSlots(t, "{ hash: steadyHash }").fill(200);
  });

  for (const keys of [16, 17]) {
    example(`32 slots are rebuilt with ${keys} keys`, (t) => {
      const table = new SizedSlots(t, BURYING);
      t.run`map.rebuild(32)`;
      t.run`for (let n = 0; n < ${25 - keys}; n++) plant(map, ["†" + (31 - n)])`;
      table.fill(keys);
    });
  }

  property(
    "rebuilds just when it should, and to the right size",
    fc.record({ items: someKeysAndTombstones, steps: fc.array(someKey, { maxLength: 12 }) }),
    (t, { items, steps }) => {
      const table = new SizedSlots(t, BURYING, items);
      for (const key of steps) table.set(key);
    },
    { runs: 30 },
  );

  behavesLikeMap({ property }, probingRig, ["set", "get", "has", "entries"], 30);

  example("a table made with no arguments works", (t) => {
    t.run`const map = new ProbingMap()`;
    t.run`for (const key of "abcdefg") map.set(key, 1)`;
    t.expect`[..."abcdefg"].filter((key) => !map.has(key))`.toBe(
      [],
      "A key was lost under the default hash.",
    );
  });
});
