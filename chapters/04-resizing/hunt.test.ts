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

/** To write: after every call, the table has resized if the lesson says so, and only then. */
test.todo("it doubles and halves at the limits");

/** To write: no `set` or `delete` hashes more than once, whatever else it does. */
test.todo("no call hashes more than it may");

/** To write: after a resize, a key has the same node as before. */
test.todo("a resize makes no new node");
