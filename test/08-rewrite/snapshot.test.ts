import fc from "fast-check";
import { copyOf, loadSnapshot, writeSnapshot } from "#work/08-rewrite/snapshot.ts";
import { bytesFor, setOf } from "../07-aof/support/format.ts";
import { afterRecords, source } from "../07-aof/support/model.ts";
import { heldBy } from "../07-aof/support/rig.ts";
import { budget, fail } from "../harness/failure.ts";
import { oneOf } from "../harness/keys.ts";
import { raw } from "../harness/steps.ts";
import { suite } from "../harness/suite.ts";
import { parseFile, START, snapshotHeader, snapshotOf } from "./support/format.ts";
import { mustWork, newDisk, requireContents, TOOLS } from "./support/rig.ts";
import { draftBytes, partsText } from "./support/views.ts";

const { task, example, property } = suite({ ...TOOLS, copyOf, loadSnapshot, writeSnapshot });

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
].map((steps) => ({ steps }));

task("8.1", "copyOf and writeSnapshot", () => {
  for (const deadline of [null, 1_000_500, 5, 0]) {
    example(`copyOf keeps a deadline of ${deadline}`, (t) => {
      const record = setOf("a", "1", deadline);
      t.run`const keyspace = keyspaceOf(${source(record)})`;
      const bytes = t.run`copyOf(keyspace, "a", "1")`;
      if (bytesFor(record).equals(bytes)) return;
      fail(
        "A copy is one set record, with the very deadline (@) that the table has, even a past one.",
        `expected ${partsText(bytesFor(record))}, got ${partsText(bytes)}`,
      );
    });
  }

  property(
    "a snapshot is the header, each key once, and the trailer",
    anySets,
    (t, { steps }) => {
      newDisk(t);
      const keyspace = t.run`const keyspace = keyspaceOf(${source(...steps)})`;
      const draft = t.run`const draft = new Draft(disk, "draft")`;
      const position = { createdAt: 7, size: 99 };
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

  const whole = snapshotOf(setOf("a", "1"), setOf("b", "2"));
  for (const [what, spoil] of [
    ["cut short", 'disk.plant("log.snapshot", whole.subarray(0, 5 * i))'],
    ["damaged", 'disk.plant("log.snapshot", whole.map((it, at) => (at === 5 * i ? it ^ 1 : it)))'],
  ]) {
    example(`a snapshot that is ${what} anywhere is refused`, (t) => {
      newDisk(t);
      t.run`const whole = snapshotOf(setOf("a", "1"), setOf("b", "2"))`;
      t.loop(Math.ceil(whole.length / 5), () => {
        t.run`${raw(spoil)}`;
        t.expect`loadSnapshot(snapshotReader(disk), keyspaceOf())`.toThrow(
          /^SnapshotError/,
          `A snapshot that is ${what} anywhere must be refused.`,
        );
      });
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
});
