import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { add, readHalf, rotate } from "#work/03-hash-functions/words.ts";
import { suite } from "../harness/suite.ts";
import { littleEndian, rotated, sum } from "./support/model.ts";
import {
  anyWord,
  bytesText,
  factsView,
  INPUTS_UNCHANGED,
  LARGEST_WORD,
  lowHalf,
  requireChange,
  requireHalf,
  wordsOf,
} from "./support/rig.ts";

const { task, example, property, large } = suite({ add, rotate, readHalf, wordsOf });

const ONLY_TARGET = "Only the target may change. Word w is at 2 * w and 2 * w + 1.";
const NEIGHBOURS = "Each half must move left, and take in the top bits of the other's old value.";
const CARRY = 2n ** 32n;
/** No two of its nibbles are alike, and the top bit of each half is set. */
const PATTERN = 0xf1e2d3c4b5a69780n;

function adds(t, before, target, source) {
  const total = sum(before[target], before[source]);
  requireChange(t, {
    name: "words",
    before,
    call: `add(words, ${target}, ${source})`,
    expected: before.with(target, total),
    headline(word, actual) {
      if (word !== target) return ONLY_TARGET;
      const carries = lowHalf(before[target]) + lowHalf(before[source]) >= 2 ** 32;
      if (carries && sum(actual, CARRY) === total) {
        return "The low halves add up to 2^32 or more, so 1 must carry into the high half.";
      }
      return !carries && actual === sum(total, CARRY)
        ? "The low halves add up to less than 2^32, so nothing may carry."
        : "add must leave the sum of the two words in the target, cut to 64 bits.";
    },
  });
}

function rotates(t, before, target, bits, headline = NEIGHBOURS) {
  requireChange(t, {
    name: "words",
    before,
    call: `rotate(words, ${target}, ${bits})`,
    expected: before.with(target, rotated(before[target], bits)),
    headline(word) {
      if (word !== target) return ONLY_TARGET;
      return bits === 32
        ? "Rotating by 32 must swap the halves. A shift by 32 is a shift by 0."
        : headline;
    },
  });
}

const fourWords = fc.array(anyWord, { minLength: 4, maxLength: 4 });
const DIFFERENT_WORDS = [PATTERN, 0x0123456789abcdefn, 0x7fffffff80000001n, 0xdeadbeef00c0ffeen];
const EDGES = [0n, 1n, 2n ** 31n - 1n, 2n ** 31n, CARRY - 1n, 2n ** 63n, LARGEST_WORD];

task("3.3", "add and rotate", () => {
  example("1 + 2 is 3", (t) => adds(t, [1n, 2n], 0, 1));
  example("the high halves add too", (t) => adds(t, [CARRY, 2n * CARRY], 0, 1));
  example("the low half carries into the high", (t) => adds(t, [CARRY - 1n, 1n], 0, 1));
  example("what passes 2^64 is lost", (t) => adds(t, [LARGEST_WORD, 2n], 0, 1));

  property(
    "add agrees with BigInt",
    fc.tuple(anyWord, anyWord),
    (t, words) => adds(t, words, 0, 1),
    { pinned: EDGES.flatMap((left) => EDGES.map((right) => [left, right])), runs: 30 },
  );

  property(
    "add takes any two words, and changes only the target",
    fc.record({ words: fourWords, target: fc.nat(3), gap: fc.integer({ min: 1, max: 3 }) }),
    (t, { words, target, gap }) => adds(t, words, target, (target + gap) % 4),
    {
      pinned: [0, 1, 2, 3].flatMap((target) =>
        [1, 2, 3].map((gap) => ({ words: DIFFERENT_WORDS, target, gap })),
      ),
      runs: 10,
    },
  );

  example("add reaches past the fourth word", (t) => adds(t, [...DIFFERENT_WORDS, 1n, 2n], 4, 5));

  example("bits move left", (t) => rotates(t, [0xabn], 0, 4));
  example("bits cross from the low half to the high", (t) => rotates(t, [0x12000000n], 0, 8));
  example("bits come round from the top", (t) => rotates(t, [0x12n << 56n], 0, 8));
  example("a top bit is an ordinary bit", (t) => {
    rotates(
      t,
      [0x8000000080000000n],
      0,
      4,
      "A top bit must move like any other. >> copies it, and >>> does not.",
    );
  });
  example("32 swaps the halves", (t) => rotates(t, [0x100000002n], 0, 32));

  property(
    "rotate agrees with BigInt",
    fc.record({ word: anyWord, bits: fc.integer({ min: 1, max: 32 }) }),
    (t, { word, bits }) => rotates(t, [word], 0, bits),
    {
      pinned: [
        ...Array.from({ length: 32 }, (_, at) => ({ word: PATTERN, bits: at + 1 })),
        ...EDGES.flatMap((word) => [1, 31, 32].map((bits) => ({ word, bits }))),
      ],
      runs: 30,
    },
  );

  property(
    "rotate takes any word, and changes only that one",
    fc.record({ words: fourWords, target: fc.nat(3), bits: fc.integer({ min: 1, max: 32 }) }),
    (t, { words, target, bits }) => rotates(t, words, target, bits),
    {
      pinned: [0, 1, 2, 3].flatMap((target) =>
        [8, 32].map((bits) => ({ words: DIFFERENT_WORDS, target, bits })),
      ),
      runs: 10,
    },
  );

  example("rotate reaches past the fourth word", (t) => rotates(t, [...DIFFERENT_WORDS, 1n], 4, 8));
});

/** Reads from the variable `bytes`, which a step has declared. */
function reads(t, offset, headline) {
  const { bytes } = t.scope;
  const original = bytes.slice();
  const wanted = original.subarray(offset, offset + 4);
  const facts = () => [
    ["all", bytesText(bytes)],
    ["to be read", bytesText(wanted)],
  ];
  t.watch({ views: () => [factsView("bytes", facts())] });
  const half = t.run`readHalf(bytes, ${offset})`;
  INPUTS_UNCHANGED.require(
    isDeepStrictEqual(bytes, original),
    () => `expected the bytes ${bytesText(original)}, got ${bytesText(bytes)}`,
  );
  requireHalf(half, Number(littleEndian(wanted)), headline);
}

const LOWEST_FIRST = "The byte at the offset is the lowest, and each next one is 8 bits higher.";
const PAST_THE_END = "Places past the end of the bytes must count as zero.";

task("3.4", "readHalf", () => {
  example("the first byte is the lowest", (t) => {
    t.run`const bytes = ${Uint8Array.of(0x11, 0x22, 0x33, 0x44)}`;
    reads(t, 0, LOWEST_FIRST);
  });

  example("a top bit is not a sign", (t) => {
    t.run`const bytes = ${Uint8Array.of(0, 0, 0, 0x80)}`;
    reads(t, 0, LOWEST_FIRST);
  });

  example("missing bytes are zeros", (t) => {
    t.run`const bytes = ${Uint8Array.of(0x11, 0x22)}`;
    reads(t, 0, PAST_THE_END);
  });

  const nine = Uint8Array.of(0x11, 0x22, 0x00, 0x44, 0xff, 0x80, 0xf7, 0xe8, 0x99);
  property(
    "reads four bytes from any offset",
    fc.record({ bytes: fc.uint8Array({ maxLength: 12 }), offset: fc.nat(14) }),
    (t, { bytes, offset }) => {
      t.run`const bytes = ${bytes}`;
      reads(t, offset, offset + 4 > bytes.length ? PAST_THE_END : LOWEST_FIRST);
    },
    {
      pinned: [
        ...Array.from({ length: 14 }, (_, offset) => ({ bytes: nine, offset })),
        { bytes: new Uint8Array(0), offset: 0 },
        { bytes: new Uint8Array(4).fill(0xff), offset: 0 },
      ],
    },
  );

  // A short cut through the buffer may be taken only for windows that start at a multiple of 4.
  for (const start of [1, 0, 4]) {
    for (const length of [4, 2]) {
      example(`${length} bytes may be a window from offset ${start} of a buffer`, (t) => {
        t.run`const all = Uint8Array.of(1, 2, 3, 4, 5, 6, 7, 8)`;
        t.run`const bytes = all.subarray(${start}, ${start + length})`;
        reads(t, 0, "Read only the array's own bytes. Its .buffer may hold others around them.");
      });
    }
  }

  example("two windows on one buffer are different arrays", (t) => {
    t.run`const all = Uint8Array.of(1, 2, 3, 4, 5, 6, 7, 8)`;
    t.run`readHalf(all.subarray(0, 4), 0)`;
    t.run`const bytes = all.subarray(4, 8)`;
    reads(t, 0, "readHalf must read this array, and remember nothing of the last one.");
  });

  example("the bytes may change between calls", (t) => {
    t.run`const bytes = ${Uint8Array.of(0x11, 0x22, 0x33, 0x44)}`;
    reads(t, 0, LOWEST_FIRST);
    t.run`bytes[0] = 0x55`;
    reads(t, 0, "readHalf must read the bytes as they are now, and keep no copy of them.");
  });

  large("every half of 200,000 bytes", (t) => {
    t.run`const bytes = new Uint8Array(200000).map((_, index) => index % 251)`;
    t.run`const halves = Array.from({ length: 50000 }, (_, at) => readHalf(bytes, 4 * at))`;
    const view = new DataView(t.scope.bytes.buffer);
    const wrong = t.scope.halves.findIndex((half, at) => half !== view.getUint32(4 * at, true));
    if (wrong === -1) return;
    const headline = "readHalf must work at any offset, however large.";
    requireHalf(t.run`halves[${wrong}]`, view.getUint32(4 * wrong, true), headline);
  });
});
