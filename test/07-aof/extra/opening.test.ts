import { describe, expect, test } from "vitest";
import { FakeClock } from "../../harness/fake-clock.ts";
import { SimulatedDisk } from "../../harness/simulated-disk.ts";
import {
  CLEAR,
  change,
  deadlineOf,
  deleteOf,
  fromHex,
  header,
  rawRecord,
  setOf,
} from "../support/format.ts";
import { logBytes, logged, openStore } from "../support/rig.ts";

const A = change(setOf("a", "1"));

/** Logs like this one exist. No change to the code may alter these bytes, or how they are read. */
const GOLDEN = fromHex(`
  4b56424f4f4b4146 01000000 00000000 40420f0000000000 49da081cf64e3328
  7ef4ed73b226cfe1 0f000000 04 0000 00000000 0000000000000080
  9b47fd41db1be46e 11000000 01 0100 01000000 0000000000000080 61 31
  28f279066a2fabf7 13000000 81 0300 01000000 c8550f0000000000 e282ac ff
  0e521b57d04fbac5 10000000 02 0100 00000000 0000000000000080 61
  80c0153bddeb59aa 12000000 03 0300 00000000 0000000000000080 e282ac`);

function diskWith(...pieces) {
  const disk = new SimulatedDisk();
  disk.plant("log", ...pieces);
  return disk;
}

describe("version 1 of the format", () => {
  test("is written byte for byte", () => {
    const disk = new SimulatedDisk();
    const store = openStore(disk);
    store.clear();
    store.set("a", "1");
    store.commit([setOf("€", "\udcff", 1_005_000), deleteOf("a")]);
    store.persist("€");
    expect(logBytes(disk)).toEqual(GOLDEN);
  });

  test("is read, even a byte at a time", () => {
    const disk = diskWith(GOLDEN);
    disk.mostPerCall = 1;
    const store = openStore(disk);
    expect([[...store], store.ttl("€"), store.cut]).toEqual([[["€", "\udcff"]], -1, null]);
  });
});

describe("opening", () => {
  test.each([
    ["another kind of file", [Buffer.from("Dear diary")], /byte 0: this is not a log/],
    ["half a header", [header().subarray(0, 20)], /byte 0: the header is damaged/],
    ["a damaged header", [header().fill(1, 17, 18), A], /byte 0: the header is damaged/],
    ["a newer version", [header({ version: 2 }), A], /byte 8: the log has version 2/],
    ["unknown flags", [header({ flags: 4 }), A], /byte 12: unknown flags 0x4/],
    ["an unknown op", [header(), A, rawRecord(9)], /byte 61: a record has an unknown op/],
  ])("%s is refused and left alone, even with repair", (_, pieces, message) => {
    const disk = diskWith(...pieces);
    expect(() => openStore(disk)).toThrow(message);
    expect(() => openStore(disk, { repair: true })).toThrow(message);
    expect(logBytes(disk)).toEqual(Buffer.concat(pieces));
    expect([disk.paths(), disk.openFiles]).toEqual([["log"], 0]);
  });

  test.each([{ appendfsync: "everysec" }, { fsyncMode: "all" }, { repair: "no" }])(
    "%j is refused before the disk is touched",
    (options) => {
      const disk = new SimulatedDisk();
      expect(() => openStore(disk, options)).toThrow(/must be one of/);
      expect(disk.calls).toEqual([]);
    },
  );

  test("an empty file becomes a log", () => {
    const disk = diskWith();
    openStore(disk);
    expect(logBytes(disk)).toEqual(header());
  });

  test.each([{}, { names: true }, { names: true, keep: 9 }, { names: true, zeros: true }, null])(
    "a crash while the log is created, with luck %j, leaves something that opens",
    (luck) => {
      for (let call = 1; call <= 14; call++) {
        const disk = new SimulatedDisk();
        disk.mostPerCall = 12;
        disk.crashAtCall(call);
        disk.survives(() => openStore(disk));
        if (luck === null) disk.kill();
        else disk.powerCut(luck);
        openStore(disk).set("a", "1");
        disk.powerCut();
        expect([openStore(disk).get("a"), disk.paths()]).toEqual(["1", ["log"]]);
      }
    },
  );

  test("what a killed process left unsynced is synced before it is served", () => {
    const disk = new SimulatedDisk();
    openStore(disk, { appendfsync: "no" }).set("a", "1");
    disk.kill();
    openStore(disk);
    disk.powerCut();
    expect(openStore(disk).get("a")).toBe("1");
  });

  test("a cut is synced, and never overwrites an earlier one", () => {
    const disk = diskWith(header(), A.subarray(0, 5));
    disk.plant("log.cut-1", Buffer.from("earlier"));
    expect(openStore(disk).cut.keptIn).toBe("log.cut-2");
    disk.powerCut();
    expect(openStore(disk).cut).toBe(null);
    expect(disk.peek("log.cut-1").bytes.toString()).toBe("earlier");
  });

  test("a tail of several chunks is kept whole, and a record may be larger than a chunk", () => {
    const large = change(setOf("b", "0123456".repeat(30_000)));
    const disk = diskWith(header(), large, A, large.subarray(0, -1));
    expect(openStore(disk).get("b").length).toBe(210_000);
    expect(disk.peek("log.cut-1").bytes.equals(large.subarray(0, -1))).toBe(true);
  });

  test("with no room for the copy, nothing is cut", () => {
    const disk = diskWith(header(), A.subarray(0, 20));
    disk.room = 5;
    expect(() => openStore(disk)).toThrow(/ENOSPC/);
    expect([disk.paths(), logBytes(disk).length, disk.openFiles]).toEqual([["log"], 52, 0]);
  });

  test("a read error is not taken for a torn tail", () => {
    const disk = diskWith(header(), ...Array(3000).fill(A));
    disk.failNext("read", 2);
    expect(() => openStore(disk)).toThrow(/EIO/);
    expect(openStore(disk).cut).toBe(null);
  });

  test("the log is replayed on top of what preload puts in", () => {
    const preload = (keyspace) => {
      for (const key of "ab") keyspace.put(key, "old", null);
    };
    const store = openStore(diskWith(header(), A), { preload });
    expect(Object.fromEntries(store)).toEqual({ a: "1", b: "old" });
  });
});

describe("the given parts of the store", () => {
  test("an owed delete keeps a later record from bringing the key back", () => {
    const [disk, clock] = [new SimulatedDisk(), new FakeClock()];
    const store = openStore(disk, { clock }).set("a", "1", { ttlMs: 1 });
    clock.advance(1);
    disk.room = 0;
    store.tick();
    disk.room = Infinity;
    store.commit([deadlineOf("a", null)]);
    store.close();
    expect(openStore(disk, { clock }).size).toBe(0);
  });

  test("onAppend is told of each change that reached the file, and no other", () => {
    const disk = new SimulatedDisk();
    const store = openStore(disk);
    const told = [];
    store.log.onAppend = (bytes) => told.push(bytes);
    disk.room = 60;
    store.commit([setOf("a", "1"), CLEAR]);
    expect(() => store.set("b", "2")).toThrow(/ENOSPC/);
    expect(told).toEqual([logBytes(disk).subarray(32)]);
  });

  test("tick expires keys unless told not to, and finishes a rehash", () => {
    const [disk, clock] = [new SimulatedDisk(), new FakeClock()];
    const store = openStore(disk, { clock, appendfsync: "pertick" }).set("a", "1", { ttlMs: 1 });
    for (let index = 0; store.size < 50 || !store.info().rehashing; index++)
      store.set(`${index}`, "");
    clock.advance(1);
    store.tick({ expiry: false });
    expect(store.info()).toMatchObject({ rehashing: false, expiredKeys: 0, unsyncedBytes: 0 });
    store.tick();
    expect(logged(disk).at(-1)).toBe("delete a");
  });

  test("close lets go of everything even if its sync fails, and only once", () => {
    const disk = new SimulatedDisk();
    const store = openStore(disk, { appendfsync: "no" }).set("a", "1");
    disk.failNext("sync");
    expect(() => store.close()).toThrow(/takes no more writes/);
    expect(disk.openFiles).toBe(0);
    openStore(disk);
    store.close();
    expect(() => store.set("b", "2")).toThrow(/is closed/);
    expect(() => openStore(disk)).toThrow(/in use/);
  });
});
