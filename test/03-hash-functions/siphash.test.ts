import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { siphash, sipRound } from "#work/03-hash-functions/siphash.ts";
import { fail } from "../harness/failure.ts";
import { raw } from "../harness/steps.ts";
import { suite } from "../harness/suite.ts";
import { modelRound, modelSipHash } from "./support/model.ts";
import {
  anyWord,
  bytesText,
  INPUTS_UNCHANGED,
  joinHalves,
  LARGEST_WORD,
  requireChange,
  requireUnsigned,
  SAME_HASH,
  stagesView,
  wordsOf,
  wordText,
} from "./support/rig.ts";
import { COUNTING_SECRET, HELLO, VECTORS } from "./support/vectors.ts";

const { task, example, property } = suite({ sipRound, siphash, wordsOf });

function stirs(t, before, headline) {
  const expected = modelRound(before);
  requireChange(t, {
    name: "state",
    before,
    call: "sipRound(state)",
    expected,
    headline: () =>
      isDeepStrictEqual(t.scope.state, wordsOf(...before))
        ? "sipRound must change the state that it is given, in place."
        : headline,
  });
}

task("3.5", "sipRound", () => {
  example("the lesson's trace", (t) => {
    stirs(t, [1n, 2n, 3n, 4n], "The round is wrong. The lesson traces this state line by line.");
  });

  property(
    "agrees with BigInt",
    fc.array(anyWord, { minLength: 4, maxLength: 4 }),
    (t, state) => stirs(t, state, "The round is wrong. Check each add, rotate and xor."),
    {
      pinned: [
        [0n, 0n, 0n, 0n],
        [LARGEST_WORD, LARGEST_WORD, LARGEST_WORD, LARGEST_WORD],
        ...modelSipHash(COUNTING_SECRET, HELLO, rounds(1, 2)).stages.map(({ state }) => state),
      ],
    },
  );
});

function rounds(compression, finalization) {
  return { compression, finalization };
}

function declare(t, secret, message) {
  t.run`const secret = ${secret}`;
  t.run`const message = ${message}`;
}

function valueOfHash(hash) {
  requireUnsigned(hash?.low, "low to be ");
  requireUnsigned(hash?.high, "high to be ");
  return joinHalves(hash.high, hash.low);
}

/** Hashes the variables `secret` and `message`. With no `counts`, the step passes no rounds. */
function hashes(t, counts, headline, known) {
  const inputs = { secret: t.scope.secret.slice(), message: t.scope.message.slice() };
  const run = modelSipHash(inputs.secret, inputs.message, counts ?? rounds(2, 4));
  t.watch({ views: () => [stagesView(run)] });
  const hash = counts
    ? t.run`siphash(secret, message, ${counts})`
    : t.run`siphash(secret, message)`;
  for (const [name, bytes] of Object.entries(inputs)) {
    INPUTS_UNCHANGED.require(
      isDeepStrictEqual(t.scope[name], bytes),
      () => `expected the ${name} ${bytesText(bytes)}, got ${bytesText(t.scope[name])}`,
    );
  }
  const [actual, expected] = [valueOfHash(hash), known ?? run.hash];
  if (actual === expected) return;
  const isSwapped = joinHalves(hash.low, hash.high) === expected;
  fail(
    isSwapped ? "low and high are the wrong way round." : headline,
    `expected high_low ${wordText(expected)}, got ${wordText(actual)}`,
  );
}

/** Shorter messages have passed by now, so what is new about this one is the suspect. */
function likelyCause(message) {
  const { length } = message;
  if (length >= 128) return "The last block's top byte must be the length modulo 256.";
  if (message.some((byte) => byte >= 0x80))
    return "A byte of 80 or more came out wrong. Is a top bit being taken for a sign?";
  if (length > 0 && length % 8 === 0) {
    return "Even with no bytes left over, a last block must follow, with the whole message's length.";
  }
  return length > 8
    ? "The last block must hold the bytes left over, and the length of the whole message."
    : "The last block must hold the bytes, then zeros, and the length in its top byte.";
}

task("3.6", "siphash", () => {
  // Leaving rounds out switches parts of the hash off, so each of these tries one part more.
  const parts = [
    [
      [],
      rounds(0, 0),
      "With counts of 0, no round may run: just xor in ff, then xor all four words.",
    ],
    [
      [],
      rounds(0, 1),
      "Finalization must xor ff into v2's low half, at 2 * V2, and then run its own rounds.",
    ],
    [[], rounds(1, 0), "Even an empty message has a last block, with its compression rounds."],
    [
      [0x61],
      rounds(1, 0),
      "A block goes into v3 before its rounds and v0 after. The last has the length on top.",
    ],
    [[], rounds(3, 5), "The numbers of rounds must come from `rounds`."],
  ];
  for (const [bytes, counts, headline] of parts) {
    example(
      `${bytes.length} bytes with ${counts.compression}-${counts.finalization} rounds`,
      (t) => {
        declare(t, COUNTING_SECRET, Uint8Array.from(bytes));
        hashes(t, counts, headline);
      },
    );
  }

  for (const [secret, message, sip24, sip12] of VECTORS) {
    const name = `${message.length} bytes, ${bytesText(message, 3)}, secret ${bytesText(secret, 2)}`;
    const headline =
      secret === COUNTING_SECRET
        ? likelyCause(message)
        : "The hash must use the secret it is given.";
    example(`SipHash-1-2 of ${name}`, (t) => {
      declare(t, secret, message);
      hashes(t, rounds(1, 2), headline, sip12);
    });
    example(`SipHash-2-4 of ${name}`, (t) => {
      declare(t, secret, message);
      hashes(t, undefined, "The default is 2 rounds for every block, and 4 to end with.", sip24);
    });
  }

  example("the inputs may be windows on larger buffers", (t) => {
    const numbered = raw("new Uint8Array(20).map((_, index) => index)");
    t.run`const secret = ${numbered}.subarray(1, 17)`;
    t.run`const message = ${numbered}.subarray(3, 12)`;
    hashes(t, undefined, "Read only an array's own bytes. Its .buffer may hold others too.");
  });

  example("one call leaves nothing behind for the next", (t) => {
    declare(t, COUNTING_SECRET, Uint8Array.of(1));
    const first = t.run`const first = siphash(secret, message)`;
    const expected = valueOfHash(first);
    const detail = (hash) => `expected ${wordText(expected)}, got ${wordText(valueOfHash(hash))}`;
    t.run`siphash(secret, new Uint8Array(15).fill(0xff))`;
    if (valueOfHash(first) !== expected) {
      fail("A later call changed `first`. Return a new object each time.", detail(first));
    }
    const again = t.run`siphash(secret, message)`;
    SAME_HASH.require(valueOfHash(again) === expected, () => detail(again));
  });

  property(
    "agrees with BigInt for any secret, message and rounds",
    fc.record({
      secret: fc.uint8Array({ minLength: 16, maxLength: 16 }),
      message: fc.uint8Array({ maxLength: 40, size: "max" }),
      counts: fc.record({ compression: fc.nat(4), finalization: fc.nat(8) }),
    }),
    (t, { secret, message, counts }) => {
      declare(t, secret, message);
      hashes(t, { ...counts }, "The hash is not the SipHash of this message.");
    },
    {
      pinned: [
        { secret: COUNTING_SECRET, message: HELLO, counts: rounds(4, 8) },
        { secret: new Uint8Array(16), message: new Uint8Array(17), counts: rounds(1, 3) },
      ],
      runs: 30,
    },
  );
});
