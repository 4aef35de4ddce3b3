import fc from "fast-check";
import { budget } from "../harness/failure.ts";
import { comparesHashesFirst } from "../harness/hash-costs.ts";
import { oneOf } from "../harness/keys.ts";
import { raw } from "../harness/steps.ts";
import { suite } from "../harness/suite.ts";
import { ModelledTable } from "../harness/table-model.ts";
import { behavesLikeMap } from "../harness/table-suite.ts";
import {
  aboutToRemove,
  HUGE_RUN,
  IMPORTS,
  keepsToRun,
  limitHashing,
  longRun,
  ODD_KEYS,
  planted,
  RUNS_WITH_TOMBSTONES,
  requireKeys,
  someKey,
  someKeysAndTombstones,
} from "./support/cases.ts";
import { BURYING, probingRig, SHIFTING } from "./support/rig.ts";
import { SizedSlots } from "./support/sized-slots.ts";

const { task, example, property, large } = suite(IMPORTS);

const MIXED = {
  shift: "{ hash: steadyHash }",
  tombstone: '{ hash: steadyHash, deletion: "tombstone" }',
};
/** As many keys as 32 slots hold, so that the first tombstones take the table to its limit. */
const CHURNED_KEYS = 24;
const CHURN_TURNS = 200;
const SLOTS_PER_KEY = 4;
const SLOTS_PER_TURN = 30;

task("11.7", "delete", () => {
  for (const [way, options] of Object.entries({ shift: SHIFTING, tombstone: BURYING })) {
    const deletes = (items, key) => (t) => new SizedSlots(t, options, items).delete(key);
    example(`${way}: a key that is there`, deletes(["a1", "b1"], "a1"));
    example(`${way}: a key that is not`, deletes(["a1"], "b1"));
    example(`${way}: a key in slot 0`, deletes(["a0", "b1"], "a0"));
    example(`${way}: 8 slots never halve`, deletes(["a1"], "a1"));

    example(`${way}: a miss in an empty table`, deletes([], "a1"));

    example(`${way}: keys that look like nothing`, (t) => {
      const table = planted(t, ODD_KEYS, options.replace("numberIn", "() => 1"), probingRig);
      for (const key of ODD_KEYS) table.delete(key);
      table.delete(undefined);
    });

    example(`${way}: a key with a negative hash`, (t) => {
      t.run`const map = new ProbingMap(${raw(options)})`;
      t.run`plant(map, ["a-3"])`;
      const headline = "delete missed a key whose hash is negative. Slots keep hashOf(key).";
      t.expect`map.delete("a-3")`.toBe(true, headline);
    });

    for (const key of ["b9", "c17"]) {
      const aboutToDelete = (t) => {
        aboutToRemove(t, ["a1", "b9"], key, options);
        return `map.delete("${key}")`;
      };
      example(`${way}: deleting ${key} keeps to one run`, (t) => {
        keepsToRun(t, "A delete that does not rebuild", 1, aboutToDelete(t));
      });
      example(`${way}: deleting ${key} hashes once`, (t) => {
        limitHashing(t, 1, "delete", aboutToDelete(t));
      });
    }

    example(`${way}: a miss compares hashes before keys`, (t) => {
      planted(t, ["a1", "b9"], options);
      comparesHashesFirst(t, "c17", 'map.delete("c17")', "slot");
    });

    for (const items of [["a1"], ["a1", "b1"]]) {
      example(`${way}: a table with ${items.length} in 64 slots halves only once`, (t) => {
        const table = new SizedSlots(t, options, items);
        t.run`map.rebuild(64)`;
        table.delete("a1");
      });
    }

    example(`${way}: a delete that halves still hashes once`, (t) => {
      const { model } = planted(t, ["a1", "b1"], options);
      t.run`map.rebuild(16)`;
      model.delete("a1");
      limitHashing(t, 1, "delete", 'map.delete("a1")');
    });

    example(`${way}: a miss never halves`, (t) => {
      const table = new SizedSlots(t, options);
      t.run`map.rebuild(16)`;
      table.delete("a1");
    });
  }

  example("a hit compares hashes before keys", (t) => {
    aboutToRemove(t, ["a1", "b9"], "b9", BURYING);
    comparesHashesFirst(t, "b9", 'map.delete("b9")', "slot");
  });

  property(
    "a delete among tombstones changes one slot, and a miss changes none",
    fc.record({ items: someKeysAndTombstones, steps: fc.array(someKey, { maxLength: 4 }) }),
    (t, { items, steps }) => {
      const table = new SizedSlots(t, BURYING, items);
      for (const key of steps) table.delete(key);
    },
    {
      pinned: RUNS_WITH_TOMBSTONES.slice(-12).map((items) => ({ items, steps: ["e6", items[3]] })),
      runs: 5,
    },
  );

  property(
    "halves just when keys alone fall below an eighth",
    fc.record({ options: oneOf(Object.values(MIXED)), keys: fc.nat(60) }),
    (t, { options, keys }) => {
      const table = new SizedSlots(t, options);
      table.fill(keys);
      table.drain(keys);
    },
    { pinned: Object.values(MIXED).map((options) => ({ options, keys: 50 })), runs: 4 },
  );

  behavesLikeMap({ property }, probingRig, ["set", "get", "has", "delete", "entries"], 30);

  for (const [way, options] of Object.entries(MIXED)) {
    example(`${way}: churn leaves the table small and quick`, (t) => {
      const { model } = new ModelledTable(t, probingRig, options);
      t.loop(CHURNED_KEYS, (index) => {
        model.set(`k${index}`, 1);
        t.run`map.set("k" + i, 1)`;
      });
      t.run`const turn = (i) => map.delete("k" + i) && map.set("k" + (i + ${CHURNED_KEYS}), 1)`;
      let touched = 0;
      t.loop(CHURN_TURNS, (index) => {
        model.delete(`k${index}`);
        model.set(`k${index + CHURNED_KEYS}`, 1);
        touched += t.run`slotsTouched(map, () => turn(i))`;
        const grows = `The table keeps growing, though it never holds over ${CHURNED_KEYS} keys.`;
        budget(grows, "slots", t.scope.map.slotCount, SLOTS_PER_KEY * CHURNED_KEYS);
      });
      const slow = "Deletes and sets touch too many slots under churn.";
      budget(slow, `slots touched in ${CHURN_TURNS} turns`, touched, SLOTS_PER_TURN * CHURN_TURNS);
    });
  }

  for (const way of Object.keys(MIXED)) {
    large(`${way}: a run of 1,500 keys`, (t) => {
      const table = longRun(t, { ...HUGE_RUN, slots: 4096 }, way);
      table.delete("k1499");
      table.delete("k0");
      const headline = "delete must bury or shift as this.deletion says, however long the run.";
      t.expect`map.tombstones`.toBe(way === "shift" ? 0 : 2, headline);
    });

    large(`${way}: 131,072 slots halve, and halve again`, (t) => {
      const headline = "At every size, the table must halve just when keys fill under an eighth.";
      t.run`const map = new ProbingMap({ hash: (key) => 7 * key, deletion: ${way} })`;
      t.run`map.slots = emptySlots(131072)`;
      t.run`plant(map, Array.from({ length: 90000 }, (_, key) => key))`;
      t.run`for (let key = 16384; key < 90000; key++) map.delete(key)`;
      t.expect`map.slotCount`.toBe(131072, headline);
      t.expect`map.rebuilds`.toBe(0, headline);
      t.run`map.delete(0)`;
      t.expect`map.slotCount`.toBe(65536, headline);
      requireKeys(t, 1, 16384, "delete must keep every other key, however many there are.");
      t.run`for (let key = 1; key < 16384; key++) map.delete(key)`;
      t.expect`map.slotCount`.toBe(8, headline);
    });
  }
});
