import fc from "fast-check";
import { expect, test } from "vitest";
import { RewritingStore } from "#work/08-rewrite/rewriting-store.ts";
import { ArenaFullError } from "#work/12-off-heap/arena.ts";
import { offHeapTables } from "#work/12-off-heap/off-heap-tables.ts";
import { FakeClock } from "../../harness/fake-clock.ts";
import { SimulatedDisk } from "../../harness/simulated-disk.ts";

const FAR = 2 ** 45;
const key = fc.constantFrom(..."abcdefgh", "a key of another size class");
const value = fc.constantFrom("", "1", "twelve bytes", "€".repeat(9), "x".repeat(90));
const deadline = fc.constantFrom(null, FAR);
const record = fc.oneof(
  { weight: 4, arbitrary: fc.record({ op: fc.constant("set"), key, value, deadline }) },
  fc.record({ op: fc.constant("deadline"), key, deadline }),
  fc.record({ op: fc.constant("delete"), key }),
);
const changes = fc.array(fc.array(record, { minLength: 1, maxLength: 4 }), { minLength: 10 });

const contents = (store) => [[...store].sort(), [...store.keyspace.deadlines].sort()];

test("a change that does not fit is refused whole, and the store opens again as it was", () => {
  let refusals = 0;
  const property = fc.property(fc.integer({ min: 1, max: 6 }), changes, (maxPages, history) => {
    const tables = offHeapTables({ offsetBits: 4, maxPages });
    const options = { disk: new SimulatedDisk(), clock: new FakeClock(), tables };
    const store = RewritingStore.open("log", options);
    for (const change of history) {
      const before = [contents(store), store.log.size];
      try {
        store.commit(change);
      } catch (error) {
        expect(error).toBeInstanceOf(ArenaFullError);
        expect([contents(store), store.log.size]).toEqual(before);
        expect(change.every(({ op }) => op === "delete")).toBe(false);
        refusals++;
      }
    }
    store.close();
    expect(contents(RewritingStore.open("log", options))).toEqual(contents(store));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
  expect(refusals).toBeGreaterThan(100);
});
