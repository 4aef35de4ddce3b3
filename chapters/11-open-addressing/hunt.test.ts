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

/** To write: after deletes of either kind, and after more sets, the two histories agree. */
test.todo("a table answers as if its deleted keys had never been set");

/** To write: after deletes of either kind, the slots keep nothing of them, and are not too many. */
test.todo("deleted keys give their memory back");
