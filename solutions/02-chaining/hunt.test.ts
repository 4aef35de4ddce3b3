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

/** Helper: five keys are enough for a long chain, and few enough to be met again. */
const keys = fc.constantFrom("a", "b", "c", "d", "e");

/** Helper: a hash function as plain data, which can be shrunk and read: a number for each key. */
function hashesFrom(hash: fc.Arbitrary<number>): fc.Arbitrary<Record<string, number>> {
  return fc.record({ a: hash, b: hash, c: hash, d: hash, e: hash }, { noNullPrototype: true });
}

/** Helper: the same property, for any kind of hash. */
function likeMapWith(hash: fc.Arbitrary<number>): void {
  const buckets = fc.integer({ min: 1, max: 3 });
  fc.assert(
    fc.property(buckets, hashesFrom(hash), callsOn(keys), (buckets, hashes, calls) => {
      expectLikeMap(new ChainedMap({ buckets, hash: (key) => hashes[key] }), calls);
    }),
  );
}

/** To write: the same model test, on tables in which chains are long and hashes repeat. */
test("keys that collide answer as Map does", () => {
  likeMapWith(fc.nat(4));
});

/** To write: the same model test, with every kind of hash that task 2.1 allows. */
test("any whole number will do as a hash", () => {
  likeMapWith(fc.integer({ min: -(2 ** 52), max: 2 ** 52 }));
});

/** To write: `info()` against numbers that your test works out for itself. */
test("info reports on the chains", () => {
  fc.assert(
    fc.property(hashesFrom(fc.nat(2)), (hashes) => {
      const map = new ChainedMap({ buckets: 3, hash: (key) => hashes[key] });
      const lengths = [0, 0, 0];
      for (const [key, hash] of Object.entries(hashes)) {
        map.set(key, 1);
        lengths[hash]++;
      }
      const longestChain = Math.max(...lengths);
      expect(map.info()).toEqual({ keys: 5, buckets: 3, loadFactor: 5 / 3, longestChain });
    }),
  );
});
