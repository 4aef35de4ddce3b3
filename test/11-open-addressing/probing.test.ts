import fc from "fast-check";
import { numberIn } from "../05-progressive-rehash/support/nodes.ts";
import { budget, fail } from "../harness/failure.ts";
import { comparesHashesFirst } from "../harness/hash-costs.ts";
import { oneOf, VALUES } from "../harness/keys.ts";
import { suite } from "../harness/suite.ts";
import {
  EVERY_RUN,
  HUGE_RUN,
  IMPORTS,
  keepsToRun,
  limitHashing,
  longRun,
  ODD_KEYS,
  ONE_HASH,
  planted,
  probesNeeded,
  RUNS_WITH_TOMBSTONES,
  requireKeys,
  slotOf,
  someKey,
  someKeysAndTombstones,
} from "./support/cases.ts";
import { firstSlot } from "./support/rig.ts";

const { task, example, property, large } = suite(IMPORTS);

const tablesAndKeys = fc.record({ steps: someKeysAndTombstones, key: someKey });
const HITS_AND_MISSES = RUNS_WITH_TOMBSTONES.flatMap((steps) =>
  [steps[3], "e6"].map((key) => ({ steps, key })),
);

function layout(map) {
  return [...map.slots.hashes, ...map.slots.keys].join();
}

function neverRebuilds(t, name) {
  const { rebuilds, slotCount } = t.scope.map;
  if (rebuilds !== 0 || slotCount !== 8) fail(`${name} must not rebuild the table.`);
}

function finds(t, items, key) {
  planted(t, items);
  const { map } = t.scope;
  const [slot, before] = [slotOf(map, key), layout(map)];
  const headline =
    slot === -1
      ? "find must give -1 for a key that is not there."
      : "find must give the slot that holds the key.";
  t.expect`map.find(${key}, ${numberIn(key)})`.toBe(slot, headline);
  if (layout(map) !== before) fail("find must change nothing.");
}

task("11.1", "find", () => {
  example("a key in its home", (t) => finds(t, ["a1"], "a1"));
  example("an empty table", (t) => finds(t, [], "a1"));
  example("a key in slot 0, with the hash 0", (t) => finds(t, ["a0"], "a0"));
  example("a hash that is larger than the table", (t) => finds(t, ["a9"], "a9"));
  example("a key past another with the same hash", (t) => finds(t, ["a1", "b1"], "b1"));
  example("a key past one from another home", (t) => finds(t, ["a1", "b2", "c1"], "c1"));

  example("a search goes round the end", (t) => {
    planted(t, ["a7", "b7"]);
    keepsToRun(t, "find", 7, 'map.find("b7", 7)');
  });

  example("a key past the end", (t) => finds(t, ["a7", "b7"], "b7"));
  example("a miss past the end", (t) => finds(t, ["a7", "b7"], "c7"));
  example("a key past a tombstone", (t) => finds(t, ["†1", "b1"], "b1"));
  example("a key past the hash 0", (t) => finds(t, ["a0", "b8"], "b8"));
  example("a key far from its home", (t) => {
    finds(t, ["a5", "b5", "†5", "†5", "c5", "d5", "e5"], "e5");
  });

  example("a long run in a larger table", (t) => {
    longRun(t);
    t.expect`map.find("k39", 50)`.toBe(25, "find must follow a run of any length, at any size.");
  });

  example("1 and '1' are different keys", (t) => {
    planted(t, [1], ONE_HASH);
    t.expect`map.find("1", 1)`.toBe(-1, "Keys must be compared with ===, not ==.");
  });

  example("0 and -0 are one key", (t) => {
    planted(t, [0], ONE_HASH);
    t.expect`map.find(-0, 1)`.toBe(1, "Keys must be compared with ===, and 0 === -0.");
  });

  example("keys and values that look like nothing", (t) => {
    const { model } = planted(t, ODD_KEYS, ONE_HASH);
    model.set(null, undefined);
    t.run`map.slots.values[2] = undefined`;
    const headline = "Only hashes says whether a slot is free. A key or a value can be anything.";
    for (const [index, key] of ODD_KEYS.entries()) {
      t.expect`map.find(${key}, 1)`.toBe(index + 1, headline);
    }
  });

  example("a free slot does not hold the key undefined", (t) => {
    planted(t, ["†1"], '{ hash: () => 1, deletion: "tombstone" }');
    t.expect`map.find(undefined, 1)`.toBe(-1, "A free slot has no key, not even undefined.");
  });

  example("two objects that look alike are different keys", (t) => {
    planted(t, [], ONE_HASH);
    t.watch({});
    t.run`plant(map, [{}, NaN])`;
    t.expect`map.find({}, 1)`.toBe(-1, "Keys must be compared with ===, not by their contents.");
    t.expect`map.find(NaN, 1)`.toBe(-1, "Keys must be compared with ===, and NaN !== NaN.");
  });

  example("hashes nothing", (t) => {
    planted(t, ["a1", "b9"]);
    limitHashing(t, 0, "find", 'map.find("b9", 9)');
  });

  example("compares hashes before keys", (t) => {
    planted(t, ["a1", "b9"]);
    comparesHashesFirst(t, "b9", 'map.find("b9", 9)', "slot");
  });

  property(
    "gives the key's slot, or -1",
    tablesAndKeys,
    (t, { steps, key }) => {
      finds(t, steps, key);
    },
    { pinned: HITS_AND_MISSES, runs: 30 },
  );

  property(
    "probes no further than it must",
    tablesAndKeys,
    (t, { steps, key }) => {
      planted(t, steps);
      const needed = probesNeeded(t.scope.map, key);
      const touched = t.run`slotsTouched(map, () => map.find(${key}, ${numberIn(key)}))`;
      const headline = "find must start at the key's home, and stop at the key or an empty slot.";
      budget(headline, "slots touched", touched, needed);
    },
    {
      pinned: [
        ...["a3", "b3", "c3", "c6"].map((key) => ({ steps: ["a3", "†3", "b3"], key })),
        ...HITS_AND_MISSES.slice(-12),
      ],
      runs: 30,
    },
  );

  large("a run of 1,500 keys in 131,072 slots", (t) => {
    longRun(t, HUGE_RUN);
    const headline = "find must follow a run of any length, at any size.";
    for (const key of ["k0", "k1499"]) {
      t.expect`map.find(${key}, ${HUGE_RUN.hash})`.toBe(slotOf(t.scope.map, key), headline);
    }
  });
});

function places(t, items, key, value: unknown = 9) {
  const others = items.filter((item) => item !== key);
  const { model } = planted(t, others);
  const { map } = t.scope;
  const free = firstSlot(map, numberIn(key), (hash) => hash < 0);
  model.set(key, value);
  t.run`map.place(${key}, ${value}, ${numberIn(key)})`;
  neverRebuilds(t, "place");
  if (slotOf(map, key) !== free) {
    const headline =
      "place must take the first slot from the home on that is empty or a tombstone.";
    fail(headline, `expected slot ${free}, got slot ${slotOf(map, key)}`);
  }
}

task("11.2", "place", () => {
  example("a key goes to its home", (t) => places(t, [], "a1"));
  example("the slot keeps the hash, and not the home", (t) => places(t, [], "a9"));
  example("a key goes past one in its way", (t) => places(t, ["a1"], "b1"));
  example("a key goes past two", (t) => places(t, ["a1", "b2"], "c1"));
  example("a key goes past the hash 0", (t) => places(t, ["a0"], "b0"));

  example("a key goes round the end, and keeps to its run", (t) => {
    planted(t, ["a7"]).model.set("b7", 9);
    keepsToRun(t, "place", 7, 'map.place("b7", 9, 7)');
  });

  example("a long run in a larger table", (t) => {
    longRun(t).model.set("a", 9);
    t.run`map.place("a", 9, 50)`;
  });

  example("keys and values that look like nothing", (t) => {
    const { model } = planted(t, [], ONE_HASH);
    for (const key of ODD_KEYS) {
      model.set(key, undefined);
      t.run`map.place(${key}, undefined, 1)`;
    }
  });

  example("a tombstone in another run is not looked for", (t) => {
    planted(t, ["a1", "†5"]).model.set("b1", 9);
    keepsToRun(t, "place", 1, 'map.place("b1", 9, 1)');
  });

  example("a key takes a tombstone's slot", (t) => places(t, ["†1"], "a1"));
  example("the first of two tombstones", (t) => places(t, ["a1", "†1", "†1"], "b1"));
  example("a tombstone elsewhere stays", (t) => places(t, ["†1"], "a4"));
  example("never rebuilds", (t) => places(t, ["a1", "a2", "a3", "a4", "a5", "a6"], "b1"));

  example("hashes nothing", (t) => {
    planted(t, ["a1"]).model.set("b1", 9);
    limitHashing(t, 0, "place", 'map.place("b1", 9, 1)');
  });

  property(
    "takes the first free slot",
    fc.record({ steps: someKeysAndTombstones, key: someKey, value: oneOf(VALUES) }),
    (t, { steps, key, value }) => places(t, steps, key, value),
    {
      pinned: [
        ...VALUES.map((value) => ({ steps: [], key: "a1", value })),
        ...RUNS_WITH_TOMBSTONES.map((steps) => ({ steps, key: "e7", value: 9 })),
      ],
      runs: 30,
    },
  );

  large("a run of 1,500 keys in 131,072 slots", (t) => {
    longRun(t, HUGE_RUN).model.set("a", 9);
    t.run`map.place("a", 9, ${HUGE_RUN.hash})`;
  });
});

function rebuilds(t, items, sizes) {
  planted(t, items);
  const { map } = t.scope;
  for (const [before, size] of sizes.entries()) {
    t.run`map.rebuild(${size})`;
    if (map.slotCount !== size) {
      fail("rebuild must give the size it is asked for.", `expected ${size}, got ${map.slotCount}`);
    }
    if (map.tombstones !== 0) {
      fail("A rebuild must leave no tombstones.", `expected 0, got ${map.tombstones}`);
    }
    if (map.rebuilds !== before + 1) {
      fail("rebuild must add one to rebuilds.", `expected ${before + 1}, got ${map.rebuilds}`);
    }
  }
}

task("11.3", "rebuild", () => {
  example("an empty table", (t) => rebuilds(t, [], [16]));
  example("a key gets a new home", (t) => rebuilds(t, ["a9"], [16]));
  example("the first slot and the last", (t) => rebuilds(t, ["a0", "b7"], [16]));
  example("keys that still collide", (t) => rebuilds(t, ["a7", "b7"], [16]));
  example("keys that collide only when it shrinks", (t) => rebuilds(t, ["a7", "b15"], [32, 8]));
  example("the same size, with no tombstones", (t) => rebuilds(t, ["†1", "b1"], [8]));
  example("does as it is told, whatever the load", (t) => {
    rebuilds(t, ["a1", "a2", "a3", "a4", "a5", "a6", "a7"], [8]);
  });

  example("keeps keys and values that look like nothing", (t) => {
    const { model } = planted(t, ["", 0, undefined], ONE_HASH);
    model.set("", undefined);
    t.run`map.slots.values[1] = undefined`;
    t.run`map.rebuild(16)`;
  });

  example("hashes nothing, whether it grows, stays or shrinks", (t) => {
    planted(t, ["a1", "†1", "b1", "c0"]);
    for (const size of [8, 16, 8]) limitHashing(t, 0, "rebuild", `map.rebuild(${size})`);
  });

  example("two tables share no arrays", (t) => {
    planted(t, ["a1"]);
    t.run`const other = new ProbingMap({ hash: numberIn })`;
    t.run`plant(other, ["b2"])`;
    for (const size of [8, 16, 8]) {
      t.run`map.rebuild(${size})`;
      t.run`other.rebuild(${size})`;
      t.expect`[...other]`.toBe([["b2", 1]], "Each table must have arrays of its own.");
    }
  });

  property(
    "keeps every key, at any size",
    fc.record({
      steps: someKeysAndTombstones,
      sizes: fc.array(oneOf([8, 16, 32, 64]), { minLength: 1, maxLength: 3 }),
    }),
    (t, { steps, sizes }) => rebuilds(t, steps, sizes),
    {
      pinned: [
        ...RUNS_WITH_TOMBSTONES.map((steps) => ({ steps, sizes: [8] })),
        ...EVERY_RUN.slice(0, 24).map((steps) => ({ steps, sizes: [16, 8] })),
        { steps: ["a-1", "†-1", "b-1", "c23"], sizes: [64, 8, 8] },
      ],
      runs: 20,
    },
  );

  large("a run of 1,500 keys", (t) => {
    longRun(t, { ...HUGE_RUN, slots: 2048 });
    t.run`map.rebuild(4096)`;
  });

  large("140,000 keys", (t) => {
    t.run`const map = new ProbingMap({ hash: (key) => 3 * key })`;
    t.run`map.slots = emptySlots(262144)`;
    t.run`plant(map, Array.from({ length: 140000 }, (_, key) => key))`;
    t.run`map.rebuild(524288)`;
    t.expect`map.slotCount`.toBe(524288, "rebuild must give the size it is asked for.");
    requireKeys(t, 0, 140000, "rebuild must keep every key, however many there are.");
  });
});
