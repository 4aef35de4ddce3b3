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

/** To write: after any calls before, during and after a rewrite, a restart finds what memory held. */
test.todo("a restart finds just what memory held");
