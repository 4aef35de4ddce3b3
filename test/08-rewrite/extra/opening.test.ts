import { describe, expect, test } from "vitest";
import { change, header, setOf } from "../../07-aof/support/format.ts";
import { FakeClock } from "../../harness/fake-clock.ts";
import { SimulatedDisk } from "../../harness/simulated-disk.ts";
import { snapshotHeader, snapshotOf, trailer } from "../support/format.ts";
import { storeOn, tickUntilIdle } from "../support/rig.ts";

const OFF = { aofEnabled: false };
const contents = (store) => Object.fromEntries(store);
const files = (disk) => disk.paths().map((path) => [path, disk.peek(path).bytes]);

describe("with the log off", () => {
  test("a write touches no disk, and close saves", () => {
    const disk = new SimulatedDisk();
    const clock = new FakeClock();
    const store = storeOn(disk, { ...OFF, clock, rewriteMinSize: 0 });
    const calls = disk.calls.length;
    store.set("a", "1").set("b", "2", { ttlMs: 1 });
    clock.advance(1);
    store.tick();
    store.sync();
    expect([store.startRewrite(), store.rewriteState]).toEqual([true, "idle"]);
    expect(store.info()).toMatchObject({ aofEnabled: false, logBytes: 0, expiredKeys: 1 });
    expect([disk.calls.length, disk.paths()]).toEqual([calls, []]);
    store.close();
    store.close();
    expect(() => store.set("c", "3")).toThrow(/closed/);
    expect(contents(storeOn(disk, OFF))).toEqual({ a: "1" });
  });

  test("the folder is locked, and is let go even if the last save fails", () => {
    const disk = new SimulatedDisk();
    const store = storeOn(disk, OFF);
    for (const options of [OFF, {}]) expect(() => storeOn(disk, options)).toThrow(/in use/);
    disk.failNext("rename");
    expect(() => store.close()).toThrow(/EIO/);
    expect(storeOn(disk).size).toBe(0);
  });

  test("close can be told not to save", () => {
    const disk = new SimulatedDisk();
    storeOn(disk, OFF).set("a", "1").close({ save: false });
    expect(disk.paths()).toEqual([]);
  });

  test("what a snapshot could not hold is refused, whole", () => {
    const store = storeOn(new SimulatedDisk(), OFF);
    expect(() => store.commit([setOf("a", "1"), setOf("b", "\ud800")])).toThrow(RangeError);
    expect(store.size).toBe(0);
  });

  test("a log that is there is taken in, and stays if that fails", () => {
    const disk = new SimulatedDisk();
    storeOn(disk).set("a", "1").close();
    disk.room = 10;
    expect(() => storeOn(disk, OFF)).toThrow(/ENOSPC/);
    expect([disk.paths(), disk.openFiles]).toEqual([["log"], 0]);
    disk.room = Number.POSITIVE_INFINITY;
    expect(contents(storeOn(disk, OFF))).toEqual({ a: "1" });
    disk.powerCut();
    expect([disk.paths(), contents(storeOn(disk))]).toEqual([["log.snapshot"], { a: "1" }]);
  });

  test("switching back and forth works while the clock runs backwards", () => {
    const disk = new SimulatedDisk();
    for (let run = 0; run < 8; run++) {
      const store = storeOn(disk, { aofEnabled: run % 3 === 0, clock: new FakeClock(1000 - run) });
      expect([...store.keys()]).toEqual(run === 0 ? [] : [`k${run - 1}`]);
      store.set(`k${run}`, "v").delete(`k${run - 1}`);
      store.close();
    }
  });
});

describe("a log that is older than the snapshot", () => {
  const later = {
    "a save": (store) => store.set("a", "2").close({ save: true }),
    "a rewrite and a save": (store) => {
      store.set("a", "2").startRewrite();
      tickUntilIdle(store);
      store.close({ save: true });
    },
    "a run with the log off": (store, disk) => {
      store.close();
      storeOn(disk, OFF).set("a", "2").close();
    },
  };

  test.each(Object.keys(later))("is refused after %s, and can be moved away", (name) => {
    const disk = new SimulatedDisk();
    const store = storeOn(disk).set("a", "0").set("a", "0").set("a", "1");
    const backup = disk.peek("log").bytes;
    later[name](store, disk);
    disk.plant("log", backup);
    const before = files(disk);
    for (const options of [{}, OFF]) {
      expect(() => storeOn(disk, options)).toThrow(/log is older than log.snapshot. Move the log/);
    }
    expect([files(disk), disk.openFiles]).toEqual([before, 0]);
    disk.remove("log");
    storeOn(disk).set("b", "3").close();
    expect(contents(storeOn(disk))).toEqual({ a: "2", b: "3" });
  });

  test("is refused when a repair has cut it back", () => {
    const disk = new SimulatedDisk();
    storeOn(disk).set("a", "1").set("a", "2").set("b", "3").close({ save: true });
    disk.flip("log", 65);
    expect(() => storeOn(disk)).toThrow(/damaged at byte 61/);
    expect(() => storeOn(disk, { repair: true })).toThrow(/older than/);
    expect(() => storeOn(disk)).toThrow(/older than/);
  });
});

test.each([
  [Buffer.of(), /byte 0: this is not a snapshot.*Restore a backup, or move it away/],
  [header(), /byte 0: this is not a snapshot/],
  [snapshotHeader().subarray(0, 39), /byte 0: the header is damaged/],
  [snapshotHeader({ version: 2 }), /byte 8: it has version 2.*newer program/],
  [snapshotHeader({ flags: 16 }), /byte 12: unknown flags 0x10.*newer program/],
  [Buffer.concat([snapshotHeader(), trailer(1)]), /byte 40: .*damaged or cut short.*backup/],
])("bad snapshot %# stops every kind of start, and no file changes", (bytes, message) => {
  const disk = new SimulatedDisk();
  disk.plant("log", header(), change(setOf("a", "1")));
  disk.plant("log.snapshot", bytes);
  const before = files(disk);
  for (const options of [{}, OFF, { repair: true }]) {
    expect(() => storeOn(disk, options)).toThrow(message);
  }
  expect([files(disk), disk.openFiles]).toEqual([before, 0]);
  disk.remove("log.snapshot");
  expect(contents(storeOn(disk))).toEqual({ a: "1" });
});

test("a snapshot that is cut at any byte, or has any byte damaged, stops the start", () => {
  const whole = snapshotOf(setOf("a", "1"), setOf("b", "2", 5));
  for (let at = 0; at < whole.length; at++) {
    for (const bytes of [whole.subarray(0, at), whole.with(at, whole[at] ^ 0x80)]) {
      const disk = new SimulatedDisk();
      disk.plant("log.snapshot", bytes);
      expect(() => storeOn(disk)).toThrow(/^log.snapshot, byte \d+: .* Restore a backup/);
    }
  }
});

test("a snapshot that cannot be opened is not taken for none", () => {
  const disk = new SimulatedDisk();
  storeOn(disk).close({ save: true });
  disk.failNext("open", 2);
  expect(() => storeOn(disk)).toThrow(/EIO/);
});

test("drafts that a crash left are removed, but not those of a store that is running", () => {
  const disk = new SimulatedDisk();
  storeOn(disk).startRewrite();
  disk.plant("log.saving", snapshotHeader());
  expect(() => storeOn(disk)).toThrow(/in use/);
  expect(disk.paths()).toEqual(["log", "log.rewriting", "log.saving"]);
  disk.kill();
  storeOn(disk);
  expect(disk.paths()).toEqual(["log"]);
});

test.each([
  { aofEnabled: "no" },
  { rewriteMinSize: -1 },
  { rewriteGrowth: Number.NaN },
  { rewriteDiffLimit: 0 },
  { rewriteSliceSteps: 1.5 },
  { rewriteSliceMs: "5" },
])("%o is refused before the disk is touched", (options) => {
  const disk = new SimulatedDisk();
  expect(() => storeOn(disk, options)).toThrow(Object.keys(options)[0]);
  expect(disk.calls).toEqual([]);
});
