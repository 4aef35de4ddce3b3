import fc from "fast-check";
import { OffHeapMap } from "#work/12-off-heap/off-heap-map.ts";
import { lengthOf, numberIn } from "../05-progressive-rehash/support/nodes.ts";
import {
  keepsScanGuarantee,
  survivesChangingLoops,
} from "../05-progressive-rehash/support/scan-suite.ts";
import { budget, fail } from "../harness/failure.ts";
import { oneOf } from "../harness/keys.ts";
import { countLooks } from "../harness/looks.ts";
import { steadyHash } from "../harness/random.ts";
import { raw } from "../harness/steps.ts";
import { suite } from "../harness/suite.ts";
import { ModelledTable } from "../harness/table-model.ts";
import { behavesLikeMap } from "../harness/table-suite.ts";
import { countStringsBuilt, limitLooks } from "./support/cost-limits.ts";
import { declareMap, expectNoChange, nodeFor, PLANTING } from "./support/hand-built-map.ts";
import { addressText, FIELD, NULL } from "./support/layout.ts";
import { pagesOf } from "./support/page-rig.ts";
import { COLLIDING, checkedEntries, MIXED, offHeapRig, TINY } from "./support/rig.ts";
import { AWKWARD_TEXTS, anyText } from "./support/strings.ts";

const { task, example, large, property } = suite({
  ...{ OffHeapMap, numberIn, lengthOf, steadyHash },
  ...PLANTING,
});

const FULL = /^ArenaFullError/;
const ONE_PAGE = "{ hash: numberIn, offsetBits: 4, maxPages: 1 }";
const NUMBERED = "{ hash: numberIn, offsetBits: 8 }";

function checkedFind(t, key) {
  const { map } = t.scope;
  const node = nodeFor(map, key);
  const expected = node === NULL ? NULL : node - FIELD.next;
  const step = () => t.run`map.find(${key}, ${numberIn(key) | 0})`;
  const found = expectNoChange(t, "find must change nothing, and take no rehash step.", step);
  if (found === expected) return;
  const headline =
    node === NULL
      ? "find must give NULL for a key that is not there."
      : found === node
        ? "find must give the address of the entry, and not of its node."
        : "find must give the entry that holds this very key.";
  const [wanted, got] = [expected, found].map((address) => addressText(map.arena, address));
  fail(headline, `expected ${wanted}, got ${got}`);
}

/** A table whose only page is full, with the keys k0, k1 and k2. */
function fullTable(t) {
  const table = new ModelledTable(t, offHeapRig, ONE_PAGE);
  for (const key of ["k0", "k1", "k2"]) table.set(key, "1");
  return table;
}

/** Pages of 256 bytes, and 40 keys. The steps that follow must end with `model` made true. */
function fortyKeys(t) {
  const { model } = new ModelledTable(t, offHeapRig, MIXED);
  for (let index = 0; index < 40; index++) model.set(`k${index}`, "value");
  t.run`for (let i = 0; i < 40; i++) map.set("k" + i, "value")`;
  return model;
}

function limitPages(t, headline, limit) {
  budget(headline, "pages", pagesOf(t.scope.map.arena).length, limit);
}

task("12.8", "find, store and discard", () => {
  example("find gives the entry, or NULL", (t) => {
    declareMap(t, { buckets: 4, keys: ["a1", "a5", "b5"] });
    for (const key of ["a1", "a5", "b5", "c5", "a2"]) checkedFind(t, key);
  });

  example("find looks in the home chain, in either table", (t) => {
    declareMap(t, { buckets: 4, keys: ["a5", "a6", "a-1"], rehash: { into: 8, moved: 2 } });
    for (const key of ["a5", "a6", "a-1"]) checkedFind(t, key);
  });

  example("find compares the hashes first, and builds no string", (t) => {
    declareMap(t, { buckets: 4, keys: ["a1", "a5"] });
    const taps = pagesOf(t.scope.map.arena).map((page) => [page, "bytes"]);
    const read = countLooks(t, taps, () => checkedFind(t, "a9"));
    budget("Read a key only if its node has the hash that you want.", "bytes read", read, 0);
    const built = countStringsBuilt(t, () => checkedFind(t, "a5"));
    budget("Compare keys with hasKey, which builds no string.", "strings built", built, 0);
  });

  example("an overwrite in the same size class stays in its block", (t) => {
    const table = new ModelledTable(t, offHeapRig, TINY);
    table.set("k1", "1");
    const before = nodeFor(t.scope.map, "k1");
    table.set("k1", "22");
    if (nodeFor(t.scope.map, "k1") !== before) {
      fail("If replaceValue can keep the block, the entry must not move.", "k1 has moved");
    }
  });

  example("an overwrite in another size class frees the old block", (t) => {
    const table = new ModelledTable(t, offHeapRig, TINY);
    for (const value of ["1", "a longer one", "1"]) table.set("k1", value);
  });

  example("so does one in a block that is a page of its own", (t) => {
    const table = new ModelledTable(t, offHeapRig, TINY);
    for (const length of [400, 300, 160, 400]) table.set("k1", "x".repeat(length));
  });

  example("a delete frees the block, even one that is a page of its own", (t) => {
    const table = new ModelledTable(t, offHeapRig, TINY);
    for (const value of ["1", "x".repeat(30)]) {
      table.set("k1", value);
      table.delete("k1");
    }
  });

  example("a full table refuses a new key, and takes it after a delete", (t) => {
    const table = fullTable(t);
    t.expect`map.set("k3", "1")`.toThrow(FULL, "With no page left, set must throw.");
    table.set("k2", "22");
    table.delete("k1");
    table.set("k3", "1");
  });

  const overwrites = { longer: ["1", "a longer one"], shorter: ["value", "1"], wide: ["1", "€€"] };
  for (const [kind, [value, other]] of Object.entries(overwrites)) {
    example(`a full table keeps the old value if a ${kind} one needs another block`, (t) => {
      const table = new ModelledTable(t, offHeapRig, ONE_PAGE);
      for (const key of ["k0", "k1"]) table.set(key, value);
      // In a loop the invariants wait, so that this can say why the key has gone.
      t.loop(1, () => {
        t.expect`map.set("k1", ${other})`.toThrow(FULL, "With no page left, set must throw.");
        if (nodeFor(t.scope.map, "k1") !== NULL) return;
        const headline = "When the arena is full, the key must keep its old value.";
        fail(headline, 'it threw ArenaFullError, but had freed "k1" already');
      });
      table.set("k1", value.toUpperCase());
    });
  }

  example("store and discard take no rehash step of their own", (t) => {
    declareMap(t, { buckets: 4, keys: ["a1", "a2", "a3"], rehash: { into: 8, moved: 0 } });
    const calls = ['store("b1", 1, "v")', 'store("a2", 2, "w")', 'store("a2", 2, "a longer one")'];
    for (const call of [...calls, 'discard(map.find("a3", 3))']) {
      t.run`map.${raw(call)}`;
      const { old, rehashIndex } = t.scope.map.table;
      if (old !== null && rehashIndex === 0) continue;
      fail(
        "store and discard must take no rehash step: `begin` does that.",
        "the rehash has moved on",
      );
    }
  });

  example("two tables have nothing in common", (t) => {
    const table = new ModelledTable(t, offHeapRig, TINY);
    t.run`const other = new OffHeapMap(${raw(TINY)}).set("k0", "0").set("k1", "other")`;
    table.set("k1", "1");
    t.expect`other.get("k1")`.toBe("other", "One table must not disturb another.");
    table.get("k1");
  });

  example("a key is not found in a block that another key has taken over", (t) => {
    const table = new ModelledTable(t, offHeapRig, COLLIDING);
    table.set("k1", "1");
    table.get("k1");
    table.delete("k1");
    table.get("k1");
    table.set("k2", "2");
    table.get("k1");
  });

  behavesLikeMap({ property }, offHeapRig, ["set", "get", "has", "delete", "entries"], 5);

  property(
    "any string is a key, and any string is a value",
    fc.record({ steps: fc.array(fc.tuple(anyText, anyText), { maxLength: 8 }) }),
    (t, { steps }) => {
      const table = new ModelledTable(t, offHeapRig, COLLIDING);
      for (const [key, value] of steps) table.set(key, value);
      for (const [key] of steps) table.get(key);
    },
    {
      runs: 5,
      pinned: [
        { steps: AWKWARD_TEXTS.map((text, index) => [text, AWKWARD_TEXTS.at(-1 - index)]) },
        { steps: [["€".repeat(100), "x".repeat(5001)]] },
        { steps: ["a", "b"].map((last) => ["x".repeat(300) + last, last]) },
      ],
    },
  );

  example("the defaults work: large pages, and the keyed hash", (t) => {
    const table = new ModelledTable(t, offHeapRig, "");
    for (const key of ["a", "€", "a"]) table.set(key, key);
    table.delete("€");
  });

  example("no operation walks the table", (t) => {
    declareMap(t, { buckets: 256, keys: 128 });
    const headline = "An operation must look only at its own chain.";
    limitLooks(t, headline, () => t.run`map.get("k255")`);
    limitLooks(t, headline, () => t.run`map.set("k127", "a longer one")`);
    limitLooks(t, headline, () => t.run`map.set("k254", "v")`);
    limitLooks(t, headline, () => t.run`map.delete("k126")`);
  });

  example("memory stays level while keys come and go", (t) => {
    const model = fortyKeys(t);
    const pages = pagesOf(t.scope.map.arena).length;
    model.clear();
    for (let index = 300; index < 340; index++) model.set(`k${index}`, "value");
    t.run`for (let i = 0; i < 300; i++) map.set("k" + (i + 40), "value").delete("k" + i)`;
    limitPages(t, "Freed blocks must be used again.", pages + 2);
  });

  example("memory stays level while values grow and shrink", (t) => {
    fortyKeys(t);
    const pages = pagesOf(t.scope.map.arena).length;
    const sizes = t.run`const values = ["x".repeat(20), "x".repeat(40), "x".repeat(80), "value"]`;
    t.run`for (const value of values) for (let i = 0; i < 40; i++) map.set("k" + i, value)`;
    const headline = "Each size class that the values leave may keep one spare page.";
    limitPages(t, headline, pages + sizes.length);
  });

  example("a mass delete gives the pages back", (t) => {
    fortyKeys(t).clear();
    t.run`for (let i = 0; i < 40; i++) map.delete("k" + i)`;
    limitPages(t, "An empty table may keep one spare page for each size class.", 2);
  });

  // Larger pages are fewer, and so quicker to check.
  const spread = { ...offHeapRig, options: oneOf([NUMBERED, MIXED]), pinnedOptions: [NUMBERED] };
  // `scan` and `entries` are given, so a few random stories after the pinned ones are enough.
  const briefly = (name, inputs, body, { pinned }) =>
    property(name, inputs, body, { pinned, runs: 2 });
  keepsScanGuarantee({ example, property: briefly }, spread);
  survivesChangingLoops({ example, property: briefly }, spread);

  large("a key is found at the end of a long chain", (t) => {
    declareMap(t, { buckets: 1, keys: 1000 });
    t.expect`map.find("k999", 999) !== 0`.toBe(true, "find must search the whole chain.");
  });

  large("a table holds many keys, and values that are larger than a page", (t) => {
    const count = 15_000;
    const map = t.run`const map = new OffHeapMap({ hash: steadyHash })`;
    t.run`const keys = Array.from({ length: ${count} }, (_, i) => "k" + i)`;
    t.run`for (const key of keys) map.set(key, "").set(key, key)`;
    const wrong = t.expect`keys.find((key) => map.get(key) !== key)`;
    wrong.toBe(undefined, "Each key must keep its value, in a table of any size.");
    t.run`const long = "€".repeat(140000)`;
    t.expect`map.set("k1", long).get("k1") === long`.toBe(true, "A value may be of any length.");
    t.run`for (const key of keys) map.delete(key)`;
    checkedEntries(map);
    t.expect`map.size`.toBe(0, "delete must take each key out, in a table of any size.");
  });
});
