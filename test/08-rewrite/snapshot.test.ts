import fc from "fast-check";
import { copyOf, loadSnapshot, writeSnapshot } from "#work/08-rewrite/snapshot.ts";
import { bytesFor, setOf } from "../07-aof/support/format.ts";
import { afterRecords, source } from "../07-aof/support/model.ts";
import { heldBy } from "../07-aof/support/rig.ts";
import { budget, fail } from "../harness/failure.ts";
import { oneOf } from "../harness/keys.ts";
import { literal } from "../harness/literal.ts";
import { raw } from "../harness/steps.ts";
import { suite } from "../harness/suite.ts";
import {
  parseFile,
  SNAPSHOT_HEADER,
  START,
  snapshotHeader,
  snapshotOf,
  TRAILER,
} from "./support/format.ts";
import { mustWork, newDisk, requireContents, TOOLS } from "./support/rig.ts";
import { draftBytes, partsText } from "./support/views.ts";

const { task, example, property, large } = suite({ ...TOOLS, copyOf, loadSnapshot, writeSnapshot });

const KIB = 1024;
const largestCall = (disk) => Math.max(...disk.calls.map(({ bytes = 0 }) => bytes));
/** The clock says 1000000, so three of these deadlines are past. */
const anySets = fc.record({
  steps: fc.uniqueArray(
    fc
      .tuple(
        oneOf([..."abcdefg", "", "€", "__proto__"]),
        oneOf(["1", "2", "", "ä\r\n", "KVBOOKEN"]),
        oneOf([null, 1_000_500, 1_000_000, 5, 0]),
      )
      .map((fields) => setOf(...fields)),
    { selector: ({ key }) => key },
  ),
});
const PINNED_SETS = [
  [],
  [setOf("a", "1"), setOf("b", "2", 1_000_500), setOf("", "")],
  [setOf("a", "1", 5), setOf("b", "2", 0), setOf("c", "3", 1_000_000)],
  [setOf("__proto__", "KVBOOKEN", 2 ** 42), setOf("€", "ä\r\n", -1)],
  // The table is in the middle of a rehash.
  [..."abcde"].map((key) => setOf(key, "1", 2 ** 42)),
].map((steps) => ({ steps }));

task("8.1", "copyOf and writeSnapshot", () => {
  for (const deadline of [null, 1_000_500, 5, 0, -1, 2 ** 42]) {
    example(`copyOf keeps a deadline of ${deadline}`, (t) => {
      const record = setOf("a", "1", deadline);
      t.run`const keyspace = keyspaceOf(${source(record)})`;
      const bytes = t.run`copyOf(keyspace, "a", "1")`;
      if (t.scope.keyspace.size === 0) {
        fail(
          "Copying must expire nothing, so read the table keyspace.deadlines directly.",
          "a has expired",
        );
      }
      if (bytesFor(record).equals(bytes)) return;
      fail(
        "A copy is one set record, with the very deadline (@) that the table has, even a past one.",
        `expected ${partsText(bytesFor(record))}, got ${partsText(bytes)}`,
      );
    });
  }

  example("each copy is made afresh, from any bytes", (t) => {
    t.run`const keyspace = keyspaceOf(setOf("\udcff", "\udcfe", 5))`;
    const first = t.run`const first = copyOf(keyspace, "\udcff", "\udcfe")`;
    t.run`keyspace.putDeadline("\udcff", 6)`;
    const second = t.run`copyOf(keyspace, "\udcff", "\udcfe")`;
    const isCopy = (bytes, deadline) => bytesFor(setOf("\udcff", "\udcfe", deadline)).equals(bytes);
    if (isCopy(first, 5) && isCopy(second, 6)) return;
    fail("Each copy is a new record from encodeRecord, with the deadline that the key has now.");
  });

  example("an error from the draft passes through", (t) => {
    t.run`const disk = new SimulatedDisk()`;
    t.run`const keyspace = keyspaceOf(setOf("a", "v".repeat(70000)))`;
    t.run`disk.failNext("append")`;
    const headline = "If draft.add throws, let that through. The snapshot would lack a key.";
    t.expect`writeSnapshot(keyspace, START, new Draft(disk, "draft"))`.toThrow(/EIO/, headline);
  });

  property(
    "a snapshot is the header, each key once, and the trailer",
    anySets,
    (t, { steps }) => {
      newDisk(t);
      const keyspace = t.run`const keyspace = keyspaceOf(${source(...steps)})`;
      const draft = t.run`const draft = new Draft(disk, "draft")`;
      const position = { createdAt: 7, size: 6e9 };
      t.run`writeSnapshot(keyspace, ${position}, draft)`;
      const expected = afterRecords(new Map(), steps);
      requireContents(
        heldBy(keyspace),
        expected,
        "Copying must change nothing, and expire nothing.",
      );
      const { header, parts, records, count } = parseFile(draftBytes(draft));
      if (!header.equals(snapshotHeader({ position }))) {
        fail("A snapshot must begin with the header for the position that was given.");
      }
      const written = afterRecords(new Map(), records);
      requireContents(written, expected, "A snapshot must hold every key, dead or alive.");
      if (parts.length !== steps.length) {
        fail("Each key goes in once.", `expected ${steps.length} records, got ${parts.length}`);
      }
      if (count !== steps.length) {
        const detail = `expected ${steps.length}, got ${count ?? "no trailer"}`;
        fail("A snapshot must end with the trailer for its number of keys.", detail);
      }
    },
    { pinned: PINNED_SETS, runs: 20 },
  );

  example("the snapshot is never in memory all at once", (t) => {
    const disk = t.run`const disk = new SimulatedDisk()`;
    const keyspace = t.run`const keyspace = keyspaceOf()`;
    t.loop(100, () => t.run`keyspace.put("k" + i, "v".repeat(2000), 2000000)`);
    t.run`const draft = new Draft(disk, "draft")`;
    const { deadlines } = keyspace;
    const get = deadlines.get.bind(deadlines);
    const copiedEarly = new Set();
    deadlines.get = (key) => {
      if (disk.count("append") === 0) copiedEarly.add(key);
      return get(key);
    };
    t.run`writeSnapshot(keyspace, START, draft)`;
    const headline =
      "Add each record to the draft as you make it. The data may fill most of memory.";
    budget(headline, "bytes in one write", largestCall(disk), 128 * KIB);
    budget(headline, "keys copied before the first write", copiedEarly.size, 64);
  });

  large("12,000 keys", (t) => {
    t.run`const keyspace = keyspaceOf()`;
    t.run`for (let i = 10000; i < 22000; i++) keyspace.put(String(i), "v", null)`;
    const draft = t.run`const draft = new Draft(new SimulatedDisk(), "draft")`;
    t.run`writeSnapshot(keyspace, START, draft)`;
    const { length } = draftBytes(draft);
    if (length !== SNAPSHOT_HEADER + 12_000 * 33 + TRAILER) {
      const detail = `expected 12000 records, got ${parseFile(draftBytes(draft)).records.length}`;
      fail("A snapshot must hold every key once, however many there are.", detail);
    }
    budget(
      "Add each record to the draft as you make it.",
      "bytes in one write",
      largestCall(draft.disk),
      128 * KIB,
    );
  });
});

function planted(t, pieces) {
  const disk = newDisk(t);
  t.run`disk.plant("log.snapshot", ${raw(pieces)})`;
  return disk;
}

task("8.2", "loadSnapshot", () => {
  property(
    "puts every key back, whatever the time is",
    anySets,
    (t, { steps }) => {
      planted(t, `snapshotOf(${source(...steps).text})`);
      const keyspace = t.run`const keyspace = keyspaceOf()`;
      mustWork("This snapshot is whole, so it must load.", () =>
        t.expect`loadSnapshot(snapshotReader(disk), keyspace)`.toBe(
          START,
          "loadSnapshot must return the position in the header.",
        ),
      );
      const headline = "Each key must come back with its deadline (@), even one that is past.";
      requireContents(heldBy(keyspace), afterRecords(new Map(), steps), headline);
    },
    { pinned: PINNED_SETS, runs: 20 },
  );

  const A = 'snapshotHeader(), bytesFor(setOf("a", "1"))';
  for (const [what, pieces, offset] of [
    ["stops between two records", A, 69],
    ["has lost a record", `${A}, trailer(2)`, 69],
    ["has a record too many", `${A}, trailer(0)`, 69],
    ["has one key twice", `${A}, bytesFor(setOf("a", "2")), trailer(2)`, 98],
    ["has a record that is no set", `${A}, bytesFor(deleteOf("b")), trailer(1)`, 69],
    ["goes on after its trailer", `${A}, trailer(1), Buffer.of(0)`, 69],
    ["has a clear", "snapshotHeader(), bytesFor(CLEAR), trailer(0)", 40],
    ["has a deadline record", `${A}, bytesFor(deadlineOf("a", 5)), trailer(1)`, 69],
    ["has stray bytes before its trailer", `${A}, Buffer.of(0), trailer(1)`, 69],
    ["has two trailers", `${A}, trailer(1), trailer(1)`, 69],
    ["has a trailer only in a value", 'snapshotHeader(), rawRecord(1, "a", trailer(1))', 84],
    ["is only a header", "snapshotHeader()", 40],
    ["has a newer version", "snapshotHeader({ version: 2 }), trailer(0)", 8],
  ]) {
    example(`a snapshot that ${what} is refused`, (t) => {
      planted(t, pieces);
      const error = t.expect`loadSnapshot(snapshotReader(disk), keyspaceOf())`.toThrow(
        /^SnapshotError/,
        `A snapshot that ${what} must be refused.`,
      );
      if (error.offset !== offset || error.path !== "log.snapshot") {
        const detail = `expected log.snapshot, byte ${offset}, got ${error.path}, byte ${error.offset}`;
        fail("The error must name the file, and where its good set records end.", detail);
      }
      if (/: \. /.test(error.message)) fail("The error must say what the problem is.");
    });
  }

  example("the position and the path are the file's own", (t) => {
    const position = { createdAt: 2 ** 42, size: 6e9 };
    planted(t, `snapshotHeader(${literal({ position })}), trailer(0)`);
    const headline = "loadSnapshot must return the position in the header.";
    t.expect`loadSnapshot(snapshotReader(disk), keyspaceOf())`.toBe(position, headline);
    t.run`disk.plant("other", snapshotHeader())`;
    t.expect`loadSnapshot(snapshotReader(disk, "other"), keyspaceOf())`.toThrow(
      /^SnapshotError: other,/,
      "The error must name the file, by reader.path.",
    );
  });

  const whole = snapshotOf(setOf("a", "1"), setOf("b", "2"));
  for (const what of ["cut short", "damaged"]) {
    example(`a snapshot that is ${what} anywhere is refused`, (t) => {
      newDisk(t, { check: false });
      for (let at = 0; at < whole.length; at++) {
        // Other code checks the header and the records, so a few of their bytes will do.
        if (at < whole.length - TRAILER && at % 7 !== 0) continue;
        t.takeSource(); // A failure shows only the byte that went wrong.
        t.run`const disk = new SimulatedDisk()`;
        t.run`const whole = snapshotOf(setOf("a", "1"), setOf("b", "2"))`;
        if (what === "damaged") {
          t.run`disk.plant("log.snapshot", whole)`;
          t.run`disk.flip("log.snapshot", ${at})`;
        } else t.run`disk.plant("log.snapshot", whole.subarray(0, ${at}))`;
        t.expect`loadSnapshot(snapshotReader(disk), keyspaceOf())`.toThrow(
          /^SnapshotError/,
          `A snapshot that is ${what} anywhere must be refused.`,
        );
      }
    });
  }

  example("a large snapshot is read a chunk at a time", (t) => {
    const disk = t.run`const disk = new SimulatedDisk()`;
    t.run`const sets = Array.from({ length: 100 }, (_, n) => setOf("k" + n, "v".repeat(2000)))`;
    t.run`disk.plant("log.snapshot", snapshotOf(...sets))`;
    t.run`const keyspace = keyspaceOf()`;
    t.run`loadSnapshot(snapshotReader(disk), keyspace)`;
    const headline = "A snapshot may be too large to read at once.";
    budget(headline, "bytes in one read", largestCall(disk), 64 * KIB);
    t.expect`keyspace.size`.toBe(100, "Every key must be loaded.");
  });

  example("what follows the damage is not read all at once", (t) => {
    const disk = t.run`const disk = new SimulatedDisk()`;
    t.run`disk.plant("log.snapshot", snapshotHeader(), Buffer.alloc(200000))`;
    t.expect`loadSnapshot(snapshotReader(disk), keyspaceOf())`.toThrow(
      /^SnapshotError/,
      "A snapshot that has only zeros after its header must be refused.",
    );
    const headline = "After a bad record, the rest of the file may be too large to read at once.";
    budget(headline, "bytes in one read", largestCall(disk), 64 * KIB);
  });

  for (const nth of [1, 2, 3]) {
    example(`read number ${nth} fails`, (t) => {
      planted(t, 'snapshotOf(setOf("a", "v".repeat(70000)))');
      t.run`disk.failNext("read", ${nth})`;
      const headline = "A snapshot that could not be read must not count as loaded.";
      t.expect`loadSnapshot(snapshotReader(disk), keyspaceOf())`.toThrow(
        /EIO|^SnapshotError/,
        headline,
      );
    });
  }

  large("12,000 keys", (t) => {
    t.run`const disk = new SimulatedDisk()`;
    t.run`const sets = Array.from({ length: 12000 }, (_, i) => bytesFor(setOf("k" + i, "v")))`;
    t.run`disk.plant("log.snapshot", snapshotHeader(), Buffer.concat(sets), trailer(12000))`;
    const keyspace = t.run`const keyspace = keyspaceOf()`;
    const headline = "This snapshot is whole, so all of it must load.";
    mustWork(headline, () => t.run`loadSnapshot(snapshotReader(disk), keyspace)`);
    if (keyspace.size !== 12_000) fail(headline, `expected 12000 keys, got ${keyspace.size}`);
  });
});
