import fc from "fast-check";
import { budget, fail } from "../harness/failure.ts";
import { comparesHashesFirst } from "../harness/hash-costs.ts";
import { oneOf } from "../harness/keys.ts";
import { raw } from "../harness/steps.ts";
import { suite } from "../harness/suite.ts";
import { ModelledTable } from "../harness/table-model.ts";
import { behavesLikeMap } from "../harness/table-suite.ts";
import {
  IMPORTS,
  keepsToRun,
  limitHashing,
  longRun,
  planted,
  slotOf,
  someKeys,
  someKeysAndTombstones,
} from "./support/cases.ts";
import { BURYING, probingRig, SHIFTING, TOMBSTONE } from "./support/rig.ts";
import { SizedSlots } from "./support/sized-slots.ts";
import { isTombstone } from "./support/slot-access.ts";

const { task, example, property } = suite(IMPORTS);

const MIXED = {
  shift: "{ hash: steadyHash }",
  tombstone: '{ hash: steadyHash, deletion: "tombstone" }',
};
/** As many keys as 32 slots hold, so that the first tombstones take the table to its limit. */
const CHURNED_KEYS = 24;
const CHURN_TURNS = 200;
const SLOTS_PER_KEY = 4;
const SLOTS_PER_TURN = 30;

/** Plants `items`, and gives the slot of `key`, which the model no longer has. */
function aboutToRemove(t, items, key, options) {
  planted(t, items, options).model.delete(key);
  return slotOf(t.scope.map, key);
}

/** A property over planted tables, and one of the keys in each. */
function forAnyKey(name, tables, body) {
  property(name, fc.record({ steps: tables, pick: fc.nat(5) }), (t, { steps, pick }) => {
    const keys = steps.filter((item) => !isTombstone(item));
    if (keys.length === 0) body(t, [...steps.slice(1), "a1"], "a1");
    else body(t, steps, keys[pick % keys.length]);
  });
}

function buries(t, items, key) {
  const slot = aboutToRemove(t, items, key, BURYING);
  const { map } = t.scope;
  const expected = [...map.slots.hashes].with(slot, TOMBSTONE);
  t.run`map.bury(${slot})`;
  const wrong = expected.findIndex((hash, index) => map.slots.hashes[index] !== hash);
  if (wrong === slot) fail("bury must leave a tombstone.", `expected one in slot ${slot}`);
  if (wrong !== -1) fail("bury must change no other slot.", `slot ${wrong} has changed`);
}

task("11.5", "bury", () => {
  example("the next key can still be found", (t) => buries(t, ["a1", "b1"], "a1"));
  example("the last key of a run", (t) => buries(t, ["a1", "b1"], "b1"));
  example("the only key", (t) => buries(t, ["a0"], "a0"));
  example("a second tombstone", (t) => buries(t, ["†7", "a7"], "a7"));

  example("keeps to one run", (t) => {
    keepsToRun(t, "bury", aboutToRemove(t, ["a1"], "a1", BURYING), "map.bury(1)");
  });

  example("hashes nothing", (t) => {
    aboutToRemove(t, ["a1"], "a1", BURYING);
    limitHashing(t, 0, "bury", "map.bury(1)");
  });

  forAnyKey("changes one slot to a tombstone", someKeysAndTombstones, buries);
});

function shifts(t, items, key = items[0]) {
  t.run`map.shiftBack(${aboutToRemove(t, items, key, SHIFTING)})`;
  if (t.scope.map.rebuilds !== 0) fail("shiftBack must not rebuild the table.");
}

function shiftsWithinRun(t, items, key = items[0]) {
  const slot = aboutToRemove(t, items, key, SHIFTING);
  keepsToRun(t, "shiftBack", slot, `map.shiftBack(${slot})`);
}

task("11.6", "shiftBack", () => {
  example("the only key", (t) => shifts(t, ["a1"]));
  example("the next key moves into its home", (t) => shifts(t, ["a1", "b1"]));
  example("a key in its home stays", (t) => shifts(t, ["a1", "b2"]));
  example("the gap moves on", (t) => shifts(t, ["a1", "b1", "c2"]));
  example("a key jumps over one that stays", (t) => shifts(t, ["a1", "b2", "c1"]));
  example("a key away from home may have to stay", (t) => shifts(t, ["a1", "b2", "c2"]));
  example("a key moves nearer to its home", (t) => shifts(t, ["a1", "b1", "c1"], "b1"));
  example("a hash is not a home", (t) => shifts(t, ["a1", "b9", "c11"]));
  example("the hash 0 is a key's", (t) => shifts(t, ["a0", "b0"]));
  example("goes round the end", (t) => shiftsWithinRun(t, ["a6", "b6", "c6"]));
  example("a key moves back round the end", (t) => shifts(t, ["a7", "b7"]));
  example("a key in slot 0 stays in its home", (t) => shifts(t, ["a7", "b0"]));
  example("a key that came round the end stays", (t) => shifts(t, ["a6", "b7", "c7"]));
  example("a key that came round the end moves", (t) => shifts(t, ["a7", "b7", "c7"], "b7"));
  example("a long run", (t) => shifts(t, ["a5", "b6", "c7", "d0", "e1", "f2", "g5"]));
  example("stops at the end of the run", (t) => shiftsWithinRun(t, ["a1", "b1", "c4", "d4"]));

  example("moves keys and values that look like nothing", (t) => {
    const { model } = planted(t, ["a", "", 0, undefined], "{ hash: () => 1 }");
    model.set("", undefined);
    t.run`map.slots.values[2] = undefined`;
    model.delete("a");
    t.run`map.shiftBack(1)`;
  });

  example("a long run in a larger table", (t) => {
    longRun(t).model.delete("k0");
    t.run`map.shiftBack(50)`;
  });

  example("homes that differ only in a larger table", (t) => {
    const { model } = planted(t, ["a15", "b15", "c7", "d16", "e31"]);
    t.run`map.rebuild(16)`;
    for (const key of ["a15", "e31", "b15"]) {
      model.delete(key);
      t.run`map.shiftBack(${slotOf(t.scope.map, key)})`;
    }
  });

  example("hashes nothing", (t) => {
    aboutToRemove(t, ["a1", "b1"], "a1", SHIFTING);
    limitHashing(t, 0, "shiftBack", "map.shiftBack(1)");
  });

  forAnyKey("leaves every other key where a search finds it", someKeys, shifts);
  forAnyKey("keeps to one run", someKeys, shiftsWithinRun);
});

task("11.7", "delete", () => {
  for (const [way, options] of Object.entries({ shift: SHIFTING, tombstone: BURYING })) {
    const deletes = (items, key) => (t) => new SizedSlots(t, options, items).delete(key);
    example(`${way}: a key that is there`, deletes(["a1", "b1"], "a1"));
    example(`${way}: a key that is not`, deletes(["a1"], "b1"));
    example(`${way}: a key in slot 0`, deletes(["a0", "b1"], "a0"));
    example(`${way}: 8 slots never halve`, deletes(["a1"], "a1"));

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

    example(`${way}: a miss never halves`, (t) => {
      const table = new SizedSlots(t, options);
      t.run`map.rebuild(16)`;
      table.delete("a1");
    });
  }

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
});
