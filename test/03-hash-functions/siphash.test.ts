import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { siphash, sipRound } from "#work/03-hash-functions/siphash.ts";
import { fail } from "../harness/failure.ts";
import { brief } from "../harness/literal.ts";
import { raw } from "../harness/steps.ts";
import { suite } from "../harness/suite.ts";
import { CONSTANTS, modelRound, modelSipHash } from "./support/model.ts";
import {
  anyWord,
  bytesText,
  INPUTS_UNCHANGED,
  joinHalves,
  LARGEST_WORD,
  QUICK_ROUNDS,
  requireChange,
  requireUnsigned,
  SAME_HASH,
  stagesView,
  wordsOf,
  wordText,
} from "./support/rig.ts";
import { COUNTING_SECRET, counting, HELLO, VECTORS } from "./support/vectors.ts";

const { task, example, property, large } = suite({ sipRound, siphash, wordsOf });

/** Among these, each of the four additions has a sum that only just fits, and one that just carries. */
const EDGE_STATES = [1, 2, 3, 4].reduce(
  (states) => states.flatMap((state) => [0n, 1n, LARGEST_WORD].map((word) => [...state, word])),
  [[]],
);

/** These secrets do the same for the first addition of a hash: v0 is all ones, and v1 is 0 or 1. */
const EDGE_SECRETS = [0n, 1n].map((v1) => {
  const words = BigUint64Array.of(CONSTANTS[0] ^ LARGEST_WORD, CONSTANTS[1] ^ v1);
  return new Uint8Array(words.buffer);
});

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
        ...EDGE_STATES,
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
  requireHash(hash, known ?? run.hash, headline);
}

function requireHash(hash, expected, headline) {
  const actual = valueOfHash(hash);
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

  // A short cut through the buffer may be taken only for windows that start at a multiple of 8.
  for (const start of [3, 0, 8]) {
    example(`the inputs may be windows from offset ${start} of a buffer`, (t) => {
      const all = t.run`const all = new Uint8Array(40).map((_, index) => index)`;
      t.run`const secret = all.subarray(${start}, ${start + 16})`;
      t.run`const message = all.subarray(${start}, ${start + 19})`;
      hashes(t, undefined, "Read only an array's own bytes. Its .buffer may hold others too.");
      const changed = all.findIndex((byte, index) => byte !== index);
      INPUTS_UNCHANGED.require(
        changed === -1,
        () => `expected all[${changed}] to stay ${changed}, got ${all[changed]}`,
      );
    });
  }

  for (const input of ["secret[15]", "message[0]", "counts.compression"]) {
    example(`${input} may change between calls`, (t) => {
      declare(t, COUNTING_SECRET, Uint8Array.of(1));
      const counts = t.run`const counts = ${rounds(1, 2)}`;
      t.run`siphash(secret, message, counts)`;
      INPUTS_UNCHANGED.require(
        isDeepStrictEqual(counts, rounds(1, 2)),
        () => `expected counts as it was, got ${brief(counts)}`,
      );
      t.run`${raw(input)} = 3`;
      const { hash } = modelSipHash(t.scope.secret, t.scope.message, counts);
      const headline =
        "siphash must read its inputs as they are now, and remember nothing of them.";
      requireHash(t.run`siphash(secret, message, counts)`, hash, headline);
    });
  }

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
    t.run`siphash(secret, message).low = 0`;
    const headline = "A caller may change the hash that it gets. Return a new object each time.";
    requireHash(t.run`siphash(secret, message)`, expected, headline);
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
        ...[rounds(0, 2), rounds(2, 0), rounds(2, 2), rounds(1, 4), rounds(17, 33)].map(
          (counts) => ({
            secret: COUNTING_SECRET,
            message: HELLO,
            counts,
          }),
        ),
        ...EDGE_SECRETS.map((secret) => ({ secret, message: HELLO, counts: rounds(1, 2) })),
        // A buffer of a fixed size is one block short at just these lengths.
        ...[32, 64, 128, 512, 1024, 4096].flatMap((size) =>
          [size - 1, size].map((length) => ({
            secret: COUNTING_SECRET,
            message: counting(length),
            counts: rounds(1, 2),
          })),
        ),
      ],
      runs: 30,
    },
  );

  large("a message of 200,003 bytes", (t) => {
    t.run`const secret = ${COUNTING_SECRET}`;
    // 251 is prime, so an offset that wraps round reads a different byte.
    const message = t.run`const message = new Uint8Array(200003).map((_, index) => index % 251)`;
    const expected = modelSipHash(COUNTING_SECRET, message, QUICK_ROUNDS).hash;
    const hash = t.run`siphash(secret, message, ${QUICK_ROUNDS})`;
    requireHash(hash, expected, "Every block must count, however long the message is.");
  });
});
