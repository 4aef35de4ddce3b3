// Your own tests of ChainedMap. Run them with `npm run hunt 2`.
import fc from "fast-check";
import { expect, test } from "vitest";
import { ChainedMap } from "#work/02-chaining/chained-map.ts";

type Call = [method: "set" | "get" | "delete", key: string];

/** Lists of calls on the keys that `keys` makes. A set is twice as likely, so that tables fill. */
function callsOn(keys: fc.Arbitrary<string>): fc.Arbitrary<Call[]> {
  const call = fc.tuple(fc.constantFrom("set", "set", "get", "delete"), keys);
  // Without `size: "max"`, a list would stop at about ten calls.
  return fc.array(call, { maxLength: 30, size: "max" });
}

/** Chapter 1's model test. It makes the calls on an empty `map`, and compares it with a Map. */
function expectLikeMap(map: ChainedMap<string, number>, calls: Call[]): void {
  const model = new Map<string, number>();
  for (const [index, [method, key]] of calls.entries()) {
    if (method === "set") {
      map.set(key, index);
      model.set(key, index);
    } else {
      expect(map[method](key)).toBe(model[method](key));
    }
    expect(map.size).toBe(model.size);
  }
  expect(new Map(map)).toEqual(model);
}

test("calls on large numbers, in a roomy table, answer as Map does", () => {
  // By default fast-check favours small and extreme numbers. `noBias` spreads them evenly.
  const numbers = fc.noBias(fc.nat()).map(String);
  fc.assert(
    fc.property(callsOn(numbers), (calls) => {
      expectLikeMap(new ChainedMap({ buckets: 50_000, hash: Number }), calls);
    }),
    { numRuns: 10 },
  );
});

/** To write: the same model test, on tables in which chains are long and hashes repeat. */
test.todo("keys that collide answer as Map does");

/** To write: the same model test, with every kind of hash that task 2.1 allows. */
test.todo("any whole number will do as a hash");

/** To write: `info()` against numbers that your test works out for itself. */
test.todo("info reports on the chains");
