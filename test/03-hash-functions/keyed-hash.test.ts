import fc from "fast-check";
import { ChainedMap } from "#work/02-chaining/chained-map.ts";
import { floodKeys } from "#work/03-hash-functions/flood.ts";
import { keyedHash, SIPHASH_2_4, siphash } from "#work/03-hash-functions/siphash.ts";
import { walkChain } from "../harness/chains.ts";
import { budget, fail } from "../harness/failure.ts";
import { raw } from "../harness/steps.ts";
import { suite } from "../harness/suite.ts";
import { modelSipHash } from "./support/model.ts";
import {
  AWKWARD_TEXTS,
  anyText,
  bytesText,
  chainsView,
  factsView,
  INPUTS_UNCHANGED,
  LARGE_TEXT,
  lowHalf,
  QUICK_ROUNDS,
  requireHalf,
  SAME_HASH,
  watchOutcome,
  wordText,
} from "./support/rig.ts";
import { COUNTING_SECRET, HIGH_SECRET } from "./support/vectors.ts";

const { task, example, property, large } = suite({ ChainedMap, floodKeys, keyedHash, SIPHASH_2_4 });

const ONE_TWO = { compression: 1, finalization: 2 };
const LOW_HALF = "The hash must be the low half of the SipHash of the key's bytes.";
const LONGEST_CHAIN = 16;

function encode(text) {
  return new TextEncoder().encode(text);
}

/** Calls the variable `hash`, which should hash `bytes` for this key. */
function hashes(t, key, bytes, headline, secret = COUNTING_SECRET, rounds = ONE_TWO) {
  const { hash } = modelSipHash(secret, bytes, rounds);
  const facts = [
    ["bytes", bytesText(bytes)],
    [`SipHash-${rounds.compression}-${rounds.finalization}`, wordText(hash)],
  ];
  watchOutcome(t, () => [factsView("what a right hash works from", facts)]);
  requireHalf(t.run`hash(${key})`, lowHalf(hash), headline);
}

function makeHash(t) {
  t.run`const secret = ${COUNTING_SECRET}`;
  t.run`const hash = keyedHash(secret)`;
}

task("3.7", "keyedHash", () => {
  example("gives the low half of SipHash-1-2", (t) => {
    makeHash(t);
    hashes(t, "a", encode("a"), "With no rounds given, it must be the low half of SipHash-1-2.");
    INPUTS_UNCHANGED.require(
      t.scope.secret.every((byte, index) => byte === COUNTING_SECRET[index]),
      () => `expected the secret as it was, got ${bytesText(t.scope.secret)}`,
    );
  });

  example("uses the rounds that it is given", (t) => {
    t.run`const hash = keyedHash(${COUNTING_SECRET}, SIPHASH_2_4)`;
    const headline = "keyedHash must pass its rounds on to siphash.";
    hashes(t, "a", encode("a"), headline, COUNTING_SECRET, { compression: 2, finalization: 4 });
  });

  for (const rounds of [
    { compression: 3, finalization: 0 },
    { compression: 0, finalization: 1 },
  ]) {
    example(`uses ${rounds.compression}-${rounds.finalization} rounds too`, (t) => {
      t.run`const hash = keyedHash(${COUNTING_SECRET}, ${rounds})`;
      const headline = "keyedHash must pass any rounds on to siphash, even a count of 0.";
      hashes(t, "a", encode("a"), headline, COUNTING_SECRET, rounds);
    });
  }

  example("the secret may be a window on a larger buffer", (t) => {
    t.run`const secret = new Uint8Array(20).map((_, index) => index).subarray(1, 17)`;
    t.run`const hash = keyedHash(secret)`;
    const headline = "Read only the secret's own bytes. Its .buffer may hold others too.";
    hashes(
      t,
      "a",
      encode("a"),
      headline,
      COUNTING_SECRET.map((byte) => byte + 1),
    );
  });

  example("€ is the bytes e2 82 ac", (t) => {
    makeHash(t);
    hashes(t, "€", Uint8Array.of(0xe2, 0x82, 0xac), "It must hash the key's UTF-8 bytes.");
  });

  example("half of a surrogate pair keeps bytes of its own", (t) => {
    makeHash(t);
    const headline = "Use the given utf8. Other encoders make all keys like this one collide.";
    hashes(t, "\ud800", Uint8Array.of(0xed, 0xa0, 0x80), headline);
  });

  for (const [source, text] of [
    ["42", "42"],
    ["0", "0"],
    ["-0", "0"],
    ["-1.5", "-1.5"],
    ["NaN", "NaN"],
    ["7n", "7"],
    ["false", "false"],
    ["null", "null"],
    ["undefined", "undefined"],
    ["{ id: 1 }", "[object Object]"],
    ['{ toString: () => "a", valueOf: () => 1 }', "a"],
    ["Uint8Array.of(1, 2)", "1,2"],
    ["[1, 2]", "1,2"],
    ['Symbol("a")', "Symbol(a)"],
  ]) {
    example(`the key ${source} is hashed as text`, (t) => {
      makeHash(t);
      hashes(t, raw(source), encode(text), "Any key must be hashed as String(key).");
    });
  }

  example("a key is hashed as it is now", (t) => {
    makeHash(t);
    t.run`const key = [1]`;
    t.run`hash(key)`;
    t.run`key.push(2)`;
    hashes(t, raw("key"), encode("1,2"), "String(key) has changed, so the hash must change too.");
  });

  example("two hashes may share a secret and not their rounds", (t) => {
    makeHash(t);
    t.run`keyedHash(secret, SIPHASH_2_4)("b")`;
    hashes(t, "b", encode("b"), "Making a second hash must not change the first.");
  });

  example("each hash keeps its own secret and rounds", (t) => {
    makeHash(t);
    t.run`keyedHash(new Uint8Array(16), SIPHASH_2_4)("a")`;
    hashes(t, "a", encode("a"), "Making a second hash must not change the first.");
  });

  example("a random secret is kept from key to key", (t) => {
    t.run`const hash = keyedHash()`;
    const [first, , again] = t.run`["a", "b", "a"].map((key) => hash(key))`;
    SAME_HASH.require(first === again, () => 'expected one hash for "a", got two');
  });

  example("each call draws a secret of its own", (t) => {
    t.run`const first = keyedHash()`;
    t.run`const second = keyedHash()`;
    // Two random secrets agree on four keys once in 2^128 tries.
    if (t.run`["a", "b", "c", "d"].every((key) => first(key) === second(key))`) {
      fail("Each call with no secret must draw a new random one.", "expected false, got true");
    }
  });

  property(
    "agrees with BigInt, key after key",
    fc.record({
      secret: fc.uint8Array({ minLength: 16, maxLength: 16 }),
      steps: fc.array(anyText, { maxLength: 3 }),
    }),
    (t, { secret, steps: keys }) => {
      t.run`const hash = keyedHash(${secret})`;
      for (const key of keys) hashes(t, key, encode(key), LOW_HALF, secret);
    },
    {
      pinned: [
        {
          secret: COUNTING_SECRET,
          steps: ["", "toString", " A ", "🔑", "x".repeat(300), "b", "c"],
        },
        { secret: HIGH_SECRET, steps: ["a", "b", "a"] },
        { secret: new Uint8Array(16), steps: ["a"] },
        { secret: COUNTING_SECRET, steps: AWKWARD_TEXTS },
      ],
      runs: 20,
    },
  );

  example("the flood spreads out in your chapter 2 table", (t) => {
    makeHash(t);
    const map = t.run`const map = new ChainedMap({ buckets: 64, hash })`;
    watchOutcome(t, () => [chainsView("buckets", map)]);
    t.run`for (const key of floodKeys(6)) map.set(key, 1)`;
    // Whichever 64 keys these are, chance alone breaks the budget less than once in 10^13 tries.
    const longest = Math.max(...map.buckets.map((head) => walkChain(head).nodes.length));
    budget("The flood still piles up in one chain.", "longest chain", longest, LONGEST_CHAIN);
  });

  large("a key of 210,000 bytes", (t) => {
    t.run`const hash = keyedHash(${COUNTING_SECRET}, ${QUICK_ROUNDS})`;
    // Task 3.6 has shown that the learner's siphash is right, and it is far quicker than the model.
    const { low } = siphash(COUNTING_SECRET, encode(LARGE_TEXT.text), QUICK_ROUNDS);
    const headline = "Every byte of a key must count, or long keys that begin alike would collide.";
    requireHalf(t.run`hash(${raw(LARGE_TEXT.source)})`, low, headline);
  });

  large("long keys whose characters take two, three and four bytes", (t) => {
    t.run`const hash = keyedHash(${COUNTING_SECRET}, ${QUICK_ROUNDS})`;
    for (const key of [30, 400, 6000].flatMap((count) =>
      [..."é€🔑"].map((it) => it.repeat(count)),
    )) {
      const { low } = siphash(COUNTING_SECRET, encode(key), QUICK_ROUNDS);
      requireHalf(
        t.run`hash(${key})`,
        low,
        "Every byte of a key must count, however many a character has.",
      );
    }
  });

  large("a secret lasts through many keys and many hashes", (t) => {
    t.run`const random = keyedHash()`;
    const first = t.run`random("a")`;
    t.run`for (let i = 0; i < 300; i++) keyedHash()("a")`;
    t.run`for (let i = 0; i < 1200; i++) random(i)`;
    const again = t.run`random("a")`;
    SAME_HASH.require(first === again, () => `expected ${first} again, got ${again}`);
  });
});
