import fc from "fast-check";
import { ArrayMap } from "#work/01-array-map/array-map.ts";
import { anyKeyCases } from "../harness/any-key-cases.ts";
import { AWKWARD_KEYS, anyKey, LOOKALIKES, oneOf, VALUES } from "../harness/keys.ts";
import { suite } from "../harness/suite.ts";
import { ModelledTable } from "../harness/table-model.ts";
import { behavesLikeMap } from "../harness/table-suite.ts";
import { arrayRig } from "./support/rig.ts";

const { task, example, large, property } = suite({ ArrayMap });

/** A table whose pairs the test puts in place, so that it needs no `set`. */
function planted(t, entries) {
  const table = new ModelledTable(t, arrayRig, null);
  for (const [key, value] of entries) {
    table.model.set(key, value);
    t.run`map.pairs.push(${{ key, value }})`;
  }
  return table;
}

const LOST = "A large table must work as a small one does.";

function crowded(t) {
  t.run`const map = new ArrayMap()`;
  t.run`for (let key = 0; key < 600_000; key++) map.pairs.push({ key, value: key })`;
}

const lookalikes = LOOKALIKES.flatMap((pair) => [pair, pair.toReversed()]).flatMap(
  ([one, other]) => [
    { steps: [[one, 1]], key: other },
    {
      steps: [
        [one, 1],
        [other, 2],
      ],
      key: other,
    },
  ],
);
const someEntries = fc.uniqueArray(fc.tuple(anyKey, oneOf(VALUES)), {
  selector: ([key]) => key,
});
const lookups = fc.record({ steps: someEntries, key: anyKey });

task("1.1", "indexOf", () => {
  example("an empty list has no key", (t) => {
    planted(t, []);
    t.expect`map.indexOf("a")`.toBe(-1, "indexOf must give -1 for a key that is not there.");
  });

  example("1 and '1' are different keys", (t) => {
    planted(t, [[1, "number"]]);
    t.expect`map.indexOf("1")`.toBe(-1, "Keys must be compared with ===, not ==.");
  });

  example("0 and -0 are one key", (t) => {
    planted(t, [[0, "zero"]]);
    t.expect`map.indexOf(-0)`.toBe(0, "Keys must be compared with ===, and 0 === -0.");
  });

  const three = ["a", "b", "c"].map((key) => [key, 1]);
  property(
    "gives the position of the key, or -1",
    lookups,
    (t, { steps: entries, key }) => {
      planted(t, entries);
      const position = entries.findIndex(([other]) => other === key);
      const headline =
        position === -1
          ? "indexOf must give -1 for a key that is not there."
          : "indexOf must give the position of the key's pair.";
      t.expect`map.indexOf(${key})`.toBe(position, headline);
    },
    {
      pinned: [
        ...["a", "b", "c", "d", ...AWKWARD_KEYS].map((key) => ({ steps: three, key })),
        ...AWKWARD_KEYS.map((key) => ({ steps: [[key, undefined]], key })),
        { steps: [["a", ""]], key: "" },
        ...lookalikes,
      ],
    },
  );

  example("the answer comes from pairs as it is now", (t) => {
    planted(t, three);
    t.run`[map.indexOf("a"), map.indexOf("c")]`;
    t.run`map.pairs.reverse()`;
    t.expect`[map.indexOf("c"), map.indexOf("a")]`.toBe([0, 2], "indexOf must not remember.");
  });

  large("searches 600,000 pairs", (t) => {
    crowded(t);
    t.expect`[0, 300_001, 599_999, -5].map((key) => map.indexOf(key))`.toBe(
      [0, 300_001, 599_999, -1],
      LOST,
    );
  });
});

task("1.2", "get and has", () => {
  example("a stored key is found, and another is not", (t) => {
    const table = planted(t, [["a", 1]]);
    table.get("a");
    table.has("a");
    table.get("b");
    table.has("b");
  });

  property(
    "answer as Map does, and change nothing",
    lookups,
    (t, { steps: entries, key }) => {
      const table = planted(t, entries);
      table.get(key);
      table.has(key);
    },
    {
      pinned: [
        ...VALUES.map((value) => ({
          steps: [
            ["a", 1],
            ["b", value],
          ],
          key: "b",
        })),
        ...AWKWARD_KEYS.map((key) => ({ steps: [], key })),
        ...AWKWARD_KEYS.map((key) => ({ steps: [[key, 1]], key })),
        ...lookalikes,
      ],
    },
  );

  example("NaN is never found, since NaN === NaN is false", (t) => {
    t.run`const map = new ArrayMap()`;
    t.run`map.pairs.push({ key: NaN, value: 1 })`;
    t.expect`[map.has(NaN), map.get(NaN)]`.toBe(
      [false, undefined],
      "Keys must be compared with ===.",
    );
  });

  large("search 600,000 pairs", (t) => {
    crowded(t);
    t.expect`[map.get(0), map.get(599_999), map.has(0), map.has(599_999)]`.toBe(
      [0, 599_999, true, true],
      LOST,
    );
  });
});

task("1.3", "set", () => {
  example("a new key gets a pair", (t) => {
    new ModelledTable(t, arrayRig, null).set("a", 1);
  });

  example("setting a key again keeps one pair, with the new value", (t) => {
    const table = new ModelledTable(t, arrayRig, null);
    table.set("a", 1);
    table.set("a", 2);
  });

  behavesLikeMap({ property }, arrayRig, ["set", "get", "has"]);

  anyKeyCases({ example }, "set", arrayRig, null, "new ArrayMap()");

  large("overwrites and adds among 600,000 pairs", (t) => {
    crowded(t);
    t.run`map.set(0, "x").set(599_999, "y").set("new", "z")`;
    t.expect`[map.size, map.get(0), map.get(599_999), map.get("new")]`.toBe(
      [600_001, "x", "y", "z"],
      LOST,
    );
  });
});

task("1.4", "delete", () => {
  example("a deleted key is gone", (t) => {
    const table = new ModelledTable(t, arrayRig, null);
    table.set("a", 1);
    table.delete("a");
    table.delete("a");
  });

  behavesLikeMap({ property }, arrayRig, ["set", "get", "has", "delete"]);

  anyKeyCases({ example }, "delete", arrayRig, null, "new ArrayMap()");

  example("a miss changes nothing, not even the order", (t) => {
    planted(t, [
      ["b", 1],
      ["c", 1],
      ["a", 1],
    ]).delete("d");
    t.expect`map.pairs.map((pair) => pair.key)`.toBe(
      ["b", "c", "a"],
      "A miss must change nothing.",
    );
  });

  large("deletes among 600,000 pairs", (t) => {
    crowded(t);
    t.expect`[map.delete(1), map.delete(599_998), map.has(599_999)]`.toBe([true, true, true], LOST);
    t.expect`[map.size, map.has(1), map.has(599_998)]`.toBe([599_998, false, false], LOST);
  });
});

task("1.5", "entries", () => {
  example("a loop gives [key, value] for each key", (t) => {
    const table = new ModelledTable(t, arrayRig, null);
    table.set("a", 1);
    t.expect`[...map]`.toHold(
      [["a", 1]],
      "entries must yield each [key, value]. A loop never sees what a generator returns.",
    );
  });

  example("an empty table gives nothing", (t) => {
    new ModelledTable(t, arrayRig, null).entries();
  });

  example("one loop may run inside another", (t) => {
    const table = new ModelledTable(t, arrayRig, null);
    table.set("a", 1);
    table.set("b", 2);
    table.entries();
    t.run`const seen = []`;
    t.run`for (const [x] of map) for (const [y] of map) seen.push(x + y)`;
    t.expect`seen`.toHold(
      ["aa", "ab", "ba", "bb"],
      "One loop disturbed another. entries must change nothing, not even the order.",
    );
  });

  behavesLikeMap({ property }, arrayRig, ["set", "get", "has", "delete", "entries"]);

  anyKeyCases({ example }, "entries", arrayRig, null, "new ArrayMap()");

  example("a loop keeps the order of pairs", (t) => {
    planted(t, [
      ["b", 1],
      ["c", 1],
      ["a", 1],
    ]).entries();
    t.expect`map.pairs.map((pair) => pair.key)`.toBe(
      ["b", "c", "a"],
      "entries must change nothing, not even the order.",
    );
  });

  large("loops over 600,000 pairs", (t) => {
    crowded(t);
    t.run`let sum = 0`;
    t.run`for (const [key] of map) sum += key + 1`;
    t.expect`sum`.toBe((600_000 * 600_001) / 2, "A loop must give each entry exactly once.");
  });
});
