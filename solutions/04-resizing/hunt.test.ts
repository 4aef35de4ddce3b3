// Your own tests of ResizingMap. Run them with `npm run hunt 4`.
import fc from "fast-check";
import { expect, test } from "vitest";
import { ResizingMap } from "#work/04-resizing/resizing-map.ts";

type Call = [method: "set" | "delete", key: number];

/** The keys are numbers. Four neighbours share a hash, so chains are common. */
const hash = (key: number): number => key >> 2;

/** Sets up to 30 different keys. `.map` turns the list of keys into a list of calls. */
const rise: fc.Arbitrary<Call[]> = fc
  .uniqueArray(fc.nat(40), { maxLength: 30, size: "max" })
  .map((keys) => keys.map((key): Call => ["set", key]));

function make(map: ResizingMap<number, string>, [method, key]: Call): void {
  if (method === "set") map.set(key, "x");
  else map.delete(key);
}

test("a table that has grown has every key", () => {
  fc.assert(
    fc.property(rise, (calls) => {
      const map = new ResizingMap<number, string>({ hash });
      for (const call of calls) make(map, call);
      for (const [, key] of calls) expect(map.has(key)).toBe(true);
    }),
  );
});

/** Helper: sets some keys, a few of them twice, and then deletes them in another order. */
const riseAndFall: fc.Arbitrary<Call[]> = fc
  .array(fc.nat(40), { maxLength: 30, size: "max" })
  .map((keys) => [
    ...keys.map((key): Call => ["set", key]),
    ...keys.toSorted((left, right) => left - right).map((key): Call => ["delete", key]),
  ]);

/** To write: after every call, the table has resized if the lesson says so, and only then. */
test("it doubles and halves at the limits", () => {
  fc.assert(
    fc.property(riseAndFall, (calls) => {
      const map = new ResizingMap<number, string>({ hash });
      let buckets = 4;
      for (const call of calls) {
        make(map, call);
        if (map.size > 0.75 * buckets) buckets *= 2;
        else if (map.size < 0.125 * buckets && buckets > 4) buckets /= 2;
        expect(map.buckets.length).toBe(buckets);
      }
    }),
  );
});

/** To write: no `set` or `delete` hashes more than once, whatever else it does. */
test("no call hashes more than it may", () => {
  fc.assert(
    fc.property(riseAndFall, (calls) => {
      let hashed = 0;
      const countingHash = (key: number): number => {
        hashed++;
        return hash(key);
      };
      const map = new ResizingMap<number, string>({ hash: countingHash });
      for (const call of calls) {
        hashed = 0;
        make(map, call);
        expect(hashed).toBeLessThanOrEqual(1);
      }
    }),
  );
});

/** To write: after a resize, a key has the same node as before. */
test("a resize makes no new node", () => {
  fc.assert(
    fc.property(riseAndFall, (calls) => {
      const map = new ResizingMap<number, string>({ hash });
      map.set(99, "stays");
      const node = map.find(99, hash(99));
      for (const call of calls) make(map, call);
      expect(map.find(99, hash(99))).toBe(node);
    }),
  );
});
