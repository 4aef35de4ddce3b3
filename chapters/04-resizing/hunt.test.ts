// Your own tests of ResizingMap. Run them with `npm run hunt 4`.
import fc from "fast-check";
import { expect, test } from "vitest";
import { ResizingMap } from "#work/04-resizing/resizing-map.ts";

type Call = [method: "set" | "delete", key: number];

/** The keys are numbers. Four neighbours share a hash, so chains are common. */
const hash = (key: number): number => key >> 2;

/** Sets some keys, a few of them twice, and then deletes them in another order. */
const riseAndFall: fc.Arbitrary<Call[]> = fc
  .array(fc.nat(40), { maxLength: 30, size: "max" })
  .map((keys) => [
    ...keys.map((key): Call => ["set", key]),
    ...keys.toSorted((left, right) => left - right).map((key): Call => ["delete", key]),
  ]);

function make(map: ResizingMap<number, string>, [method, key]: Call): void {
  if (method === "set") map.set(key, "x");
  else map.delete(key);
}

test("a table that is filled and emptied ends with no keys", () => {
  fc.assert(
    fc.property(riseAndFall, (calls) => {
      const map = new ResizingMap<number, string>({ hash });
      for (const call of calls) make(map, call);
      expect([...map]).toEqual([]);
    }),
  );
});

/** To write: after every call, the table has resized if the lesson says so, and only then. */
test.todo("it doubles and halves at the limits");

/** To write: the budget on hashing, for every call. */
test.todo("no call hashes more than it may");

/** To write: what the lesson promises about the nodes themselves when the table resizes. */
test.todo("a resize makes no new node");
