import fc from "fast-check";
import { djb2 } from "#work/03-hash-functions/djb2.ts";
import { raw } from "../harness/steps.ts";
import { suite } from "../harness/suite.ts";
import { modelDjb2 } from "./support/model.ts";
import {
  AWKWARD_TEXTS,
  anyText,
  factsView,
  halfText,
  LARGE_TEXT,
  LARGEST_HALF,
  requireHalf,
  SAME_HASH,
} from "./support/rig.ts";

const { task, example, property, large } = suite({ djb2 });

const SHOWN_BYTES = 4;

/** The hash after each of the last few bytes. */
function progressView(bytes, seed) {
  const rows = Array.from(bytes, (byte, index) => [
    `byte ${index}, ${byte.toString(16).padStart(2, "0")}`,
    `0x${halfText(modelDjb2(bytes.subarray(0, index + 1), seed))}`,
  ]);
  const gap = rows.length > SHOWN_BYTES ? [["⋮", ""]] : [];
  return factsView("what a right hash goes through", [
    ["seed", `0x${halfText(seed)}`],
    ...gap,
    ...rows.slice(-SHOWN_BYTES),
  ]);
}

function hashes(t, text, headline, seed = 5381, bytes = new TextEncoder().encode(text)) {
  t.watch({ views: () => [progressView(bytes, seed)] });
  const hash = t.run`djb2(${text}${raw(seed === 5381 ? "" : `, ${seed}`)})`;
  requireHalf(hash, modelDjb2(bytes, seed), headline);
}

function likelyCause(text, seed) {
  if (seed !== 5381) return "The hash must start at the seed that is passed.";
  if (/[^\0-\x7f]/.test(text))
    return "djb2 must hash the bytes utf8(text), not the character codes.";
  return text.length > 8
    ? "A long text came out wrong. Numbers lose digits past 2^53: cut to 32 bits at each byte."
    : "Each byte must multiply the hash by 33 and then be added, keeping all of the low 32 bits.";
}

task("3.1", "djb2", () => {
  example("the empty text gives the seed", (t) => {
    hashes(t, "", "With no bytes, the hash is the seed.");
  });

  example("each byte multiplies by 33 and is added", (t) => {
    hashes(t, "a", "Each byte must multiply the hash by 33 and then be added.");
  });

  example("a second call starts afresh", (t) => {
    const first = t.run`djb2("a")`;
    const second = t.run`djb2("a")`;
    SAME_HASH.require(first === second, () => `expected ${first} again, got ${second}`);
  });

  example("the lesson's trace", (t) => {
    hashes(t, "hash", likelyCause("hash", 5381));
  });

  example("the top bit is kept, and is not a sign", (t) => {
    hashes(t, "banana", "The hash must keep all of its low 32 bits.");
  });

  example("a long text passes 2^53", (t) => {
    hashes(t, "abcdefghijklmnop", likelyCause("abcdefghijklmnop", 5381));
  });

  example("€ is the bytes e2 82 ac", (t) => {
    hashes(t, "€", likelyCause("€", 5381));
  });

  example("half of a surrogate pair keeps bytes of its own", (t) => {
    const headline = "Use the given utf8. Other encoders make all keys like this one collide.";
    hashes(t, "\ud800", headline, 5381, Uint8Array.of(0xed, 0xa0, 0x80));
  });

  property(
    "equals the exact result, cut to 32 bits",
    fc.record({
      text: anyText,
      seed: fc.oneof(
        { withCrossShrink: true },
        fc.constant(5381),
        fc.integer({ min: 0, max: LARGEST_HALF }),
      ),
    }),
    (t, { text, seed }) => hashes(t, text, likelyCause(text, seed), seed),
    {
      pinned: [
        ...[...AWKWARD_TEXTS, "xyz".repeat(100)].map((text) => ({ text, seed: 5381 })),
        ...[0, 1, 2 ** 31, LARGEST_HALF].flatMap((seed) => [
          { text: "", seed },
          { text: "ab", seed },
          { text: "€".repeat(30), seed },
        ]),
      ],
    },
  );

  large("a text of 210,000 bytes", (t) => {
    const expected = modelDjb2(new TextEncoder().encode(LARGE_TEXT.text), 5381);
    const headline = "Every byte must count, however long the text is.";
    requireHalf(t.run`djb2(${raw(LARGE_TEXT.source)})`, expected, headline);
  });
});
