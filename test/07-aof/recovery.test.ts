import fc from "fast-check";
import { goodRecordFollows } from "#work/07-aof/recovery.ts";
import { fail } from "../harness/failure.ts";
import { oneOf } from "../harness/keys.ts";
import { suite } from "../harness/suite.ts";
import { bytesFor, deleteOf, setOf } from "./support/format.ts";
import { anyAction, anyPolicy, History } from "./support/history.ts";
import { logBytes, mustNotThrow, newDisk, plantedDisk, TOOLS } from "./support/rig.ts";

const { task, example, property } = suite({ ...TOOLS, goodRecordFollows });

const A = 'bytesFor(setOf("a", "1"))';
const B = 'bytesFor(setOf("b", "2"))';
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

function searchesOn() {
  property(
    "a good record after the bad one is found, wherever it begins",
    fc.nat(40),
    (t, gap) => {
      plantedDisk(t, `Buffer.alloc(${gap + 1}, 7)`, "bytesFor(CLEAR)");
      const headline = "With no head to trust, a good record may begin at any later byte.";
      t.expect`goodRecordFollows(readerOn(disk), 32)`.toBe(true, headline);
    },
    { pinned: [0, 1, 30], runs: 1 },
  );

  example("a good record is found just where the bad one ends", (t) => {
    plantedDisk(t, A, B);
    t.run`disk.flip("log", 60)`;
    const headline = "The next record begins exactly at the bad one's declared end.";
    t.expect`goodRecordFollows(readerOn(disk), 32)`.toBe(true, headline);
  });

  example("a good record is found past a second bad one", (t) => {
    plantedDisk(t, A, B, "bytesFor(CLEAR)");
    t.run`disk.flip("log", 60)`;
    t.run`disk.flip("log", 69)`;
    const headline = "Search on, a byte at a time, to the end of the file.";
    t.expect`goodRecordFollows(readerOn(disk), 32)`.toBe(true, headline);
  });

  example("a good record that begins earlier does not count", (t) => {
    plantedDisk(t, A);
    t.expect`goodRecordFollows(readerOn(disk), 33)`.toBe(false, "Search only after the offset.");
  });

  example("a torn value that holds a record is still only torn", (t) => {
    plantedDisk(t, 'rawRecord(1, "a", change(CLEAR, CLEAR)).subarray(0, 60)');
    const headline = "This head is sound, so the bytes before its declared end are only its value.";
    t.expect`goodRecordFollows(readerOn(disk), 32)`.toBe(false, headline);
  });

  example("a head with a bad CRC is no good record", (t) => {
    plantedDisk(t, "Buffer.alloc(5, 7)", B);
    t.run`disk.flip("log", 65)`;
    t.expect`goodRecordFollows(readerOn(disk), 32)`.toBe(false, "No good record follows here.");
  });

  example("a record with an unknown op is a good one", (t) => {
    plantedDisk(t, "Buffer.alloc(5, 7)", "rawRecord(9)");
    t.expect`goodRecordFollows(readerOn(disk), 32)`.toBe(true, "Its lengths and CRC are right.");
  });
}

function refusesDamage() {
  property(
    "damage stops the start, names the bad record, and changes nothing",
    fc.tuple(fc.integer({ min: 32, max: 118 }), oneOf([1, 0x80])),
    (t, [offset, mask]) => {
      const disk = plantedDisk(t, ...THREE, "bytesFor(CLEAR)");
      t.run`disk.flip("log", ${offset}, ${mask})`;
      const before = logBytes(disk);
      const { offset: named } = t.expect`openStore(disk)`.toThrow(/LogDamagedError: log /, DAMAGED);
      const bad = offset - ((offset - 32) % 29);
      if (named !== bad) fail("Name the bad record.", `expected byte ${bad}, got ${named}`);
      if (!logBytes(disk).equals(before) || disk.paths().length > 1) {
        fail("A start that is refused must change nothing.", `files: ${disk.paths().join(", ")}`);
      }
    },
    { pinned: [32, 40, 43, 45, 50, 60, 100].map((offset) => [offset, 1]), runs: 1 },
  );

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
    t.expect`disk.openFiles`.toBe(1, "Close the copy. Only the log stays open.");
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

  example("zeros at the end are a torn tail, with or without repair", (t) => {
    plantedDisk(t, A, "Buffer.alloc(60)");
    t.run`const store = openStore(disk, { repair: true })`;
    t.expect`store.cut.wasDamage`.toBe(false, "No good record followed, so this was no damage.");
  });

  example("the copy is synced as firmly as the log", (t) => {
    plantedDisk(t, TORN_B);
    t.run`openStore(disk, { fsyncMode: "full" })`;
    t.expect`disk.calls.findLast((call) => call.mode && call.path !== "log")?.mode`.toBe(
      "full",
      "Sync the copy, with the log's fsyncMode.",
    );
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

  for (const trouble of ["sync", "syncDirectory"]) {
    example(`if ${trouble} fails for the copy, the log is left alone`, (t) => {
      const disk = plantedDisk(t, A, TORN_B);
      t.run`disk.failNext(${trouble})`;
      t.expect`openStore(disk)`.toThrow(/EIO/, "The copy is not safe, so the start must stop.");
      if (logBytes(disk).length !== 71) fail("The log was cut before the copy was safe.");
      t.expect`disk.openFiles`.toBe(0, "Close the copy, even when something throws.");
    });
  }
}

const WRITES = [
  { verb: "set", key: "a", value: "1" },
  { verb: "commit", records: [setOf("b", "2"), deleteOf("a")] },
];
const WRITES_BYTES = 86;
const STRETCH_BYTES = 29;
const KEEP_ALL = { keep: Infinity };

/** `luck` is what survives the power cut. With `null`, only the process dies. */
function crashAndRecover(t, { steps, policy, unit, at, luck }) {
  const disk = newDisk(t, { check: false });
  const history = new History(t, steps, policy);
  if (unit === "call") {
    t.run`disk.crashAtCall(${at + 1})`;
    t.run`let store = null`;
    t.run`disk.survives(() => (store = ${history.open}))`;
  } else {
    t.run`disk.plant("log", header())`;
    t.run`let store = ${history.open}`;
    t.run`disk.crashAfterBytes(${at})`;
  }
  for (const action of steps) if (!disk.isDead) history.risk(action);
  if (luck === null) t.run`disk.kill()`;
  else t.run`disk.powerCut(${luck})`;

  t.run`store = ${history.open}`;
  const headline = "After a crash, the store must hold whole changes, and all that were safe.";
  history.requireStateFrom(luck === null ? history.acknowledged : history.safe, headline);
  history.perform({ verb: "set", key: "z", value: "9" });
  if (policy !== "always") t.run`store.sync()`;
  t.run`disk.powerCut()`;
  t.run`store = ${history.open}`;
  history.requireStateFrom(0, "What was recovered, or written after that, was lost.");
}

function survivesCrashes() {
  const crashes = fc.record({
    steps: fc.array(anyAction, { maxLength: 8, size: "max" }),
    policy: anyPolicy,
    unit: oneOf(["byte", "call"]),
    at: fc.nat(120),
    luck: oneOf([{}, KEEP_ALL, null, { keep: 20, zeros: true }, { keep: 40 }, { names: true }]),
  });
  const crashAt = (unit, at, luck, policy = "always", steps = WRITES) => {
    return { steps, policy, unit, at, luck };
  };
  const withTick = [WRITES[0], { verb: "tick" }, WRITES[1]];

  // Starting a case has a cost of its own, so each case takes a stretch of bytes.
  const stretches = upTo(Math.ceil((WRITES_BYTES + 1) / STRETCH_BYTES)).map((index) => {
    return { steps: WRITES, from: index * STRETCH_BYTES };
  });
  property(
    "a crash at every byte",
    fc.constant(stretches[0]),
    (t, { steps, from }) => {
      for (let at = from; at < from + STRETCH_BYTES; at++) {
        t.takeSource(); // A failure shows only the crash that went wrong.
        crashAndRecover(t, crashAt("byte", at, KEEP_ALL, "always", steps));
      }
    },
    { pinned: stretches, runs: 0 },
  );

  property("a crash at every disk call, and at random", crashes, crashAndRecover, {
    pinned: [
      ...upTo(16).map((at) => crashAt("call", at, at % 2 === 0 ? { keep: 20, zeros: true } : {})),
      crashAt("byte", 70, { keep: 35, zeros: true }, "pertick", withTick),
      crashAt("byte", 70, null, "no"),
    ],
    runs: 4,
  });
}

task("7.8", "goodRecordFollows and recover", () => {
  searchesOn();
  cutsTornTails();
  refusesDamage();
  survivesCrashes();
});
