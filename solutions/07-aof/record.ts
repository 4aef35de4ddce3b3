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
  const { code, key, value, deadline } = fieldsOf(record);
  const bytes = Buffer.allocUnsafe(HEAD_BYTES + key.length + value.length);
  bytes.writeUInt32LE(bytes.length - BODY_START, AT.bodyLength);
  bytes.writeUInt8(more ? code | MORE : code, AT.op);
  bytes.writeUInt16LE(key.length, AT.keyLength);
  bytes.writeUInt32LE(value.length, AT.valueLength);
  writeDeadline(bytes, deadline, AT.deadline);
  bytes.set(key, HEAD_BYTES);
  bytes.set(value, HEAD_BYTES + key.length);
  const { low, high } = crc64(bytes, AT.bodyLength);
  bytes.writeUInt32LE(low, AT.crcLow);
  bytes.writeUInt32LE(high, AT.crcHigh);
  return bytes;
}

/** Task 7.2. The bytes of a change: its records in order, with `MORE` on all but the last. */
export function encodeChange(records: readonly LogRecord[]): Buffer {
  const last = records.length - 1;
  return Buffer.concat(records.map((record, index) => encodeRecord(record, index < last)));
}

/**
 * Task 7.3. The size in bytes of the record whose head begins at `at`. It is `null` if the three
 * lengths disagree, or the value's is over `MAX_VALUE_BYTES`. Only the head need be in `bytes`.
 */
export function recordSize(bytes: Buffer, at: number): number | null {
  const size = BODY_START + bytes.readUInt32LE(at + AT.bodyLength);
  const keyLength = bytes.readUInt16LE(at + AT.keyLength);
  const valueLength = bytes.readUInt32LE(at + AT.valueLength);
  if (valueLength > MAX_VALUE_BYTES) return null;
  return size === HEAD_BYTES + keyLength + valueLength ? size : null;
}

/** Task 7.3. Whether the record that takes the `size` bytes from `at` on has the right CRC. */
export function crcMatches(bytes: Buffer, at: number, size: number): boolean {
  const { low, high } = crc64(bytes, at + AT.bodyLength, at + size);
  return low === bytes.readUInt32LE(at + AT.crcLow) && high === bytes.readUInt32LE(at + AT.crcHigh);
}

/** Task 7.3. Reads a record that has passed both checks. It is `null` if its op is unknown. */
export function decodeRecord(bytes: Buffer, at: number): Decoded | null {
  const size = BODY_START + bytes.readUInt32LE(at + AT.bodyLength);
  const keyEnd = at + HEAD_BYTES + bytes.readUInt16LE(at + AT.keyLength);
  const key = textOf(bytes, at + HEAD_BYTES, keyEnd);
  const deadline = readDeadline(bytes, at + AT.deadline);
  const more = (bytes[at + AT.op] & MORE) !== 0;
  switch (bytes[at + AT.op] & ~MORE) {
    case OP_CODES.set: {
      const value = textOf(bytes, keyEnd, at + size);
      return { record: { op: "set", key, value, deadline }, more, size };
    }
    case OP_CODES.delete:
      return { record: { op: "delete", key }, more, size };
    case OP_CODES.deadline:
      return { record: { op: "deadline", key, deadline }, more, size };
    case OP_CODES.clear:
      return { record: { op: "clear" }, more, size };
    default:
      return null;
  }
}
