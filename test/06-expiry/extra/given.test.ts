import { expect, test } from "vitest";
import { deadlineAfter, deadlineForSet } from "#work/06-expiry/deadline.ts";
import { Keyspace } from "#work/06-expiry/keyspace.ts";
import { deadlinesView, held } from "../support/rig.ts";
import { fill, meterOf, newStore, resizeTo } from "../support/test-store.ts";

test("deadlineAfter rounds, and refuses what is not a moment", () => {
  expect([1.4, 1.5, 0, -5].map((ms) => deadlineAfter(100, ms))).toEqual([101, 102, 100, 95]);
  for (const ms of [Number.NaN, Number.POSITIVE_INFINITY, 2 ** 53 - 100, "5", null, undefined]) {
    expect(() => deadlineAfter(100, ms)).toThrow(RangeError);
  }
});

test("deadlineForSet refuses a key that would be born dead", () => {
  expect(deadlineForSet(100, {})).toBe(null);
  expect(deadlineForSet(100, { ttlMs: 1 })).toBe(101);
  for (const ttlMs of [0, 0.4, -1])
    expect(() => deadlineForSet(100, { ttlMs })).toThrow(RangeError);
});

test("a set that is refused changes nothing", () => {
  const store = newStore().set("a", "x", { ttlMs: 10 });
  expect(() => store.set("a", "y", { ttlMs: 0 })).toThrow(RangeError);
  expect([store.get("a"), store.pttl("a")]).toEqual(["x", 10]);
});

test("with no options, a keyspace uses the real clock, hash and chance", () => {
  const before = Date.now();
  const store = new Keyspace().set("a", "x", { ttlMs: 3_600_000 });
  expect(store.deadlines.get("a")).toBeGreaterThanOrEqual(before + 3_600_000);
  expect(store.deadlines.get("a")).toBeLessThanOrEqual(Date.now() + 3_600_000);
  store.put("b", "y", before);
  expect(store.sample()).toBe(1);
  expect([...store.keys()]).toEqual(["a"]);
});

test("info counts keys with a deadline and expired keys, and clear keeps the second", () => {
  const store = newStore();
  fill(store, { dead: 2, live: 3, plain: 4 });
  store.get("dead0");
  expect(store.info()).toMatchObject({ keys: 8, keysWithTtl: 4, expiredKeys: 1 });
  store.clear();
  expect(store.info()).toMatchObject({ keys: 0, keysWithTtl: 0, expiredKeys: 1 });
});

test("randomKeys gives different keys with deadlines, and in time all of them", () => {
  const store = newStore();
  expect(store.randomKeys(5)).toEqual([]);
  fill(store, { live: 30, plain: 30 });
  const rounds = Array.from({ length: 100 }, () => store.randomKeys(5));
  expect(rounds.every((keys) => new Set(keys).size === 5)).toBe(true);
  expect(new Set(rounds.flat())).toEqual(new Set(store.deadlines.keys()));
  expect(store.randomKeys(50)).toHaveLength(30);
});

test("randomKeys gives up on a sparse table after ten steps a key", () => {
  const store = newStore();
  fill(store, { live: 3 });
  resizeTo(store.deadlines, 4096);
  store.randomKeys(3);
  expect(meterOf(store).steps).toHaveLength(30);
});

test("rounds are fair samples, so one call clears most of a large backlog", () => {
  const store = newStore();
  fill(store, { dead: 1800, live: 200 });
  store.sample({ budgetMs: 190 });
  expect(store.size).toBeLessThan(200 + 200);
});

test("the reference's scan skips a key that an earlier visit removed", () => {
  const store = newStore();
  fill(store, { live: 40 });
  const all = [...store.keys()];
  let visits = 0;
  const removeAll = () => {
    visits++;
    for (const key of all) store.delete(key);
  };
  const crowded = [...Array(64).keys()].find((cursor) => {
    store.values.scan(cursor, () => {});
    return meterOf(store).steps.at(-1).keys.length > 1;
  });
  store.scan(crowded, removeAll);
  expect(visits).toBe(1);
});

test("checking and drawing a store in mid-rehash moves nothing", () => {
  const store = newStore();
  fill(store, { live: 17 });
  const progress = () => [store.values, store.deadlines].map(({ table }) => table.old.count);
  const before = progress();
  expect(held(store).deadlines.size).toBe(17);
  expect(deadlinesView(store).keys).toHaveLength(17);
  expect(progress()).toEqual(before);
});
