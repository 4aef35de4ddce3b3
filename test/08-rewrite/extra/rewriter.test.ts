import fc from "fast-check";
import { expect, inject, test } from "vitest";
import { FakeClock } from "../../harness/fake-clock.ts";
import { SimulatedDisk } from "../../harness/simulated-disk.ts";
import { Trace } from "../../harness/trace.ts";
import {
  anyStory,
  atEveryCall,
  REWRITE,
  restart,
  SAVE,
  set,
  TICK,
  tell,
} from "../support/crash-story.ts";
import { storeOn, TOOLS, tickUntilIdle } from "../support/rig.ts";

const STORIES = 400;
const PATIENCE_MS = 120_000;

function begun(options = {}) {
  const disk = new SimulatedDisk();
  const clock = new FakeClock();
  const store = storeOn(disk, { clock, ...options }).set("a", "1");
  expect([store.startRewrite(), store.startRewrite()]).toEqual([true, false]);
  return { disk, clock, store };
}

test("a write that overfills the diff buffer succeeds, and the rewrite comes again later", () => {
  const { disk, clock, store } = begun({ rewriteDiffLimit: 40 });
  store.set("a", "2").set("a", "3").set("a", "4");
  expect([store.rewriteState, store.startRewrite()]).toEqual(["aborting", false]);
  store.tick();
  clock.advance(999);
  store.tick();
  expect([store.rewriteState, disk.paths(), disk.openFiles]).toEqual(["idle", ["log"], 1]);
  expect(store.info().lastRewriteError).toBe("The diff buffer went over 40 bytes");
  clock.advance(1);
  store.tick();
  tickUntilIdle(store);
  expect(store.info()).toMatchObject({ rewrites: 1, lastRewriteError: null, logBytes: 88 });
  clock.advance(60_000);
  store.tick();
  expect(store.rewriteState).toBe("idle");
});

test.each(["create", "read", "remove"])("a rewrite whose first %s fails aborts", (call) => {
  const disk = new SimulatedDisk();
  const store = storeOn(disk);
  disk.failNext(call);
  expect(store.startRewrite()).toBe(true);
  store.tick();
  expect([store.rewriteState, disk.paths(), disk.openFiles]).toEqual(["idle", ["log"], 1]);
  expect(store.info().lastRewriteError).toMatch(/EIO/);
});

test("a draft that cannot be removed is tried again at the next tick", () => {
  const { disk, store } = begun();
  disk.failNext("sync");
  disk.failNext("remove");
  store.tick();
  expect([store.rewriteState, disk.paths()]).toEqual(["aborting", ["log", "log.rewriting"]]);
  store.tick();
  expect([store.rewriteState, disk.paths()]).toEqual(["idle", ["log"]]);
});

test("a log that fails ends its rewrite, and no other begins", () => {
  const { disk, clock, store } = begun();
  disk.failNext("sync");
  expect(() => store.set("a", "2")).toThrow(/no more writes/);
  for (const wait of [0, 60_000]) {
    clock.advance(wait);
    store.tick();
    expect([store.rewriteState, disk.paths()]).toEqual(["idle", ["log"]]);
  }
  for (const call of ["startRewrite", "save"]) expect(store[call].bind(store)).toThrow(/no more/);
});

test("if a rename fails and the folder cannot be listed, the log fails", () => {
  const { disk, store } = begun();
  disk.failNext("rename");
  disk.failNext("list");
  tickUntilIdle(store);
  expect(store.info().logFailed).toBe(true);
});

test("after a failed directory sync, unsynced writes are never said to be safe", () => {
  const { disk, store } = begun({ appendfsync: "no" });
  disk.failNext("syncDirectory");
  tickUntilIdle(store);
  expect(store.get("a")).toBe("1");
  for (const call of ["sync", "close"]) expect(store[call].bind(store)).toThrow(/no more writes/);
});

test("close drops a rewrite, and a later tick leaves the folder alone", () => {
  const { disk, store } = begun({ rewriteMinSize: 0, rewriteGrowth: 1 });
  store.close();
  const calls = disk.calls.length;
  store.tick();
  expect([disk.paths(), disk.openFiles, disk.calls.length]).toEqual([["log"], 0, calls]);
});

test("a log of overwrites stays small, and one of new keys is rewritten ever more rarely", () => {
  for (const [keys, mostBytes, mostRewrites] of [
    [4, 1200, 50],
    [1000, 80_000, 6],
  ]) {
    const limits = { rewriteMinSize: 1000, rewriteSliceSteps: 100 };
    const store = storeOn(new SimulatedDisk(), { appendfsync: "no", ...limits });
    for (let count = 0; count < 1000; count++) {
      store.set(`k${count % keys}`, "v").tick();
      expect(store.log.size).toBeLessThan(mostBytes);
    }
    expect(store.info().rewrites).toBeGreaterThan(0);
    expect(store.info().rewrites).toBeLessThanOrEqual(mostRewrites);
  }
});

function play(story) {
  const t = new Trace(TOOLS);
  try {
    tell(t, story);
  } catch (problem) {
    const words = [problem.headline ?? problem, problem.detail, ...t.source()];
    throw new Error(words.join("\n"), { cause: problem });
  }
}

test(
  "a crash at any call of a switch, either way, loses nothing and brings nothing back",
  () => {
    const deleteA = { verb: "delete", key: "a" };
    for (const [from, to] of [
      [true, false],
      [false, true],
      [false, false],
    ]) {
      const steps = [set("a", "1"), SAVE, restart(from), deleteA, set("b", "2"), REWRITE, TICK];
      for (const story of atEveryCall(45, { steps, last: restart(to), policy: "always" })) {
        expect(() => play(story)).not.toThrow();
      }
    }
  },
  PATIENCE_MS,
);

test(
  "long stories of writes, saves, rewrites and switches survive a crash",
  () =>
    fc.assert(fc.property(anyStory(40), play), { numRuns: STORIES, seed: inject("kvbook").seed }),
  PATIENCE_MS,
);
