import fc from "fast-check";
import { crc64, tableEntry } from "#work/07-aof/crc64.ts";
import {
  crcMatches,
  decodeRecord,
  encodeChange,
  encodeRecord,
  recordSize,
} from "#work/07-aof/record.ts";
import { fail } from "../harness/failure.ts";
import { oneOf } from "../harness/keys.ts";
import { brief } from "../harness/literal.ts";
import { raw } from "../harness/steps.ts";
import { suite } from "../harness/suite.ts";
import * as format from "./support/format.ts";
import { source } from "./support/model.ts";

const { CLEAR, bytesFor, change, crcText, deadlineOf, deleteOf, fromHex, setOf, slowCrc } = format;
const codec = { encodeRecord, encodeChange, recordSize, crcMatches, decodeRecord };
const { task, example, property } = suite({ ...format, ...codec, crc64, tableEntry });

const TEXTS = ["a", "", "bc", "€", "😀", "a\r\nb", "\0", "\ufeffa", "\udcff", "\ufffd"];
const DEADLINES = [null, 1000, 0, -1, 1_800_000_000_000, 2 ** 53 - 1, -(2 ** 53) + 1];
const text = oneOf(TEXTS);
const deadline = oneOf(DEADLINES);
const anyRecord = fc.oneof(
  { weight: 3, arbitrary: fc.tuple(text, text, deadline).map((parts) => setOf(...parts)) },
  text.map(deleteOf),
  fc.tuple(text, deadline).map((parts) => deadlineOf(...parts)),
  fc.constant(CLEAR),
);
const RECORDS = [
  setOf("a", "1"),
  deleteOf("a"),
  deadlineOf("a", 1000),
  deadlineOf("a", null),
  CLEAR,
  ...TEXTS.flatMap((it) => [setOf(it, "1"), setOf("a", it)]),
  ...DEADLINES.map((it) => setOf("a", "1", it)),
  setOf("k".repeat(300), "v".repeat(300)),
];
/** Each length has the top bit of its sixteen set, or needs more than sixteen. */
const LARGE = [setOf("k".repeat(65_535), ""), setOf("", "v".repeat(65_536))];

function expectCrc(t, code, expected, headline) {
  const actual = t.run`crcText(${raw(code)})`;
  if (actual === expected) return;
  const why = actual.includes("-")
    ? "A half is negative. Each must be from 0 to 2^32 - 1."
    : headline;
  fail(why, `expected "${expected}", got "${actual}"`);
}

task("7.1", "crc64", () => {
  example("byte 0x80 falls out at the last step, and leaves the polynomial", (t) => {
    expectCrc(t, "tableEntry(0x80)", "95ac9329 ac4bc9b5", "This entry must be the polynomial.");
  });

  example("every table entry is eight single steps", (t) => {
    const byte = Array.from({ length: 256 }, (_, index) => index).find(
      (index) => crcText(tableEntry(index)) !== crcText(slowCrc([index])),
    );
    const shown = byte ?? 1;
    expectCrc(t, `tableEntry(${shown})`, crcText(slowCrc([shown])), "A table entry is wrong.");
  });

  example("no bytes give 0", (t) => {
    const headline = "The register starts at 0, and nothing is flipped at the end.";
    expectCrc(t, "crc64(Uint8Array.of())", "00000000 00000000", headline);
  });

  property(
    "agrees with the definition",
    fc.record({ steps: fc.array(fc.nat(255), { maxLength: 40 }) }),
    (t, { steps }) => {
      const headline = "The table is right, but the CRC of these bytes is not.";
      expectCrc(t, `crc64(Uint8Array.of(${steps.join(", ")}))`, crcText(slowCrc(steps)), headline);
    },
    { pinned: [[1], [128], [1, 0], [255, 254, 253, 0, 1, 2, 3, 4, 5]].map((steps) => ({ steps })) },
  );

  example("the check value", (t) => {
    const headline = "This is the standard check value of CRC-64-Jones.";
    expectCrc(t, 'crc64(Buffer.from("123456789"))', "e9c6d914 c4b8d9ca", headline);
  });

  example("only the bytes from start up to end count", (t) => {
    const headline = "Only the bytes from start up to, but not including, end may count.";
    t.run`const bytes = Buffer.from("..123456789..")`;
    expectCrc(t, "crc64(bytes, 2, 11)", "e9c6d914 c4b8d9ca", headline);
    expectCrc(t, "crc64(bytes, 5, 5)", "00000000 00000000", headline);
    t.expect`bytes.toString()`.toBe("..123456789..", "crc64 must not change the bytes.");
  });
});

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
    { pinned: [[CLEAR, true], ...[...RECORDS, ...LARGE].map((record) => [record, false])] },
  );

  example("each record has bytes of its own", (t) => {
    t.run`const first = encodeRecord(setOf("a", "1"))`;
    t.run`encodeRecord(setOf("b", "2"))`;
    t.expect`first.toString("utf8", 27)`.toBe("a1", "Encoding a record changed an earlier one.");
  });

  example("what the format cannot hold is refused", (t) => {
    const headline = "A record that the format cannot hold must be refused. fieldsOf does that.";
    t.expect`encodeRecord(deleteOf("k".repeat(65536)))`.toThrow(/RangeError/, headline);
    t.expect`encodeRecord(setOf("a", "\ud800"))`.toThrow(/RangeError/, headline);
    t.expect`encodeRecord(setOf("a", 1))`.toThrow(/TypeError/, headline);
    t.expect`encodeRecord(setOf("a", "1", 0.5))`.toThrow(/RangeError/, headline);
  });

  property(
    "a change has MORE on all but its last record",
    fc.record({ steps: fc.array(anyRecord, { maxLength: 4 }) }),
    (t, { steps }) => {
      const bytes = t.run`encodeChange([${source(...steps)}])`;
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
});

/** Declares `bytes`, which has a record at `at`. Past 0, there are other bytes on both sides. */
function plantRecord(t, record, more, at) {
  const code = `bytesFor(${source(record).text}${more ? ", true" : ""})`;
  if (at === 0) t.run`const bytes = ${raw(code)}`;
  else t.run`const bytes = Buffer.concat([Buffer.alloc(${at}, 7), ${raw(code)}, Buffer.of(7)])`;
  return bytesFor(record, more).length;
}

task("7.3", "recordSize, crcMatches and decodeRecord", () => {
  property(
    "a good record passes both checks, and reads back exactly",
    fc.tuple(anyRecord, fc.boolean(), fc.nat(40)),
    (t, [record, more, at]) => {
      const size = plantRecord(t, record, more, at);
      t.expect`recordSize(bytes, ${at})`.toBe(size, "The size is that of the whole record.");
      t.expect`crcMatches(bytes, ${at}, ${size})`.toBe(true, "This record's CRC is right.");
      t.run`const decoded = decodeRecord(bytes, ${at})`;
      t.expect`decoded?.record`.toBe(record, "A record must read back just as it was written.");
      t.expect`[decoded.more, decoded.size]`.toBe([more, size], "more or size is wrong.");
    },
    {
      pinned: [
        ...RECORDS.slice(0, 5).flatMap((it) => [0, 5].map((at) => [it, at > 0, at])),
        ...[...RECORDS, ...LARGE].map((record) => [record, false, 0]),
      ],
      runs: 30,
    },
  );

  example("the three lengths must agree", (t) => {
    const headline = "The body length must be 15 more than the key and value lengths together.";
    for (const body of [19, 21]) {
      t.expect`recordSize(headWith(${{ body, key: 2, value: 3 }}), 0)`.toBe(null, headline);
    }
    t.expect`recordSize(Buffer.alloc(27), 0)`.toBe(null, `Zeros are no record. ${headline}`);
  });

  example("a value can be 256 MiB and no more, and only the head is needed", (t) => {
    const head = (value) => ({ body: 15 + value, key: 0, value });
    const headline = "A value of exactly MAX_VALUE_BYTES is allowed, and only the head is needed.";
    t.expect`recordSize(headWith(${head(2 ** 28)}), 0)`.toBe(2 ** 28 + 27, headline);
    for (const value of [2 ** 28 + 1, 2 ** 31]) {
      t.expect`recordSize(headWith(${head(value)}), 0)`.toBe(null, "This value is over the limit.");
    }
  });

  property(
    "one flipped bit spoils the CRC",
    fc.tuple(fc.nat(28), fc.nat(7)),
    (t, [index, bit]) => {
      plantRecord(t, setOf("a", "1"), false, 0);
      t.run`bytes[${index}] ^= ${1 << bit}`;
      const headline = "A damaged record passed. Both halves of the CRC must match.";
      t.expect`crcMatches(bytes, 0, 29)`.toBe(false, headline);
    },
    { pinned: Array.from({ length: 29 }, (_, index) => [index, 0]), runs: 10 },
  );

  property(
    "an unknown op gives null",
    fc.integer({ min: 5, max: 0x80 }),
    (t, op) => {
      const headline = "This op is unknown. All seven low bits of the op byte are its code.";
      t.expect`decodeRecord(rawRecord(${op}, "a"), 0)`.toBe(null, headline);
    },
    { pinned: [0, 5, 0x09, 0x11, 0x41, 0x7f, 0x80, 0x85], runs: 5 },
  );
});
