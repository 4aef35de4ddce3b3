import type { Words } from "../03-hash-functions/words.ts";

/** A 64-bit checksum. Each half is from 0 to 2^32 - 1. */
export interface Crc64 {
  low: number;
  high: number;
}

/** The Jones polynomial, 0xad93d23594c935a9, with its 64 bits in reverse order. */
export const POLYNOMIAL: Readonly<Crc64> = { low: 0xac4bc9b5, high: 0x95ac9329 };

/** Task 7.1. What eight single steps make of a register that holds only `byte`, from 0 to 255. */
export function tableEntry(byte: number): Crc64 {
  throw new Error("TODO 7.1");
}

/** Task 7.1. The CRC-64-Jones of the bytes from `start` up to but not including `end`. */
export function crc64(bytes: Uint8Array, start = 0, end: number = bytes.length): Crc64 {
  throw new Error("TODO 7.1");
}

let cachedTable: Words | undefined;

/** Every `tableEntry`, worked out once. Entry `n` has its low half at `2 * n`, and its high next. */
export function crcTable(): Words {
  if (cachedTable === undefined) {
    const entries = Array.from({ length: 256 }, (_, byte) => tableEntry(byte));
    cachedTable = Uint32Array.from(entries.flatMap(({ low, high }) => [low, high]));
  }
  return cachedTable;
}
