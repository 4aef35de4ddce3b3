import { isUtf8 } from "node:buffer";
import fc from "fast-check";
import { describe, expect, inject, test } from "vitest";
import { fieldsOf, MAX_VALUE_BYTES } from "#work/07-aof/fields.ts";
import { bytesOf, textOf } from "#work/07-aof/text.ts";
import { deleteOf, fromHex, setOf } from "../support/format.ts";

const settings = { seed: inject("kvbook").seed, numRuns: 2000 };
/** The bytes at which UTF-8's rules change. */
const EDGES = [...fromHex("00 41 7f 80 8f 90 9f a0 bd bf c0 c1 c2 df e0 ed ef f0 f4 f5 f8 fe ff")];

describe("text and bytes", () => {
  test.each([
    ["e282ac", "€"],
    ["efbbbf61", "\ufeffa"],
    ["efbfbd", "\ufffd"],
    ["ff", "\udcff"],
    ["e282", "\udce2\udc82"],
    ["c080", "\udcc0\udc80"],
    ["eda080", "\udced\udca0\udc80"],
    ["f4908080", "\udcf4\udc90\udc80\udc80"],
    ["f888808080", "\udcf8\udc88\udc80\udc80\udc80"],
    ["efbbbf f0908280 80 f48fbfbf", "\ufeff\u{10080}\udc80\u{10ffff}"],
  ])("%s reads as one string, and comes back", (hex, text) => {
    expect(textOf(fromHex(hex))).toBe(text);
    expect(bytesOf(text)).toEqual(fromHex(hex));
  });

  test("any bytes come back, and only invalid ones are escaped", () => {
    const holds = (numbers) => {
      const bytes = Buffer.from(numbers);
      const text = textOf(bytes);
      return bytesOf(text).equals(bytes) && text.isWellFormed() === isUtf8(bytes);
    };
    fc.assert(fc.property(fc.array(fc.constantFrom(...EDGES), { maxLength: 6 }), holds), settings);
  });

  test("valid text reads the same beside an invalid byte", () => {
    const holds = (text) =>
      textOf(Buffer.concat([Buffer.from(text), fromHex("ff")])) === `${text}\udcff`;
    fc.assert(fc.property(fc.string({ unit: "binary" }), holds), settings);
  });

  test("a character is not completed from beyond the end", () => {
    expect(textOf(fromHex("61 e282ac"), 1, 3)).toBe("\udce2\udc82");
  });

  test.each(["\ud800", "a\udc00", "\udc7f", "\udd00", "\udce2\udc82\udcac"])(
    "%j is the reading of no bytes",
    (text) => expect(() => bytesOf(text)).toThrow(RangeError),
  );
});

describe("what a record can hold", () => {
  test("limits count bytes", () => {
    expect(fieldsOf(deleteOf("€".repeat(21_845))).key.length).toBe(65_535);
    expect(() => fieldsOf(deleteOf(`${"€".repeat(21_845)}a`))).toThrow(/key can be at most 65535/);
    expect(fieldsOf(setOf("", "v".repeat(MAX_VALUE_BYTES))).value.length).toBe(2 ** 28);
    expect(() => fieldsOf(setOf("", "v".repeat(MAX_VALUE_BYTES + 1)))).toThrow(RangeError);
  });

  test.each([
    { op: "toString" },
    { op: "delete" },
    { op: "set", key: "a", deadline: null },
    { op: "set", key: "a", value: "1" },
    { op: "deadline", key: "a", deadline: -(2 ** 63) },
  ])("%j is refused", (record) => expect(() => fieldsOf(record)).toThrow(/must be|no op|whole/));
});
