import fc from "fast-check";
import { comparesHashesFirst } from "../harness/hash-costs.ts";
import { suite } from "../harness/suite.ts";
import { behavesLikeMap } from "../harness/table-suite.ts";
import {
  HUGE_RUN,
  IMPORTS,
  keepsToRun,
  limitHashing,
  longRun,
  ODD_KEYS,
  ONE_HASH,
  planted,
  RUNS_WITH_TOMBSTONES,
  requireKeys,
  someKey,
  someKeysAndTombstones,
} from "./support/cases.ts";
import { BURYING, probingRig, SHIFTING } from "./support/rig.ts";
import { SizedSlots } from "./support/sized-slots.ts";

const { task, example, property, large } = suite(IMPORTS);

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
  example("NaN is a new key each time, and stays one through a rebuild", (t) => {
    t.run`const map = new ProbingMap({ hash: () => 1 })`;
    t.run`map.set(NaN, 1).set(NaN, 2).rebuild(16)`;
    t.expect`map.size`.toBe(2, "Keys are compared with ===, and NaN === NaN is false.");
  });
  example("six keys fit", (t) => sets(t, FULL.slice(0, 5), "b6"));
  example("the seventh doubles the table", (t) => sets(t, FULL, "b14"));
  example("an overwrite never rebuilds", (t) => sets(t, FULL, "a3"));
  example("tombstones count towards the load", (t) => sets(t, fullWithTombstones(5), "b6"));
  example("four keys do not double it", (t) => sets(t, fullWithTombstones(3), "b6"));
  example("five keys do", (t) => sets(t, fullWithTombstones(2), "b6"));
  example("a tombstone's slot adds no load", (t) => sets(t, fullWithTombstones(1), "b0"));

  example("keys that look like nothing", (t) => {
    const table = planted(t, [], ONE_HASH, probingRig);
    for (const value of [1, 2]) for (const key of ODD_KEYS) table.set(key, value);
  });

  for (const items of [
    ["a1", "b9"],
    ["†1", "a1", "b9", "†6"],
  ]) {
    for (const key of ["b9", "c17"]) {
      const name = `${key} among ${items.join(" ")}`;
      example(`${name}: keeps to one run`, (t) => {
        keepsToRun(t, "A set that does not rebuild", 1, aboutToSet(t, items, key));
      });

      example(`${name}: hashes once`, (t) => {
        limitHashing(t, 1, "set", aboutToSet(t, items, key));
      });

      example(`${name}: compares hashes before keys`, (t) => {
        comparesHashesFirst(t, key, aboutToSet(t, items, key), "slot");
      });
    }
  }

  for (const tombstones of [0, 5]) {
    example(`a set that rebuilds ${tombstones} tombstones away still hashes once`, (t) => {
      limitHashing(t, 1, "set", aboutToSet(t, fullWithTombstones(tombstones), "b6"));
    });
  }

  example("the table doubles at each size in turn", (t) => {
    new SizedSlots(t, "{ hash: steadyHash }").fill(200);
  });

  for (const keys of [16, 17, 1]) {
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
    {
      pinned: RUNS_WITH_TOMBSTONES.map((items) => ({ items, steps: [items[3], "e6", "f7"] })),
      runs: 15,
    },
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

  large("a run of 1,500 keys", (t) => {
    const table = longRun(t, { ...HUGE_RUN, slots: 4096 });
    table.set("k1499", 9);
    table.set("a", 9);
    t.expect`map.rebuilds`.toBe(0, "A long run is no reason to rebuild. Only the load factor is.");
  });

  large("300 keys with one hash", (t) => {
    t.run`const map = new ProbingMap({ hash: () => 1 })`;
    t.run`for (let key = 0; key < 300; key++) map.set(key, 1)`;
    t.expect`map.slotCount`.toBe(
      512,
      "A long run is no reason to rebuild. Only the load factor is.",
    );
  });

  large("the 98,305th key doubles the table", (t) => {
    const headline = "At every size, the table must double just when the load factor passes 0.75.";
    t.run`const map = new ProbingMap({ hash: (key) => 3 * key })`;
    t.run`for (let key = 0; key < 98304; key++) map.set(key, key + 1)`;
    t.expect`map.slotCount`.toBe(131072, headline);
    t.run`map.set(98304, 98305)`;
    t.expect`map.slotCount`.toBe(262144, headline);
    t.expect`map.rebuilds`.toBe(15, headline);
    requireKeys(t, 0, 98305, "set must keep every key, however many there are.");
  });
});
