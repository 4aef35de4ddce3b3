import fc from "fast-check";
import { DurableStore } from "#work/07-aof/durable-store.ts";
import { LogReader } from "#work/07-aof/reader.ts";
import { goodRecordFollows, recover } from "#work/07-aof/recovery.ts";
import { fail } from "../harness/failure.ts";
import { oneOf } from "../harness/keys.ts";
import { raw } from "../harness/steps.ts";
import { suite } from "../harness/suite.ts";
import { survivesCrashes } from "./support/crash-cases.ts";
import { bytesFor, setOf } from "./support/format.ts";
import { longerBy, OVER_32_BITS } from "./support/long-files.ts";
import { logBytes, mustNotThrow, plantedDisk, requireOpenFiles, TOOLS } from "./support/rig.ts";
import { A, B, searchCases } from "./support/search-cases.ts";

const tools = { ...TOOLS, DurableStore, LogReader, goodRecordFollows, longerBy, recover };
const cases = suite(tools);
const { task, example, property, large } = cases;

const TORN_B = `${B}.subarray(0, 10)`;
const TORN_BYTES = bytesFor(setOf("b", "2")).subarray(0, 10);
const DAMAGED = "Good records follow the bad one, so this is damage and the start must stop.";

const upTo = (count) => Array.from({ length: count }, (_, index) => index);

function requireKept(disk, path, bytes) {
  const kept = disk.peek(path)?.bytes;
  if (kept?.equals(bytes)) return;
  const detail = `expected ${bytes.length} bytes in ${path}, got ${kept?.length ?? "no file"}`;
  fail("All that is cut off must be kept beside the log.", detail);
}

/** Each of the three records here takes 29 bytes: a at 32, then a change of b and c at 61 and 90. */
const THREE = [A, 'change(setOf("b", "2"), setOf("c", "3"))'];

function refusesDamage() {
  property(
    "damage stops the start, names the bad record, and changes nothing",
    fc.tuple(fc.integer({ min: 32, max: 118 }), oneOf([1, 0x80])),
    (t, [offset, mask]) => {
      const disk = plantedDisk(t, ...THREE, "bytesFor(CLEAR)");
      t.run`disk.flip("log", ${offset}, ${mask})`;
      const before = logBytes(disk);
      const { offset: named } = t.expect`openStore(disk).cut`.toThrow(
        /LogDamagedError: log /,
        DAMAGED,
      );
      const bad = offset - ((offset - 32) % 29);
      if (named !== bad) fail("Name the bad record.", `expected byte ${bad}, got ${named}`);
      if (!logBytes(disk).equals(before) || disk.paths().length > 1) {
        fail("A start that is refused must change nothing.", `files: ${disk.paths().join(", ")}`);
      }
    },
    { pinned: [32, 40, 43, 45, 50, 60, 100].map((offset) => [offset, 1]), runs: 1 },
  );

  example("the error names the log's own path", (t) => {
    t.run`const disk = new SimulatedDisk()`;
    t.run`disk.plant("data/shop", header(), Buffer.of(7), bytesFor(CLEAR))`;
    const headline = "The error must name the log, by log.path.";
    t.expect`DurableStore.open("data/shop", { disk }).cut`.toThrow(
      /: data\/shop is damaged/,
      headline,
    );
  });

  example("repair cuts from the damaged change on, and keeps the bytes", (t) => {
    const disk = plantedDisk(t, ...THREE, "bytesFor(CLEAR)");
    t.run`disk.flip("log", 100)`;
    const tail = logBytes(disk).subarray(61);
    t.run`const store = openStore(disk, { repair: true })`;
    const cut = { offset: 61, length: 85, keptIn: "log.cut-1", wasDamage: true };
    t.expect`store.cut`.toBe(cut, "recover must report what it cut.");
    requireKept(disk, "log.cut-1", tail);
  });
}

function cutsTornTails() {
  example("write A and B, cut inside B, open, write C, open: A and C", (t) => {
    const disk = plantedDisk(t, A, TORN_B);
    mustNotThrow("A torn tail must not stop the start.", () => t.run`let store = openStore(disk)`);
    const cut = { offset: 61, length: 10, keptIn: "log.cut-1", wasDamage: false };
    t.expect`store.cut`.toBe(cut, "recover must report what it cut.");
    requireKept(disk, "log.cut-1", TORN_BYTES);
    requireOpenFiles(disk, 1, "Close the copy. Only the log stays open.");
    t.run`store.set("c", "3").close()`;
    t.run`store = openStore(disk)`;
    t.expect`[...store.keys()]`.toHold(["a", "c"], "A write after a recovery was lost.");
  });

  example("an unfinished change is cut from its first record", (t) => {
    const disk = plantedDisk(t, "change(CLEAR, CLEAR, CLEAR).subarray(0, 54)");
    const tail = logBytes(disk).subarray(32);
    const headline = "An unfinished change is no damage. Only what follows stoppedAt counts.";
    mustNotThrow(headline, () => t.run`const store = openStore(disk)`);
    requireKept(disk, "log.cut-1", tail);
  });

  for (const tail of ["Buffer.alloc(60)", "Buffer.of(7)", `${B}.fill(0, 0, 8)`]) {
    for (const repair of [false, true]) {
      example(`${tail} is a torn tail, and is kept, with repair ${repair}`, (t) => {
        const disk = plantedDisk(t, A, tail);
        const bytes = logBytes(disk).subarray(61);
        const headline = "No good record follows, so this is a torn tail and no damage.";
        mustNotThrow(headline, () => t.run`const store = openStore(disk, ${{ repair }})`);
        requireKept(disk, "log.cut-1", bytes);
        t.expect`store.cut.wasDamage`.toBe(false, headline);
      });
    }
  }

  example("a second cut is kept beside the first", (t) => {
    const disk = plantedDisk(t, TORN_B);
    t.run`disk.plant("log.cut-1", Buffer.from("earlier"))`;
    t.expect`openStore(disk).cut.keptIn`.toBe(
      "log.cut-2",
      "keptIn is the path that copyTail chose.",
    );
    requireKept(disk, "log.cut-1", Buffer.from("earlier"));
  });

  for (const [tail, repair] of [
    [TORN_B, false],
    [`${TORN_B}, ${B}`, true],
  ]) {
    for (const fsyncMode of ["meta", "full"]) {
      example(`with repair ${repair} and "${fsyncMode}", the copy is safe before the cut`, (t) => {
        const disk = t.run`const disk = new SimulatedDisk()`;
        t.run`disk.plant("data/shop", header(), ${raw(tail)})`;
        t.run`DurableStore.open("data/shop", { disk, fsyncMode: ${fsyncMode}, repair: ${repair} })`;
        const before = disk.calls.slice(
          0,
          disk.calls.findIndex(({ name }) => name === "truncate"),
        );
        const since = before.slice(before.findIndex(({ name }) => name === "create"));
        const mode = since.findLast(
          ({ name, path }) => name === "sync" && path !== "data/shop",
        )?.mode;
        if (mode !== fsyncMode && mode !== "full") {
          const got = mode === undefined ? "no sync before the cut" : mode;
          fail(
            "Sync the copy, with the log's fsyncMode, before you cut.",
            `expected ${fsyncMode}, got ${got}`,
          );
        }
        const synced = since.filter(({ name }) => name === "syncDirectory").map(({ path }) => path);
        if (!synced.includes("data")) {
          const headline =
            "Sync the log's directory before you cut, or a power cut may lose the copy's name.";
          fail(headline, `directories synced by then: expected [data], got [${synced}]`);
        }
      });
    }

    for (const trouble of ["create", "append", "sync", "syncDirectory", "truncate"]) {
      example(`with repair ${repair}, if ${trouble} fails, the start stops`, (t) => {
        const disk = plantedDisk(t, A, tail);
        const { length } = logBytes(disk);
        // A full disk is the likeliest reason, and the most tempting one to carry on after.
        t.run`disk.failNext(${trouble}, 1, ${repair ? "EIO" : "ENOSPC"})`;
        const headline = "Recovery did not work, so the disk's error must stop the start.";
        t.expect`openStore(disk, ${{ repair }}).cut`.toThrow(/^Error: (EIO|ENOSPC)/, headline);
        if (logBytes(disk).length !== length) fail("The log was cut before the copy was safe.");
        requireOpenFiles(disk, 0, "Close the copy, even when something throws.");
      });
    }
  }

  example("a log of 6 GB is cut like any other", (t) => {
    plantedDisk(t, A, TORN_B);
    t.run`const file = longerBy(6e9, disk.open("log"))`;
    t.run`const where = { disk, file, path: "log", fsyncMode: "data" }`;
    t.run`const ends = { wholeEnd: 6e9 + 61, stoppedAt: 6e9 + 61 }`;
    t.run`const cut = recover(where, new LogReader(file, "log"), ends, false)`;
    t.expect`[cut.offset, cut.length]`.toBe([6e9 + 61, 10], OVER_32_BITS);
  });

  property(
    "a crash during recovery loses nothing either",
    fc.tuple(fc.integer({ min: 1, max: 20 }), oneOf([{ truncates: true }, { names: true }])),
    (t, [call, luck]) => {
      const disk = plantedDisk(t, A, TORN_B);
      t.run`disk.crashAtCall(${call})`;
      t.run`disk.survives(() => openStore(disk))`;
      t.run`disk.powerCut(${luck})`;
      if (!disk.paths().some((path) => disk.peek(path).bytes.includes(TORN_BYTES))) {
        const headline = "The cut bytes are lost. Sync the copy and its directory, and then cut.";
        const sizes = disk.paths().map((path) => `${path} (${disk.peek(path).bytes.length} bytes)`);
        fail(headline, `the disk has ${sizes.join(", ")}`);
      }
      t.run`const store = openStore(disk)`;
      t.expect`[...store.keys()]`.toBe(["a"], "The next start must finish the recovery.");
    },
    { pinned: upTo(13).map((index) => [index + 1, { truncates: true }]), runs: 1 },
  );
}

task("7.8", "goodRecordFollows and recover", () => {
  searchCases(cases);
  cutsTornTails();
  refusesDamage();
  survivesCrashes(cases);

  large("the next good record may lie across the edge of any piece that is read", (t) => {
    t.run`const disk = new SimulatedDisk()`;
    for (const piece of [512, 1000, 1024, 4096, 8192, 16384, 32768, 65536]) {
      t.run`disk.plant("log", header(), Buffer.alloc(${piece - 5}, 7), bytesFor(CLEAR))`;
      t.expect`openStore(disk).cut`.toThrow(
        /LogDamagedError/,
        "A good record follows. Try every byte.",
      );
    }
  });

  large("damage far from the next good record, and a long torn tail", (t) => {
    const disk = t.run`const disk = new SimulatedDisk()`;
    t.run`disk.plant("log", header(), Buffer.alloc(1100000, 7), bytesFor(CLEAR))`;
    const headline = "A value can be huge, so search to the very end of the file.";
    t.expect`openStore(disk).cut`.toThrow(/LogDamagedError/, `A good record follows. ${headline}`);
    t.run`const value = Buffer.alloc(1200000, bytesFor(CLEAR))`;
    t.run`disk.plant("log", header(), rawRecord(1, "a", value).subarray(0, 1100000))`;
    const tail = logBytes(disk).subarray(32);
    mustNotThrow(
      "A sound head is trusted, however long its value is.",
      () => t.run`openStore(disk)`,
    );
    requireKept(disk, "log.cut-1", tail);
  });
});
