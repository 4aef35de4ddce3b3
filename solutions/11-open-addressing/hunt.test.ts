// Your own tests of ProbingMap. `npm run hunt 11` runs them on right programs, where they must
// pass, and on programs with a bug, where one of them should fail.
import fc from "fast-check";
import { expect, test } from "vitest";
import { type Deletion, ProbingMap } from "#work/11-open-addressing/probing-map.ts";

/** A table in which each key is its own hash, so that choosing a key chooses its home. */
function tableOf(keys: number[], deletion: Deletion = "shift"): ProbingMap<number, string> {
  const map = new ProbingMap<number, string>({ hash: (key) => key, deletion });
  for (const key of keys) map.set(key, `value of ${key}`);
  return map;
}

/** What a user can learn from the table about these keys. No slot number is part of it. */
function answers(map: ProbingMap<number, string>, keys: number[]): object {
  return { size: map.size, values: keys.map((key) => map.get(key)) };
}

test("an example: 9 outlives 1, which had taken its home", () => {
  const map = tableOf([1, 9]);
  map.delete(1);
  expect(answers(map, [1, 9])).toEqual(answers(tableOf([9]), [1, 9]));
});

/** Helper: with 8 or 16 slots, the homes of these keys are the last two and the first two. */
const KEYS = [0, 1, 14, 15, 16, 17, 30, 31, 32, 33, 46, 47];

/** Helper: the keys to set first, those of them to delete, and the keys to set afterwards. */
const histories = fc.record({
  deletion: fc.constantFrom<Deletion>("shift", "tombstone"),
  first: fc.shuffledSubarray(KEYS),
  deleted: fc.shuffledSubarray(KEYS),
  later: fc.shuffledSubarray(KEYS),
});

/** To write: after deletes of either kind, and after more sets, the two histories agree. */
test("a table answers as if its deleted keys had never been set", () => {
  fc.assert(
    fc.property(histories, ({ deletion, first, deleted, later }) => {
      const map = tableOf(first, deletion);
      for (const key of deleted) map.delete(key);
      const kept = first.filter((key) => !deleted.includes(key));
      const twin = tableOf(kept, deletion);
      expect(answers(map, KEYS)).toEqual(answers(twin, KEYS));

      // A delete can do damage that only a later set, or the rebuild after it, brings to light.
      for (const key of later) {
        map.set(key, "later");
        twin.set(key, "later");
      }
      expect(answers(map, KEYS)).toEqual(answers(twin, KEYS));
    }),
    { numRuns: 300 },
  );
});

/** To write: after deletes of either kind, the slots keep nothing of them, and are not too many. */
test("deleted keys give their memory back", () => {
  fc.assert(
    fc.property(histories, ({ deletion, first, deleted }) => {
      const map = tableOf(first, deletion);
      for (const key of deleted) map.delete(key);
      for (const key of deleted) {
        expect(map.slots.keys.includes(key)).toBe(false);
        expect(map.slots.values.includes(`value of ${key}`)).toBe(false);
      }
      // Keys fill at least an eighth of any table that is larger than the smallest.
      expect(map.slotCount).toBeLessThanOrEqual(Math.max(8, 8 * map.size));
    }),
    { numRuns: 300 },
  );
});
