// The chapter's functions on BigInt, where nothing is rounded and nothing has a sign bit.
import type { Rounds } from "#work/03-hash-functions/siphash.ts";

/** A point on the way through SipHash, with the block that led to it, if any. */
export interface Stage {
  block?: bigint;
  state: bigint[];
}

export interface SipHashRun {
  /** The start, then the state after each block, and last the state after finalization. */
  stages: Stage[];
  hash: bigint;
}

export const CONSTANTS: bigint[] = [
  0x736f6d6570736575n,
  0x646f72616e646f6dn,
  0x6c7967656e657261n,
  0x7465646279746573n,
];

export function modelDjb2(bytes: Uint8Array, seed: number): number {
  const next = (hash: bigint, byte: number): bigint =>
    BigInt.asUintN(32, hash * 33n + BigInt(byte));
  return Number(bytes.reduce(next, BigInt(seed)));
}

export function sum(left: bigint, right: bigint): bigint {
  return BigInt.asUintN(64, left + right);
}

export function rotated(word: bigint, bits: number): bigint {
  return BigInt.asUintN(64, (word << BigInt(bits)) | (word >> BigInt(64 - bits)));
}

export function littleEndian(bytes: Iterable<number>): bigint {
  return [...bytes].reduceRight((value, byte) => value * 256n + BigInt(byte), 0n);
}

export function modelRound([v0, v1, v2, v3]: bigint[]): bigint[] {
  v0 = sum(v0, v1);
  v2 = sum(v2, v3);
  v1 = rotated(v1, 13) ^ v0;
  v3 = rotated(v3, 16) ^ v2;
  v0 = sum(rotated(v0, 32), v3);
  v2 = sum(v2, v1);
  return [v0, rotated(v1, 17) ^ v2, rotated(v2, 32), rotated(v3, 21) ^ v0];
}

export function modelSipHash(secret: Uint8Array, message: Uint8Array, rounds: Rounds): SipHashRun {
  const keys = [littleEndian(secret.subarray(0, 8)), littleEndian(secret.subarray(8))];
  let state = CONSTANTS.map((constant, word) => constant ^ keys[word % 2]);
  const stages: Stage[] = [{ state }];
  const flip = (word: number, bits: bigint): void => {
    state = state.with(word, state[word] ^ bits);
  };
  const stir = (count: number): void => {
    for (let round = 0; round < count; round++) state = modelRound(state);
  };

  const zeros = new Array(7 - (message.length % 8)).fill(0);
  const padded = [...message, ...zeros, message.length % 256];
  for (let offset = 0; offset < padded.length; offset += 8) {
    const block = littleEndian(padded.slice(offset, offset + 8));
    flip(3, block);
    stir(rounds.compression);
    flip(0, block);
    stages.push({ block, state });
  }
  flip(2, 0xffn);
  stir(rounds.finalization);
  stages.push({ state });
  return { stages, hash: state.reduce((hash, word) => hash ^ word) };
}
