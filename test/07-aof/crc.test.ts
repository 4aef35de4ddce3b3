import fc from "fast-check";
import { crc64, tableEntry } from "#work/07-aof/crc64.ts";
import { fail } from "../harness/failure.ts";
import { raw } from "../harness/steps.ts";
import { suite } from "../harness/suite.ts";
import { lastByteView, lastStepView } from "./support/crc-steps.ts";
import { crcBytes, crcText, slowCrc } from "./support/format.ts";

const { task, example, property, large } = suite({ crcText, crc64, tableEntry });

const CHECK_VALUE = "e9c6d914 c4b8d9ca";
const ZERO = "00000000 00000000";
const upTo = (count) => Array.from({ length: count }, (_, index) => index);
const hex = (byte) => `0x${byte.toString(16).padStart(2, "0")}`;

/** `view` draws the step that went wrong. */
function expectCrc(t, code, expected, headline, view?) {
  const actual = t.run`${raw(code)}`;
  const isHalf = (half) => Number.isInteger(half) && half >= 0 && half < 2 ** 32;
  if (!isHalf(actual?.low) || !isHalf(actual?.high)) {
    const detail = `got low ${actual?.low}, high ${actual?.high}`;
    fail("Each half must be a number from 0 to 2^32 - 1, and never negative.", detail);
  }
  if (crcText(actual) === expected) return;
  if (view) t.watch({ views: () => [view(actual)] });
  fail(headline, `expected ${expected}, got ${crcText(actual)}`);
}

function expectEntry(t, byte, headline) {
  const view = (actual) => lastStepView(byte, actual);
  expectCrc(t, `tableEntry(${hex(byte)})`, crcText(slowCrc([byte])), headline, view);
}

task("7.1", "crc64", () => {
  example("byte 0x80 falls out at the last step, and leaves the polynomial", (t) => {
    const headline =
      "Seven steps shift 0x80 down to 1. At the eighth it falls out, and leaves the polynomial.";
    expectEntry(t, 0x80, headline);
  });

  // Each of these bytes goes one step further than the one before, so the first to fail names a step.
  example("each step after that is right", (t) => {
    for (let byte = 0x40; byte > 0; byte >>= 1) {
      t.takeSource();
      const headline =
        "Step 8 is the first that differs. Seven steps on this byte give the same as eight on " +
        `${hex(2 * byte)}, and you have that entry right.`;
      expectEntry(t, byte, headline);
    }
  });

  example("every table entry is eight single steps", (t) => {
    const byte = upTo(256).find((it) => crcText(tableEntry(it)) !== crcText(slowCrc([it])));
    expectEntry(
      t,
      byte ?? 1,
      "The entries for bytes with a single 1 are right, but this one is not.",
    );
  });

  example("no bytes give 0", (t) => {
    const headline = "The register starts at 0, and nothing is flipped at the end.";
    expectCrc(t, "crc64(Uint8Array.of())", ZERO, headline);
  });

  property(
    "agrees with the definition",
    fc.record({ steps: fc.array(fc.nat(255), { maxLength: 40 }) }),
    (t, { steps }) => {
      const headline = "The table is right, but the CRC of these bytes is not.";
      const code = `crc64(Uint8Array.of(${steps.join(", ")}))`;
      expectCrc(t, code, crcText(slowCrc(steps)), headline, (it) => lastByteView(steps, it));
    },
    {
      pinned: [
        [1],
        [128],
        [1, 0],
        ...upTo(34).map((count) => upTo(count).map((it) => 255 - 7 * it)),
      ].map((steps) => ({ steps })),
    },
  );

  example("the check value", (t) => {
    const headline = "This is the standard check value of CRC-64-Jones.";
    expectCrc(t, 'crc64(Buffer.from("123456789"))', CHECK_VALUE, headline);
  });

  for (const [code, expected] of [
    ["crc64(bytes, 2, 11)", CHECK_VALUE],
    ["crc64(bytes, 5, 5)", ZERO],
    ["crc64(bytes, 0, 0)", ZERO],
    ["crc64(bytes.subarray(0, 11), 2)", CHECK_VALUE],
    ["crc64(bytes.subarray(2), 0, 9)", CHECK_VALUE],
  ]) {
    example(`only the bytes from start up to end count in ${code}`, (t) => {
      const bytes = t.run`const bytes = Buffer.from("..123456789..")`;
      expectCrc(
        t,
        code,
        expected,
        "Only the bytes from start up to, but not including, end may count.",
      );
      if (String(bytes) !== "..123456789..") fail("crc64 must not change the bytes.");
    });
  }

  example("one call does not disturb another", (t) => {
    t.run`const bytes = Buffer.from("123456789")`;
    t.run`const first = crc64(bytes)`;
    t.run`bytes.fill(0)`;
    expectCrc(t, "crc64(bytes)", ZERO, "The bytes have changed since the last call.");
    expectCrc(
      t,
      "first",
      CHECK_VALUE,
      "A later call changed the object that an earlier one returned.",
    );
  });

  large("300,000 bytes", (t) => {
    const sum = crcBytes(t.run`const bytes = Buffer.alloc(300001, "kvbook€")`);
    const expected = crcText({ low: sum.readUInt32LE(0), high: sum.readUInt32LE(4) });
    expectCrc(t, "crc64(bytes)", expected, "Every byte counts, however many there are.");
  });
});
