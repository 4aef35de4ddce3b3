import { crc64 } from "./crc64.ts";
import {
  fieldsOf,
  type LogRecord,
  MAX_VALUE_BYTES,
  OP_CODES,
  readDeadline,
  writeDeadline,
} from "./fields.ts";
import { textOf } from "./text.ts";

/** Where each field begins, counted from the start of its record. Numbers are little-endian. */
export const AT = {
  crcLow: 0,
  crcHigh: 4,
  bodyLength: 8,
  op: 12,
  keyLength: 13,
  valueLength: 15,
  deadline: 19,
} as const;

/** The head is all that comes before the key. */
export const HEAD_BYTES = 27;
/** The body is all that comes after the body length. */
export const BODY_START = 12;
/** The top bit of the op byte: more records of this change follow. */
export const MORE = 0x80;

export interface Decoded {
  record: LogRecord;
  more: boolean;
  /** How many bytes the whole record takes. */
  size: number;
}

/** Task 7.2. The bytes of one record. It throws whatever `fieldsOf` throws. */
export function encodeRecord(record: LogRecord, more = false): Buffer {
  throw new Error("TODO 7.2");
}

/** Task 7.2. The bytes of a change: its records in order, with `MORE` on all but the last. */
export function encodeChange(records: readonly LogRecord[]): Buffer {
  throw new Error("TODO 7.2");
}

/**
 * Task 7.3. The size in bytes of the record whose head begins at `at`. It is `null` if the three
 * lengths disagree, or the value's is over `MAX_VALUE_BYTES`. Only the head need be in `bytes`.
 */
export function recordSize(bytes: Buffer, at: number): number | null {
  throw new Error("TODO 7.3");
}

/** Task 7.3. Whether the record that takes the `size` bytes from `at` on has the right CRC. */
export function crcMatches(bytes: Buffer, at: number, size: number): boolean {
  throw new Error("TODO 7.3");
}

/** Task 7.3. Reads a record that has passed both checks. It is `null` if its op is unknown. */
export function decodeRecord(bytes: Buffer, at: number): Decoded | null {
  throw new Error("TODO 7.3");
}
