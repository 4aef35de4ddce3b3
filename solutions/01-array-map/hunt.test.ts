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

/** Helper: few keys, so that each comes up again and again. The last two trip up shortcuts. */
const keys = fc.constantFrom("apple", "banana", "cherry", "", "toString");

/** Helper: ordinary values, and each of those that look like nothing. */
const values = fc.constantFrom<unknown>(1, 2, 0, "", false, null, undefined);

/** To write: what `get` and `has` say of a key that has just been set, whatever its value. */
test("any value that is set can be found", () => {
  fc.assert(
    fc.property(keys, values, (key, value) => {
      const map = new ArrayMap().set(key, value);
      expect(map.get(key)).toBe(value);
      expect(map.has(key)).toBe(true);
    }),
  );
});

/** Helper: one call of a method. Only `set` uses the value. */
const calls = fc.tuple(fc.constantFrom("set", "get", "has", "delete"), keys, values);

/** To write: a model test that uses every method, and compares the full contents of both tables. */
test("any sequence of calls answers as Map does", () => {
  fc.assert(
    fc.property(fc.array(calls, { maxLength: 40, size: "max" }), (sequence) => {
      const map = new ArrayMap();
      const model = new Map<string, unknown>();
      for (const [method, key, value] of sequence) {
        if (method === "set") {
          map.set(key, value);
          model.set(key, value);
        } else {
          expect(map[method](key)).toBe(model[method](key));
        }
        // The order of a loop is not promised. Two Maps are equal in any order.
        expect(new Map(map)).toEqual(model);
        expect(map.size).toBe(model.size);
      }
    }),
  );
});
