import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { encodeChange, encodeRecord } from "#work/07-aof/record.ts";
import { fail } from "../harness/failure.ts";
import { brief } from "../harness/literal.ts";
import { raw } from "../harness/steps.ts";
import { suite } from "../harness/suite.ts";
import * as format from "./support/format.ts";
import { source } from "./support/model.ts";
import { anyRecord, LARGE, RECORDS } from "./support/sample-records.ts";

const { CLEAR, bytesFor, change, fromHex, setOf } = format;
const { task, example, property, large } = suite({ ...format, encodeRecord, encodeChange });

/** Where each field of the record `bytes` lies. */
function fieldsIn(bytes) {
  const keyEnd = 27 + bytes.readUInt16LE(13);
  const starts = { CRC: 0, "body length": 8, op: 12, "key length": 13, "value length": 15 };
  const all = Object.entries({ ...starts, deadline: 19, key: 27, value: keyEnd });
  return all.map(([name, start], index) => ({ name, start, end: all[index + 1]?.[1] }));
}

function hexText(bytes) {
  const digits = Array.from(bytes.subarray(0, 8), (byte) => byte.toString(16).padStart(2, "0"));
  return digits.join(" ") + (bytes.length > 8 ? " …" : "") || "nothing";
}

/** Compares field by field. The CRC goes last, since any other mistake spoils it too. */
function expectRecord(t, record, more, expected = bytesFor(record, more)) {
  const actual = t.run`encodeRecord(${source(record)}${raw(more ? ", true" : "")})`;
  if (!Buffer.isBuffer(actual)) fail("encodeRecord must return a Buffer.", `got ${brief(actual)}`);
  if (actual.equals(expected)) return;
  const fields = fieldsIn(expected).map(({ name, start, end }) => {
    const [got, wanted] = [actual, expected].map((bytes) => bytes.subarray(start, end));
    return { name, got: hexText(got), wanted: hexText(wanted), isRight: got.equals(wanted) };
  });
  const facts = fields.map(({ name, got, isRight }) => [name, isRight ? got : `${got}  ✗`]);
  t.watch({ views: () => [{ kind: "facts", title: "your record, in hex", facts }] });
  const wrong = fields.slice(1).find(({ isRight }) => !isRight);
  const { got, wanted } = wrong ?? fields[0];
  const headline = wrong
    ? `The record's ${wrong.name} is wrong.`
    : "Only the CRC is wrong. It covers every byte from the body length on, low half first.";
  fail(headline, `expected ${wanted}, got ${got}`);
}

task("7.2", "encodeRecord and encodeChange", () => {
  example("the lesson's record, byte for byte", (t) => {
    const golden = "9b47fd41db1be46e 11000000 01 0100 01000000 0000000000000080 61 31";
    expectRecord(t, setOf("a", "1"), false, fromHex(golden));
  });

  property(
    "every field is in its place",
    fc.tuple(anyRecord, fc.boolean()),
    (t, [record, more]) => expectRecord(t, record, more),
    {
      pinned: [
        ...RECORDS.slice(0, 5).map((record) => [record, true]),
        ...[...RECORDS, ...LARGE].map((record) => [record, false]),
      ],
      runs: 30,
    },
  );

  for (const call of ["encodeRecord(record)", "encodeChange([record])", "encodeRecord(CLEAR)"]) {
    example(`${call} has bytes of its own`, (t) => {
      const record = t.run`const record = setOf("a", "1")`;
      const expected = () => bytesFor(call.includes("CLEAR") ? CLEAR : record);
      t.run`const first = ${raw(call)}`;
      t.run`record.value = "2"`;
      const second = t.run`const second = ${raw(call)}`;
      t.run`first.fill(0)`;
      if (!expected().equals(second)) fail("Each call must encode afresh, into a new Buffer.");
    });
  }

  example("what the format cannot hold is refused", (t) => {
    const headline = "A record that the format cannot hold must be refused. fieldsOf does that.";
    t.expect`encodeRecord(deleteOf("k".repeat(65536)))`.toThrow(/RangeError/, headline);
    t.expect`encodeRecord(setOf("a", "\ud800"))`.toThrow(/RangeError/, headline);
    t.expect`encodeRecord(deleteOf("€".repeat(21846)))`.toThrow(/RangeError/, headline);
    t.expect`encodeChange([CLEAR, { op: "add" }, CLEAR])`.toThrow(/TypeError/, headline);
    t.expect`encodeRecord(setOf("a", 1))`.toThrow(/TypeError/, headline);
    t.expect`encodeRecord(setOf("a", "1", 0.5))`.toThrow(/RangeError/, headline);
  });

  property(
    "a change has MORE on all but its last record",
    fc.record({ steps: fc.array(anyRecord, { maxLength: 4 }) }),
    (t, { steps }) => {
      const records = t.run`const records = [${source(...steps)}]`;
      const bytes = t.run`encodeChange(records)`;
      if (!isDeepStrictEqual(records, steps)) fail("encodeChange must not change the records.");
      if (Buffer.isBuffer(bytes) && bytes.equals(change(...steps))) return;
      const ops = (it) => {
        const pieces = format.parseLog(Buffer.concat([format.header(), it]));
        return hexText(Buffer.from(pieces.map(({ offset }) => it[offset - format.HEADER + 12])));
      };
      const headline = "A change is its records in order, with MORE on all but the last.";
      fail(headline, `expected the op bytes ${ops(change(...steps))}, got ${ops(bytes)}`);
    },
    {
      pinned: [[CLEAR], RECORDS.slice(0, 3), [CLEAR, CLEAR], []].map((steps) => ({ steps })),
      runs: 20,
    },
  );

  large("a long value, and a long change", (t) => {
    const record = t.run`encodeRecord(setOf("a", "v".repeat(200000)))`;
    if (!bytesFor(setOf("a", "v".repeat(200_000))).equals(record)) {
      fail("A long value is encoded just as a short one is.");
    }
    t.takeSource();
    const bytes = t.run`encodeChange(Array(150000).fill(CLEAR))`;
    const allButLast = Buffer.alloc(27 * 149_999, bytesFor(CLEAR, true));
    if (!Buffer.concat([allButLast, bytesFor(CLEAR)]).equals(bytes)) {
      fail("However long a change is, it has every record, with MORE on all but the last.");
    }
  });
});
