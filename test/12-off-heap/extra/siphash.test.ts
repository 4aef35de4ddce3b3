import { describe, expect, test } from "vitest";
import { keyedHash, SIPHASH_1_2, SIPHASH_2_4, siphash } from "#work/03-hash-functions/siphash.ts";
import { utf8 } from "#work/03-hash-functions/utf8.ts";
import { fastKeyedHash, SipHasher } from "#work/12-off-heap/fast-siphash.ts";
import { COUNTING_SECRET, HIGH_SECRET, VECTORS } from "../../03-hash-functions/support/vectors.ts";
import { AWKWARD_TEXTS } from "../support/strings.ts";

const range = (from, to) => Array.from({ length: to - from }, (_, index) => from + index);
/** Both sides of the longest message that fits in the program's memory, and of 64 KiB. */
const LONG = [...range(65_479, 65_498), 65_535, 65_536, 65_537];
const BYTES = Uint8Array.from({ length: 70_000 }, (_, index) => 0xff - (index % 251));

const halves = (hasher, low) => ({ low: low >>> 0, high: hasher.high >>> 0 });

describe("SipHasher", () => {
  test("gives the known answers", () => {
    for (const [secret, message, ...answers] of VECTORS) {
      const got = [SIPHASH_2_4, SIPHASH_1_2].map((rounds) => {
        const hasher = new SipHasher(secret, rounds);
        const { low, high } = halves(hasher, hasher.hash(message));
        return (BigInt(high) << 32n) | BigInt(low);
      });
      expect(got).toEqual(answers);
    }
  });

  test("equals chapter 3's function at every length, whatever it hashed before", () => {
    const hasher = new SipHasher(HIGH_SECRET, SIPHASH_1_2);
    for (const length of [...LONG, ...range(0, 300).reverse()]) {
      const message = BYTES.subarray(3, 3 + length);
      const expected = siphash(HIGH_SECRET, message, SIPHASH_1_2);
      expect(halves(hasher, hasher.hash(message)), `${length} bytes`).toEqual(expected);
    }
  });

  test("hashes text as its UTF-8 bytes", () => {
    const hasher = new SipHasher(HIGH_SECRET, SIPHASH_1_2);
    const long = [65_487, 65_488, 65_489].map((length) => "a".repeat(length));
    const mixed = ["\x7f", "\x80", "abcdefgh€", "€".repeat(30_000), `${"a".repeat(65_487)}é`];
    for (const text of [...long, ...mixed, ...AWKWARD_TEXTS]) {
      const expected = siphash(HIGH_SECRET, utf8(text), SIPHASH_1_2);
      expect(halves(hasher, hasher.hashText(text))).toEqual(expected);
    }
  });

  test("hashers with other secrets and rounds can take turns", () => {
    const setups = [
      [COUNTING_SECRET, SIPHASH_2_4],
      [HIGH_SECRET, SIPHASH_2_4],
      [HIGH_SECRET, { compression: 1, finalization: 3 }],
    ].map(([secret, rounds]) => ({ secret, rounds, hasher: new SipHasher(secret, rounds) }));
    for (const [length, turn] of [0, 1, 0, 0, 2, 1, 2, 2, 0].entries()) {
      const { secret, rounds, hasher } = setups[turn];
      const message = BYTES.subarray(0, 3 * length);
      expect(halves(hasher, hasher.hash(message))).toEqual(siphash(secret, message, rounds));
    }
  });

  test("keeps its own copy of the secret, and refuses one of the wrong size", () => {
    const secret = HIGH_SECRET.slice();
    const hasher = new SipHasher(secret);
    secret.fill(0);
    expect(halves(hasher, hasher.hash(BYTES))).toEqual(siphash(HIGH_SECRET, BYTES));
    expect(() => new SipHasher(new Uint8Array(15))).toThrow("16 bytes, not 15");
  });
});

test("fastKeyedHash is keyedHash, and takes a new secret each time", () => {
  const hashes = (hash) => AWKWARD_TEXTS.map((text) => hash(text) | 0);
  expect(hashes(fastKeyedHash(HIGH_SECRET))).toEqual(hashes(keyedHash(HIGH_SECRET)));
  expect(hashes(fastKeyedHash())).not.toEqual(hashes(fastKeyedHash()));
});
