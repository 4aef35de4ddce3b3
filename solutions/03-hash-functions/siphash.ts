import type { Hash } from "../02-chaining/hash.ts";
import { utf8 } from "./utf8.ts";
import { add, readHalf, rotate, type Words, xor } from "./words.ts";

/** How many rounds follow each block of the message, and how many end the hash. */
export interface Rounds {
  readonly compression: number;
  readonly finalization: number;
}

export const SIPHASH_2_4: Rounds = { compression: 2, finalization: 4 };
export const SIPHASH_1_2: Rounds = { compression: 1, finalization: 2 };
export const SECRET_BYTES = 16;

/** A 64-bit hash. Each half is from 0 to 2^32 - 1. */
export interface Hash64 {
  low: number;
  high: number;
}

/** The state is four words. These are their numbers, for `add`, `rotate` and `xor`. */
const V0 = 0;
const V1 = 1;
const V2 = 2;
const V3 = 3;

/** The text "somepseudorandomlygeneratedbytes" as four words, low half first. */
const START = [
  0x70736575, 0x736f6d65, 0x6e646f6d, 0x646f7261, 0x6e657261, 0x6c796765, 0x79746573, 0x74656462,
];

/** A new state: the secret's first 8 bytes go into v0 and v2, and its last 8 into v1 and v3. */
export function initialState(secret: Uint8Array): Words {
  checkSecret(secret);
  const state = new Uint32Array(START.length);
  for (let half = 0; half < state.length; half++) {
    state[half] = START[half] ^ readHalf(secret, (4 * half) % SECRET_BYTES);
  }
  return state;
}

/** Task 3.5. Stirs the four words of `state` with one SipRound, in place. */
export function sipRound(state: Words): void {
  add(state, V0, V1);
  rotate(state, V1, 13);
  xor(state, V1, V0);
  rotate(state, V0, 32);

  add(state, V2, V3);
  rotate(state, V3, 16);
  xor(state, V3, V2);

  add(state, V0, V3);
  rotate(state, V3, 21);
  xor(state, V3, V0);

  add(state, V2, V1);
  rotate(state, V1, 17);
  xor(state, V1, V2);
  rotate(state, V2, 32);
}

/** Task 3.6. The SipHash of `message` under a 16-byte `secret`. It changes neither of them. */
export function siphash(
  secret: Uint8Array,
  message: Uint8Array,
  rounds: Rounds = SIPHASH_2_4,
): Hash64 {
  const state = initialState(secret);

  // `<=`, because even a message that fills its blocks needs one more block for the length.
  for (let offset = 0; offset <= message.length; offset += 8) {
    const isLast = offset + 8 > message.length;
    const low = readHalf(message, offset);
    const high = readHalf(message, offset + 4) | (isLast ? message.length << 24 : 0);
    state[2 * V3] ^= low;
    state[2 * V3 + 1] ^= high;
    for (let round = 0; round < rounds.compression; round++) sipRound(state);
    state[2 * V0] ^= low;
    state[2 * V0 + 1] ^= high;
  }

  state[2 * V2] ^= 0xff;
  for (let round = 0; round < rounds.finalization; round++) sipRound(state);
  xor(state, V0, V1);
  xor(state, V0, V2);
  xor(state, V0, V3);
  return { low: state[2 * V0], high: state[2 * V0 + 1] };
}

/**
 * Task 3.7. Makes a hash for a table. It gives the low half of the SipHash of the bytes
 * `utf8(String(key))`, with the same secret and rounds every time.
 */
export function keyedHash(
  secret: Uint8Array = randomSecret(),
  rounds: Rounds = SIPHASH_1_2,
): Hash<unknown> {
  return (key) => siphash(secret, utf8(String(key)), rounds).low;
}

/** Sixteen bytes that nobody can predict. `Math.random` makes no such promise. */
export function randomSecret(): Uint8Array {
  return crypto.getRandomValues(new Uint8Array(SECRET_BYTES));
}

function checkSecret(secret: Uint8Array): void {
  if (secret.length !== SECRET_BYTES) {
    throw new RangeError(`A SipHash secret is ${SECRET_BYTES} bytes, not ${secret.length}`);
  }
}
