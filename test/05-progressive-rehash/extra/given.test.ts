import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { systemClock } from "#work/05-progressive-rehash/clock.ts";
import { isBehind, nextCursor, reverseBits } from "#work/05-progressive-rehash/cursor.ts";
import { Dict } from "#work/05-progressive-rehash/dict.ts";
import { Directory } from "#work/05-progressive-rehash/directory.ts";
import { IntrusiveTable } from "#work/05-progressive-rehash/intrusive-table.ts";
import { ProgressiveTable } from "#work/05-progressive-rehash/progressive-table.ts";
import { steadyHash } from "../../harness/random.ts";
import { node, numberIn, tableOf } from "../support/nodes.ts";

const word = fc.integer({ min: 0, max: 2 ** 32 - 1 });

function cursorsOf(bucketCount) {
  const cursors = [];
  let cursor = 0;
  do {
    cursors.push(cursor);
    cursor = nextCursor(cursor, bucketCount);
  } while (cursor !== 0);
  return cursors;
}

describe("cursors", () => {
  test("reverseBits writes the 32 binary digits backwards", () => {
    const digits = (value) => [...value.toString(2).padStart(32, "0")];
    fc.assert(
      fc.property(word, (value) => {
        expect(digits(reverseBits(value))).toEqual(digits(value).reverse());
      }),
    );
  });

  test("nextCursor counts in reverse-binary order, through every bucket", () => {
    expect(cursorsOf(1)).toEqual([0]);
    expect(cursorsOf(8)).toEqual([0, 4, 2, 6, 1, 5, 3, 7]);
    expect(new Set(cursorsOf(1024)).size).toBe(1024);
  });

  test("a hash is behind a cursor just if its bucket comes earlier", () => {
    const order = cursorsOf(64);
    fc.assert(
      fc.property(word, fc.nat(63), (hash, cursor) => {
        expect(isBehind(hash, cursor)).toBe(order.indexOf(hash & 63) < order.indexOf(cursor));
      }),
    );
    expect(isBehind(5, 5)).toBe(false);
  });
});

describe("bad arguments", () => {
  test.each([0, -4, 3, 2.5, Number.NaN])("%s buckets", (count) => {
    expect(() => new IntrusiveTable(count)).toThrow(/power of two/);
  });

  test.each([0.5, Number.NaN, Infinity])("a maxLoad of %s", (maxLoad) => {
    expect(() => new Dict({ maxLoad })).toThrow(/maxLoad must be/);
  });

  test.each([0, 1.5, Number.NaN])("a step of %s", (step) => {
    expect(() => new Dict({ step })).toThrow(/step must be/);
  });

  test("a rehash during a rehash", () => {
    const table = new ProgressiveTable();
    table.startRehash(8);
    expect(() => table.startRehash(16)).toThrow(/under way/);
  });
});

test("contains asks about the very node, in either table", () => {
  const table = tableOf(4, ["a1"]);
  const fresh = node("a2");
  table.startRehash(8);
  table.current.insert(fresh);
  const asked = [table.old.buckets[1], fresh, node("a1")];
  expect(asked.map((each) => table.contains(each))).toEqual([true, true, false]);
});

test("info describes the table that the keys are going to", () => {
  const map = new Dict({ hash: numberIn });
  for (const key of ["k0", "k3", "k7", "k11", "k1"]) map.set(key, 1);
  const during = { keys: 5, buckets: 8, loadFactor: 5 / 8, longestChain: 2, resizes: 1 };
  expect(map.info()).toEqual({ ...during, rehashing: true });
  expect(map.rehashFor(Infinity)).toBe(false);
  expect(map.info()).toEqual({ ...during, rehashing: false });
});

test("inserts during a shrink never crowd the new table", () => {
  const map = new Dict({ hash: steadyHash });
  map.table.current = new IntrusiveTable(2 ** 14);
  map.table.current.insert({ key: "last", value: 1, hash: -1, next: null });
  let highestLoad = 0;
  for (let index = 0; index < 5000; index++) {
    map.set(`k${index}`, 1);
    highestLoad = Math.max(highestLoad, map.size / map.table.current.buckets.length);
  }
  expect(map.table.resizes).toBeGreaterThan(1);
  expect(highestLoad).toBeLessThanOrEqual(1);
});

test("a directory needs no options", () => {
  const users = new Directory();
  users.add("al", "al@example.org");
  expect(users.byEmail("al@example.org").name).toBe("al");
  expect(users.byName("bo")).toBeUndefined();
});

test("the system clock tells the date, and never runs backwards", () => {
  const [dateBefore, first] = [Date.now(), systemClock.monotonic()];
  expect(systemClock.now()).toBeGreaterThanOrEqual(dateBefore);
  expect(systemClock.monotonic()).toBeGreaterThanOrEqual(first);
});
