import fc from "fast-check";
import { ArrayMap } from "#work/01-array-map/array-map.ts";
import { AWKWARD_KEYS, anyKey, oneOf, VALUES } from "../harness/keys.ts";
import { suite } from "../harness/suite.ts";
import { ModelledTable } from "../harness/table-model.ts";
import { behavesLikeMap } from "../harness/table-suite.ts";
import { arrayRig } from "./support/rig.ts";

const { task, example, property } = suite({ ArrayMap });

/** A table whose pairs the test puts in place, so that it needs no `set`. */
function planted(t, entries) {
  const table = new ModelledTable(t, arrayRig, null);
  for (const [key, value] of entries) {
    table.model.set(key, value);
    t.run`map.pairs.push(${{ key, value }})`;
  }
  return table;
}

const someEntries = fc.uniqueArray(fc.tuple(anyKey, oneOf(VALUES)), { selector: ([key]) => key });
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
      ],
    },
  );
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
      ],
    },
  );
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

  example("1 and '1' are different keys", (t) => {
    const table = new ModelledTable(t, arrayRig, null);
    table.set(1, "number");
    table.set("1", "text");
    table.get(1);
  });

  behavesLikeMap({ property }, arrayRig, ["set", "get", "has"]);
});

task("1.4", "delete", () => {
  example("a deleted key is gone", (t) => {
    const table = new ModelledTable(t, arrayRig, null);
    table.set("a", 1);
    table.delete("a");
    table.delete("a");
  });

  example("1 and '1' are different keys", (t) => {
    const table = new ModelledTable(t, arrayRig, null);
    table.set(1, "number");
    table.delete("1");
  });

  behavesLikeMap({ property }, arrayRig, ["set", "get", "has", "delete"]);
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
});
