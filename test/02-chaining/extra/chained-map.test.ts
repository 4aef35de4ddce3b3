import { expect, test } from "vitest";
import { ChainedMap } from "#work/02-chaining/chained-map.ts";
import { sumOfCodes } from "#work/02-chaining/hash.ts";

test("sumOfCodes adds the codes of the key as text, in any order", () => {
  expect(["", "a", "ab", "ba", "€", 12].map(sumOfCodes)).toEqual([0, 97, 195, 195, 8364, 99]);
});

test("a table has 16 empty buckets and sumOfCodes unless told otherwise", () => {
  const map = new ChainedMap();
  expect(map.buckets).toEqual(new Array(16).fill(null));
  expect(map.hash).toBe(sumOfCodes);
});

test.each([0, -1, 1.5, Number.NaN, Number.POSITIVE_INFINITY])(
  "%d buckets are refused",
  (buckets) => {
    expect(() => new ChainedMap({ buckets })).toThrow(/whole number of at least 1/);
  },
);
