import { describe, expect, test } from "vitest";
import { Keyspace } from "#work/06-expiry/keyspace.ts";
import { Arena, ArenaFullError } from "#work/12-off-heap/arena.ts";
import { OffHeapMap } from "#work/12-off-heap/off-heap-map.ts";
import { NumberMap, offHeapTables } from "#work/12-off-heap/off-heap-tables.ts";
import { FakeClock } from "../../harness/fake-clock.ts";
import { seededRandom, steadyHash } from "../../harness/random.ts";
import { checkedArena, pagesOf } from "../support/page-rig.ts";
import { checkedEntries, mapViews } from "../support/rig.ts";

function filled(count, options = {}) {
  const map = new OffHeapMap({ hash: steadyHash, ...options });
  for (let index = 0; index < count; index++) map.set(`k${index}`, "v");
  return map;
}

describe("OffHeapMap", () => {
  test("holds strings of megabytes, and gives their pages back", () => {
    const map = new OffHeapMap();
    const key = "k".repeat(100_001);
    for (const value of ["ab\0".repeat(1_000_001), "\udc00€\ud800".repeat(400_001)]) {
      expect(map.set(key, value).get(key) === value).toBe(true);
    }
    expect([...map.keys()][0] === key).toBe(true);
    map.delete(key);
    expect(map.arena.bytes).toBe(0);
  });

  test("reads back every length around the places where its way of reading changes", () => {
    const map = new OffHeapMap();
    for (const length of [0, 1, 63, 64, 65, 4095, 4096, 4097, 8192]) {
      for (const units of ["ab\0", "aÿ\x80", "Ã©", "ï»¿abc", "ï¿½", "a€\ud800"]) {
        const text = units.repeat(length).slice(0, length);
        expect(map.set(text, text).get(text)).toBe(text);
      }
    }
  });

  test.each([2, 3, 7])("agrees with Map over a long run, with %i offset bits", (offsetBits) => {
    const map = new OffHeapMap({ offsetBits });
    const model = new Map();
    const random = seededRandom(offsetBits);
    const below = (limit) => Math.floor(random() * limit);
    for (let turn = 0; turn < 6000; turn++) {
      const key = `k${below(300)}`;
      const value = "a€"[below(2)].repeat(below(1 + turn / 100));
      if (below(10) < (turn % 3000 < 1500 ? 1 : 10))
        expect(map.delete(key)).toBe(model.delete(key));
      else for (const table of [map, model]) table.set(key, value);
      if (turn % 500 === 499) expect(checkedEntries(map)).toHaveLength(model.size);
      if (turn % 1500 === 1499) expect(new Map(map)).toEqual(model);
    }
  });

  test("refuses what is not a string, and changes nothing", () => {
    const map = filled(1);
    for (const bad of [1, null, undefined, ["k0"]]) {
      for (const verb of ["get", "has", "delete", "set"]) {
        expect(() => map[verb](bad, "v")).toThrow(new TypeError("A key must be a string"));
      }
      expect(() => map.set("k0", bad)).toThrow(new TypeError("A value must be a string"));
    }
    expect([...map]).toEqual([["k0", "v"]]);
  });

  test.each([
    [{ offsetBits: 1 }, "offsetBits must be a whole number from 2 to 30, not 1"],
    [{ offsetBits: 31 }, "offsetBits must be a whole number from 2 to 30, not 31"],
    [{ offsetBits: 4.5 }, "not 4.5"],
    [{ maxPages: 0 }, "maxPages must be a whole number from 1 to 32767, not 0"],
    [{ maxPages: 32_768 }, "from 1 to 32767, not 32768"],
    [{ maxPages: Number.NaN }, "not NaN"],
  ])("refuses the options %o", (options, message) => {
    expect(() => new OffHeapMap(options)).toThrow(message);
  });

  test("is not full while a spare page could make way", () => {
    const map = filled(1, { offsetBits: 4, maxPages: 1 });
    expect(() => map.set("a", "a longer one")).toThrow(ArenaFullError);
    map.delete("k0");
    expect(map.set("a", "a longer one").get("a")).toBe("a longer one");
    expect(checkedEntries(map)).toHaveLength(1);
  });

  test("info counts the pages and both tables of buckets", () => {
    expect(filled(5, { offsetBits: 4 }).info()).toMatchObject({
      ...{ keys: 5, buckets: 8, loadFactor: 5 / 8, resizes: 1, rehashing: true },
      bytes: 4 * (2 * 15 + 4 + 8),
    });
    expect(filled(3, { hash: () => 7 }).info().longestChain).toBe(3);
  });
});

describe("rehashFor", () => {
  test("takes a batch of steps for each look at the clock, until its time is up", () => {
    const clock = new FakeClock();
    const map = filled(4096, { hash: (key) => Number(key.slice(1)), clock });
    clock.msPerReading = 1;
    expect([map.rehashFor(0), map.table.rehashIndex]).toEqual([true, 0]);
    expect([map.rehashFor(3.5), map.table.rehashIndex]).toEqual([true, 300]);
    expect(map.rehashFor(Infinity)).toBe(false);
  });

  test("shrinks again and again after a mass delete", () => {
    const map = filled(2000, { offsetBits: 6 });
    for (const key of map.keys()) map.delete(key);
    expect(map.rehashFor(Infinity)).toBe(false);
    expect(map.info().buckets).toBe(4);
    expect(pagesOf(map.arena).length).toBeLessThanOrEqual(2);
  });
});

describe("Arena", () => {
  test("the last page's addresses are positive, and survive a trip through a word", () => {
    const arena = new Arena();
    arena.pages.length = 32_767;
    const address = arena.allocate(5);
    arena.write(address, address);
    expect([address, arena.read(address)]).toEqual([32_767 * 2 ** 16, address]);
    expect(() => arena.allocate(6)).toThrow("all 32767 of its pages are in use");
  });

  test("a dropped page's number is used again", () => {
    const arena = new Arena({ offsetBits: 4 });
    const [first] = [40, 40].map((words) => arena.allocate(words));
    arena.free(first);
    expect(arena.allocate(5)).toBe(first);
    expect(checkedArena(arena).size).toBe(2);
  });
});

test("NumberMap holds any deadline exactly", () => {
  const map = new NumberMap(new OffHeapMap());
  expect([map.get("a"), map.has("a"), map.delete("a")]).toEqual([undefined, false, false]);
  const numbers = [0, -1, 0.1, 1_800_000_000_000, Number.MAX_SAFE_INTEGER, 1e21, Infinity];
  const model = new Map(numbers.map((number) => [`k${number}`, number]));
  for (const [key, number] of model) expect(map.set(key, number).get(key)).toBe(number);
  const scanned = new Map();
  let cursor = 0;
  do cursor = map.scan(cursor, (key, number) => scanned.set(key, number));
  while (cursor !== 0);
  expect([new Map(map), scanned]).toEqual([model, model]);
  expect([map.has("k0"), map.delete("k0"), map.get("k0")]).toEqual([true, true, undefined]);
  expect([map.rehashFor(Infinity), map.info().keys]).toEqual([false, 6]);
});

test("a Keyspace on offHeapTables expires keys in all three ways", () => {
  const clock = new FakeClock();
  const keyspace = new Keyspace({ clock, random: seededRandom(1), tables: offHeapTables() });
  keyspace.set("stays", "€");
  for (let index = 0; index < 200; index++) keyspace.set(`k${index}`, "v").expire(`k${index}`, 10);
  expect([keyspace.ttl("k0"), keyspace.ttl("stays")]).toEqual([10, -1]);
  clock.advance(10_000);
  expect(keyspace.get("k0")).toBeUndefined();
  expect(keyspace.sweep()).toBeGreaterThan(0);
  expect(keyspace.sample()).toBeGreaterThan(0);
  expect([...keyspace]).toEqual([["stays", "€"]]);
  expect(keyspace.info()).toMatchObject({ keys: 1, keysWithTtl: 0, expiredKeys: 200 });
});

test("whatever is written over memory, the rig draws it, and names a rule or finds none broken", () => {
  const random = seededRandom(1);
  const pick = (items) => items[Math.floor(random() * items.length)];
  const junk = [0, 1, 5, 18, 23, 34, -1, -7, 2 ** 31 - 1, 0.5, Number.NaN, undefined];
  let broken = 0;
  for (let turn = 0; turn < 500; turn++) {
    const map = filled(6, { offsetBits: 4 });
    map.delete("k1");
    const page = pick(pagesOf(map.arena));
    const cells = pick([page.words, page.words, ...map.table.tables()]);
    const [owner, field] = pick([
      ...Array(4).fill([cells, pick([...cells.keys()])]),
      [page, pick(["firstFree", "fresh", "live"])],
      [map.table, pick(["size", "rehashIndex"])],
    ]);
    owner[field] = pick(junk);
    expect(mapViews(map).length + mapViews(map, 9).length).toBeGreaterThan(3);
    try {
      checkedEntries(map);
    } catch (problem) {
      expect(problem.kind, String(problem)).toBe("invariant");
      broken++;
    }
  }
  expect(broken).toBeGreaterThan(250);
});
