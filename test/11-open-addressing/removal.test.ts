import fc from "fast-check";
import { fail } from "../harness/failure.ts";
import { suite } from "../harness/suite.ts";
import {
  aboutToRemove,
  EVERY_RUN,
  HUGE_HOME,
  HUGE_RUN,
  IMPORTS,
  keepsToRun,
  limitHashing,
  longRun,
  planted,
  RUNS_WITH_TOMBSTONES,
  slotOf,
  someKeys,
  someKeysAndTombstones,
} from "./support/cases.ts";
import { BURYING, SHIFTING, TOMBSTONE } from "./support/rig.ts";
import { isTombstone } from "./support/slot-access.ts";

const { task, example, property, large } = suite(IMPORTS);

/** A property over planted tables, and one of the keys in each. */
function forAnyKey(name, tables, body, runs) {
  const pinned = runs.flatMap((steps) => [0, 1].map((pick) => ({ steps, pick })));
  property(
    name,
    fc.record({ steps: tables, pick: fc.nat(5) }),
    (t, { steps, pick }) => {
      const keys = steps.filter((item) => !isTombstone(item));
      if (keys.length === 0) body(t, [...steps.slice(1), "a1"], "a1");
      else body(t, steps, keys[pick % keys.length]);
    },
    { pinned, runs: 30 },
  );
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

  example("keys and values that look like nothing", (t) => {
    const { model } = planted(t, [undefined, 0, "a"], '{ hash: () => 1, deletion: "tombstone" }');
    model.set("a", undefined);
    t.run`map.slots.values[3] = undefined`;
    for (const [index, key] of [...model.keys()].entries()) {
      model.delete(key);
      t.run`map.bury(${index + 1})`;
    }
  });

  example("keeps to one run", (t) => {
    keepsToRun(t, "bury", aboutToRemove(t, ["a1"], "a1", BURYING), "map.bury(1)");
  });

  example("hashes nothing", (t) => {
    aboutToRemove(t, ["a1"], "a1", BURYING);
    limitHashing(t, 0, "bury", "map.bury(1)");
  });

  forAnyKey("changes one slot to a tombstone", someKeysAndTombstones, buries, RUNS_WITH_TOMBSTONES);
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
    for (const key of [undefined, "", 0]) {
      model.delete(key);
      t.run`map.shiftBack(${t.scope.map.slots.keys.indexOf(key, 1)})`;
    }
  });

  example("a long run in a larger table", (t) => {
    longRun(t).model.delete("k0");
    t.run`map.shiftBack(50)`;
  });

  example("a key jumps over many that stay", (t) => {
    const { model } = planted(t, []);
    t.run`map.slots = emptySlots(512)`;
    t.loop(300, (index) => {
      model.set(`k${index}`, index + 1);
      t.run`plant(map, ["k" + i])`;
    });
    model.set("a0", 301);
    t.run`plant(map, ["a0"])`;
    model.delete("k0");
    t.run`map.shiftBack(0)`;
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
    aboutToRemove(t, ["a7", "b0", "c7"], "a7", SHIFTING);
    limitHashing(t, 0, "shiftBack", "map.shiftBack(7)");
  });

  forAnyKey("leaves every other key where a search finds it", someKeys, shifts, EVERY_RUN);
  forAnyKey("keeps to one run", someKeys, shiftsWithinRun, EVERY_RUN.slice(0, 6));

  large("a run of 1,500 keys in 131,072 slots", (t) => {
    longRun(t, HUGE_RUN).model.delete("k0");
    t.run`map.shiftBack(${HUGE_HOME})`;
    t.expect`map.rebuilds`.toBe(0, "shiftBack must not rebuild the table, however long the run.");
  });
});
