// Your own tests of the rewrite. `npm run hunt 8` runs them on right programs, where they must
// pass, and on programs with a bug, where one of them should fail.
import fc from "fast-check";
import { expect, test } from "vitest";
import { Dict } from "#work/05-progressive-rehash/dict.ts";
import { type RewritingOptions, RewritingStore } from "#work/08-rewrite/rewriting-store.ts";
import { FakeClock } from "../../test/harness/fake-clock.ts";
import { steadyHash } from "../../test/harness/random.ts";
import { SimulatedDisk } from "../../test/harness/simulated-disk.ts";

/** One scan step to a slice. The hash has no secret and time stands still, so a case repeats. */
function open(disk: SimulatedDisk, options: RewritingOptions = {}): RewritingStore {
  const clock = new FakeClock();
  const tables = {
    values: () => new Dict<string, string>({ hash: steadyHash, clock }),
    deadlines: () => new Dict<string, number>({ hash: steadyHash, clock }),
  };
  return RewritingStore.open("log", { disk, clock, tables, rewriteSliceSteps: 1, ...options });
}

test("an example: a rewritten log still has its key", () => {
  const disk = new SimulatedDisk();
  const store = open(disk).set("apple", "3");
  store.startRewrite();
  while (store.rewriteState !== "idle") store.tick();
  disk.powerCut();
  expect(open(disk).get("apple")).toBe("3");
});

/** Helper: the lesson's own property. Each set takes 29 bytes, so two fit in the diff buffer. */
test("a rewrite finishes if the writes between two ticks always fit", () => {
  fc.assert(
    fc.property(fc.array(fc.nat(2)), (writesBeforeEachTick) => {
      const store = open(new SimulatedDisk(), { rewriteDiffLimit: 58 }).set("a", "1");
      store.startRewrite();
      for (const writes of writesBeforeEachTick) {
        for (let count = 0; count < writes; count++) store.set("a", "2");
        store.tick();
      }
      while (store.rewriteState !== "idle") store.tick();
      expect(store.info().rewrites).toBe(1);
    }),
    { numRuns: 30 },
  );
});

/** Helper: few keys, so that two writes often meet on one. */
const KEYS = ["a", "b", "c", "d"];

/** Helper: what can happen to a store. Ticks and sets are listed more often, to come more often. */
const events = fc.tuple(
  fc.constantFrom("tick", "tick", "tick", "set", "set", "expire", "delete", "clear", "save"),
  fc.constantFrom(...KEYS),
);

/** To write: after any calls before, during and after a rewrite, a restart finds what memory held. */
test("a restart finds just what memory held", () => {
  const some = (maxLength: number) => fc.array(events, { maxLength });
  const anyLimits = fc.record({
    rewriteDiffLimit: fc.constantFrom(1000, 1000, 40),
    rewriteSliceSteps: fc.constantFrom(1, 1, 2, 8),
  });
  const contentsOf = (store: RewritingStore): unknown =>
    KEYS.map((key) => [key, store.get(key), store.deadline(key)]);
  fc.assert(
    fc.property(some(6), some(8), some(1), anyLimits, (before, during, after, limits) => {
      const disk = new SimulatedDisk();
      const store = open(disk, limits);
      // Each value is new, so that an old one can never pass for it.
      let version = 0;
      const play = (list: typeof during): void => {
        for (const [name, key] of list) {
          if (name === "set") store.set(key, String(version++));
          else if (name === "expire") store.expire(key, ++version);
          else if (name === "delete") store.delete(key);
          else store[name]();
        }
      };
      play(KEYS.map((key) => ["set", key]));
      play(before);
      store.startRewrite();
      play(during);
      while (store.rewriteState !== "idle") store.tick();
      play(after);

      const held = contentsOf(store);
      disk.powerCut();
      expect(contentsOf(open(disk))).toEqual(held);
    }),
    { numRuns: 150 },
  );
});
