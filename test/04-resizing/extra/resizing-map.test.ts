import { expect, test } from "vitest";
import { sumOfCodes } from "#work/02-chaining/hash.ts";
import { ResizingMap } from "#work/04-resizing/resizing-map.ts";

test("info() measures the chains and counts the resizes", () => {
  const map = new ResizingMap({ hash: sumOfCodes });
  for (const key of "abci") map.set(key, 1);
  expect(map.info()).toEqual({ keys: 4, buckets: 8, loadFactor: 0.5, longestChain: 2, resizes: 1 });
});

test("each table hashes under a secret of its own", () => {
  const [one, other] = [new ResizingMap(), new ResizingMap()];
  expect([..."abcd"].map(one.hash)).not.toEqual([..."abcd"].map(other.hash));
});
