import fc from "fast-check";
import { ChainedMap } from "#work/02-chaining/chained-map.ts";
import { floodKeys } from "#work/03-hash-functions/flood.ts";
import { keyedHash, SIPHASH_2_4 } from "#work/03-hash-functions/siphash.ts";
import { walkChain } from "../harness/chains.ts";
import { budget, fail } from "../harness/failure.ts";
import { raw } from "../harness/steps.ts";
import { suite } from "../harness/suite.ts";
import { modelSipHash } from "./support/model.ts";
import {
  anyText,
  bytesText,
  chainsView,
  factsView,
  INPUTS_UNCHANGED,
  lowHalf,
  requireHalf,
  SAME_HASH,
  watchOutcome,
  wordText,
} from "./support/rig.ts";
import { COUNTING_SECRET, HIGH_SECRET } from "./support/vectors.ts";

const { task, example, property } = suite({ ChainedMap, floodKeys, keyedHash, SIPHASH_2_4 });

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
    ["null", "null"],
    ["[1, 2]", "1,2"],
    ['Symbol("a")', "Symbol(a)"],
  ]) {
    example(`the key ${source} is hashed as text`, (t) => {
      makeHash(t);
      hashes(t, raw(source), encode(text), "Any key must be hashed as String(key).");
    });
  }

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
});
