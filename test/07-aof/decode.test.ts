import fc from "fast-check";
import { crcMatches, decodeRecord, recordSize } from "#work/07-aof/record.ts";
import { fail } from "../harness/failure.ts";
import { raw } from "../harness/steps.ts";
import { suite } from "../harness/suite.ts";
import * as format from "./support/format.ts";
import { source } from "./support/model.ts";
import { anyRecord, LARGE, RECORDS } from "./support/sample-records.ts";

const { bytesFor, setOf } = format;
const { task, example, property, large } = suite({
  ...format,
  recordSize,
  crcMatches,
  decodeRecord,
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
      const before = Buffer.from(t.scope.bytes);
      const check = () =>
        before.equals(t.scope.bytes) || fail("Reading must not change the bytes.");
      t.watch({ check });
      t.expect`recordSize(bytes, ${at})`.toBe(size, "The size is that of the whole record.");
      t.expect`crcMatches(bytes, ${at}, ${size})`.toBe(true, "This record's CRC is right.");
      t.takeSource(); // The checks have passed, so a failure need not show them.
      plantRecord(t, record, more, at);
      t.run`const decoded = decodeRecord(bytes, ${at})`;
      t.expect`decoded?.record`.toBe(record, "A record must read back just as it was written.");
      t.expect`[decoded.more, decoded.size]`.toBe([more, size], "more or size is wrong.");
    },
    {
      pinned: [
        ...RECORDS.slice(0, 5).flatMap((it) => [0, 5].map((at) => [it, at > 0, at])),
        ...[...RECORDS, ...LARGE].map((record) => [record, false, 0]),
        [setOf("€", "\udcff", 1000), false, 70_000],
      ],
      runs: 15,
    },
  );

  example("the three lengths must agree", (t) => {
    const headline = "The body length must be 15 more than the key and value lengths together.";
    for (const body of [19, 21, 20 + 2 ** 16, 20 + 2 ** 31]) {
      t.takeSource();
      t.expect`recordSize(headWith(${{ body, key: 2, value: 3 }}), 0)`.toBe(null, headline);
    }
    t.takeSource();
    t.expect`recordSize(Buffer.alloc(27), 0)`.toBe(null, `Zeros are no record. ${headline}`);
  });

  example("a value can be 256 MiB and no more, and only the head is needed", (t) => {
    const head = (value) => ({ body: 15 + value, key: 0, value });
    const headline = "A value of exactly MAX_VALUE_BYTES is allowed, and only the head is needed.";
    t.expect`recordSize(headWith(${head(2 ** 28)}), 0)`.toBe(2 ** 28 + 27, headline);
    const withKey = { body: 2 ** 28 + 20, key: 5, value: 2 ** 28 };
    t.expect`recordSize(headWith(${withKey}), 0)`.toBe(
      2 ** 28 + 32,
      "The limit is on the value alone.",
    );
    for (const value of [2 ** 28 + 1, 2 ** 31]) {
      t.expect`recordSize(headWith(${head(value)}), 0)`.toBe(null, "This value is over the limit.");
    }
  });

  property(
    "one flipped bit spoils the CRC, though it matched before",
    fc.tuple(fc.nat(28), fc.nat(7), fc.nat(5)),
    (t, [index, bit, at]) => {
      plantRecord(t, setOf("a", "1"), false, at);
      t.run`crcMatches(bytes, ${at}, 29)`;
      t.run`bytes[${at + index}] ^= ${1 << bit}`;
      const headline = "A damaged record passed. Both halves of the CRC must match.";
      t.expect`crcMatches(bytes, ${at}, 29)`.toBe(false, headline);
    },
    {
      pinned: Array.from({ length: 29 }, (_, index) => [
        [index, 0, 0],
        [index, 7, 5],
      ]).flat(),
      runs: 5,
    },
  );

  for (const spoil of ["bytes.fill(0, 0, 8)", "bytes.subarray(0, 8).swap32().reverse()"]) {
    example(`${spoil} spoils the CRC`, (t) => {
      plantRecord(t, setOf("a", "1"), false, 0);
      t.run`${raw(spoil)}`;
      const headline = "A wrong CRC passed. Each half must equal its own half, whatever it is.";
      t.expect`crcMatches(bytes, 0, 29)`.toBe(false, headline);
    });
  }

  example("one decoding does not disturb another", (t) => {
    plantRecord(t, setOf("a", "1"), false, 0);
    t.run`const first = decodeRecord(bytes, 0)`;
    t.run`bytes.set(bytesFor(setOf("b", "2"), true))`;
    t.expect`decodeRecord(bytes, 0).record`.toBe(setOf("b", "2"), "The bytes have changed.");
    const headline = "A later call changed what an earlier one returned.";
    t.expect`[first.record, first.more]`.toBe([setOf("a", "1"), false], headline);
  });

  property(
    "an unknown op gives null",
    fc.integer({ min: 5, max: 0x80 }),
    (t, op) => {
      const headline = "This op is unknown. All seven low bits of the op byte are its code.";
      t.expect`decodeRecord(rawRecord(${op}, "a"), 0)`.toBe(null, headline);
    },
    { pinned: [0, 5, 0x09, 0x11, 0x21, 0x41, 0x7f, 0x80, 0x85], runs: 5 },
  );

  large("a long value", (t) => {
    t.run`const value = "€".repeat(70000) + "\udcff"`;
    t.run`const bytes = bytesFor(setOf("a", value))`;
    t.expect`crcMatches(bytes, 0, bytes.length)`.toBe(true, "This record's CRC is right.");
    const headline = "A long value must read back just as it was written.";
    t.expect`decodeRecord(bytes, 0).record.value === value`.toBe(true, headline);
    t.run`bytes[150000] ^= 1`;
    t.expect`crcMatches(bytes, 0, bytes.length)`.toBe(
      false,
      "A long record is checked in full too.",
    );
  });
});
