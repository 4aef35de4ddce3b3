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
  throw new Error("TODO 3.5");
}

/** Task 3.6. The SipHash of `message` under a 16-byte `secret`. It changes neither of them. */
export function siphash(
  secret: Uint8Array,
  message: Uint8Array,
  rounds: Rounds = SIPHASH_2_4,
): Hash64 {
  throw new Error("TODO 3.6");
}

/**
 * Task 3.7. Makes a hash for a table. It gives the low half of the SipHash of the bytes
 * `utf8(String(key))`, with the same secret and rounds every time.
 */
export function keyedHash(
  secret: Uint8Array = randomSecret(),
  rounds: Rounds = SIPHASH_1_2,
): Hash<unknown> {
  throw new Error("TODO 3.7");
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
