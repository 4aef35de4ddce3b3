// Your own tests of the hashes. `npm run hunt 3` runs them on right programs, where they must pass,
// and on programs with a bug, where one of them should fail.
import fc from "fast-check";
import { expect, test } from "vitest";
import { djb2 } from "#work/03-hash-functions/djb2.ts";
import { SIPHASH_2_4, siphash } from "#work/03-hash-functions/siphash.ts";
import { utf8 } from "#work/03-hash-functions/utf8.ts";
import { add, readHalf, rotate } from "#work/03-hash-functions/words.ts";

/** The word whose halves are `halves[0]`, the low one, and `halves[1]`. */
function wordOf(halves: ArrayLike<number>): bigint {
  return BigInt(halves[0]) + BigInt(halves[1]) * 2n ** 32n;
}

/** The bytes 00 01 02 and so on. After ff they begin again. */
function counting(length: number): Uint8Array {
  return Uint8Array.from({ length }, (_, index) => index);
}

/** SipHash-2-4 of `counting(length)` under the secret `counting(16)`, as one word. */
function hashOfCounting(length: number): bigint {
  const { low, high } = siphash(counting(16), counting(length), SIPHASH_2_4);
  return wordOf([low, high]);
}

test("examples: one call of each function", () => {
  expect(djb2("hash")).toBe(0x7c97c2c9);
  expect([...utf8("€")]).toEqual([0xe2, 0x82, 0xac]);
  expect(readHalf(Uint8Array.of(0x11, 0x22, 0x33, 0x44), 0)).toBe(0x44332211);
  const words = Uint32Array.of(1, 0, 2, 0);
  add(words, 0, 1);
  rotate(words, 0, 4);
  expect(wordOf(words)).toBe(0x30n);
  expect(hashOfCounting(1)).not.toBe(hashOfCounting(2));
});

/** Helper: half of the time an edge, which chance alone would hardly ever pick. */
const halves = fc.oneof(fc.constantFrom(0, 1, 2 ** 31, 2 ** 32 - 1), fc.nat(2 ** 32 - 1));

/** To write: for any text and seed, `djb2` gives the low 32 bits of the exact result. */
test("djb2 agrees with BigInt", () => {
  fc.assert(
    fc.property(fc.string({ unit: "binary" }), halves, (text, seed) => {
      let exact = BigInt(seed);
      for (const byte of utf8(text)) exact = exact * 33n + BigInt(byte);
      expect(djb2(text, seed)).toBe(Number(exact % 2n ** 32n));
    }),
  );
});

/** Helper: a word, low half first. */
const anyWord = fc.tuple(halves, halves);

/** To write: for any two words, `add` leaves the low 64 bits of their exact sum. */
test("add agrees with BigInt", () => {
  fc.assert(
    fc.property(anyWord, anyWord, (target, source) => {
      const words = Uint32Array.of(...target, ...source);
      add(words, 0, 1);
      expect(wordOf(words)).toBe((wordOf(target) + wordOf(source)) % 2n ** 64n);
    }),
    { numRuns: 500 },
  );
});

/** To write: for any word and every rotation from 1 to 32 bits, each bit lands in its place. */
test("rotate agrees with BigInt", () => {
  fc.assert(
    fc.property(anyWord, (word) => {
      for (let bits = 1; bits <= 32; bits++) {
        const words = Uint32Array.from(word);
        rotate(words, 0, bits);
        const shifted = wordOf(word) << BigInt(bits);
        expect(wordOf(words)).toBe((shifted % 2n ** 64n) + (shifted >> 64n));
      }
    }),
    { numRuns: 20 },
  );
});

/** To write: `siphash` gives OpenSSL's answers, at each length where something new happens. */
test("siphash gives the known answers", () => {
  expect(hashOfCounting(0), "no bytes").toBe(0x726fdb47dd0e0e31n);
  expect(hashOfCounting(8), "one whole block").toBe(0x93f5f5799a932462n);
  expect(hashOfCounting(256), "a length over one byte").toBe(0x999d0526d2a7bfd7n);
});
