import fc from "fast-check";
import { bucketIndex } from "#work/02-chaining/chained-map.ts";
import { fail } from "../harness/failure.ts";
import { brief } from "../harness/literal.ts";
import { suite } from "../harness/suite.ts";
import { anyHash, EDGE_HASHES } from "./support/hashes.ts";

const { task, example, large, property } = suite({ bucketIndex });

const REMAINDER = "For a hash from 0 to 2^31 - 1, the index is the remainder.";
const HASHES_PER_BUCKET = 20;

function landsInRange(t, hash, buckets) {
  const index = t.run`bucketIndex(${hash}, ${buckets})`;
  if (!Number.isInteger(index) || index < 0 || index >= buckets) {
    fail(
      "There is no bucket with that index.",
      `expected 0 to ${buckets - 1}, got ${brief(index)}`,
    );
  }
  return index;
}

const pairs = (hashes, counts) =>
  hashes.flatMap((hash) => counts.map((buckets) => ({ hash, buckets })));
const bucketCounts = fc.oneof(
  fc.integer({ min: 1, max: 16 }),
  fc.integer({ min: 1, max: 2 ** 24 }),
);

task("2.1", "bucketIndex", () => {
  example("a small hash gives its remainder", (t) => {
    t.expect`bucketIndex(97, 5)`.toBe(2, REMAINDER);
  });

  example("a negative hash gives an index that exists", (t) => {
    landsInRange(t, -1277454784, 7);
  });

  property(
    "a hash from 0 to 2^31 - 1 gives its remainder",
    fc.record({ hash: fc.nat(2 ** 31 - 1), buckets: bucketCounts }),
    (t, { hash, buckets }) => {
      t.expect`bucketIndex(${hash}, ${buckets})`.toBe(hash % buckets, REMAINDER);
    },
    { pinned: pairs([0, 6, 7, 8, 2 ** 31 - 1], [7, 1, 16, 1_000_003, 2 ** 32 + 1]) },
  );

  property(
    "any hash gives an index that exists, and the same one each time",
    fc.record({ hash: anyHash, buckets: bucketCounts }),
    (t, { hash, buckets }) => {
      const index = landsInRange(t, hash, buckets);
      t.expect`bucketIndex(${hash}, ${buckets})`.toBe(
        index,
        "One hash gave two different indexes.",
      );
    },
    { pinned: pairs([-7, -8, ...EDGE_HASHES], [7, 1, 16, 1_000_003, 2 ** 32 + 1]) },
  );

  property(
    "neighbouring hashes reach every bucket",
    fc.record({ hash: anyHash, buckets: fc.integer({ min: 1, max: 16 }) }),
    (t, { hash, buckets }) => {
      t.run`const used = new Set()`;
      t.run`
        for (let i = 0; i < ${HASHES_PER_BUCKET * buckets}; i++) {
          used.add(bucketIndex(${hash} + i, ${buckets}));
        }`;
      t.expect`used.size`.toBe(buckets, "Negative and huge hashes must spread over all buckets.");
    },
    { pinned: pairs([-1000, ...EDGE_HASHES], [7, 16]), runs: 30 },
  );

  large("negative and huge hashes reach every one of 70,001 buckets", (t) => {
    t.run`const used = new Uint8Array(70_001)`;
    for (const first of [-(2 ** 31), 2 ** 40]) {
      t.run`used.fill(0)`;
      t.run`for (let i = 0; i < 1_400_000; i++) used[bucketIndex(${first} + i, 70_001)] = 1`;
      t.expect`used.includes(0)`.toBe(
        false,
        "Negative and huge hashes must spread over all buckets.",
      );
    }
  });
});
