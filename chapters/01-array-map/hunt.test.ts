// Your own tests of ArrayMap. `npm run hunt 1` runs them on right programs, where they must pass,
// and on programs with a bug, where one of them should fail.
import fc from "fast-check";
import { expect, test } from "vitest";
import { ArrayMap } from "#work/01-array-map/array-map.ts";

test("an example: a key is set, read and deleted", () => {
  const map = new ArrayMap();
  map.set("apple", 3).set("banana", 5);
  expect(map.get("apple")).toBe(3);
  expect(map.has("cherry")).toBe(false);
  expect(map.delete("banana")).toBe(true);
});

/** To write: what `get` and `has` say of a key that has just been set, whatever its value. */
test.todo("any value that is set can be found");

/** To write: a model test that uses every method, and compares the full contents of both tables. */
test.todo("any sequence of calls answers as Map does");
