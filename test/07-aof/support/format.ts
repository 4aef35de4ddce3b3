// The log's format a second time, owing nothing to the learner's code. It makes the bytes that
// tests plant, and reads the bytes that the learner's code wrote.
import type { Crc64 } from "#work/07-aof/crc64.ts";
import type { LogRecord } from "#work/07-aof/fields.ts";

const OPS = [undefined, "set", "delete", "deadline", "clear"] as const;
const NONE = -(2n ** 63n);
const HEAD = 27;
export const HEADER = 32;

export function setOf(key: string, value: string, deadline: number | null = null): LogRecord {
  return { op: "set", key, value, deadline };
}

export function deleteOf(key: string): LogRecord {
  return { op: "delete", key };
}

export function deadlineOf(key: string, deadline: number | null): LogRecord {
  return { op: "deadline", key, deadline };
}

export const CLEAR: LogRecord = { op: "clear" };

/** The CRC by its definition, a bit at a time. */
export function slowCrc(bytes: Iterable<number>): Crc64 {
  let crc = 0n;
  for (const byte of bytes) {
    crc ^= BigInt(byte);
    for (let bit = 0; bit < 8; bit++) crc = (crc >> 1n) ^ (crc & 1n ? 0x95ac9329ac4bc9b5n : 0n);
  }
  return { low: Number(crc & 0xffffffffn), high: Number(crc >> 32n) };
}

const TABLE = Array.from({ length: 256 }, (_, byte) => slowCrc([byte]));
const LOWS = Int32Array.from(TABLE, ({ low }) => low);
const HIGHS = Int32Array.from(TABLE, ({ high }) => high);

/** The CRC as a record has it. */
export function crcBytes(bytes: Uint8Array): Buffer {
  let low = 0;
  let high = 0;
  for (let index = 0; index < bytes.length; index++) {
    const row = (low ^ bytes[index]) & 0xff;
    low = LOWS[row] ^ (low >>> 8) ^ (high << 24);
    high = HIGHS[row] ^ (high >>> 8);
  }
  const result = Buffer.allocUnsafe(8);
  result.writeInt32LE(low, 0);
  result.writeInt32LE(high, 4);
  return result;
}

/** A CRC as two groups of hex digits, the high half first. */
export function crcText({ low, high }: Crc64): string {
  return [high, low].map((half) => half.toString(16).padStart(8, "0")).join(" ");
}

export function fromHex(digits: string): Buffer {
  return Buffer.from(digits.replace(/\s/g, ""), "hex");
}

function textBytes(text: string): Buffer {
  const pieces = text.split(/([\udc80-\udcff])/u);
  if (pieces.length === 1) return Buffer.from(text);
  return Buffer.concat(
    pieces.map((piece, index) =>
      index % 2 === 1 ? Buffer.of(piece.charCodeAt(0) & 0xff) : Buffer.from(piece),
    ),
  );
}

export function header({ version = 1, flags = 0, createdAt = 1_000_000 } = {}): Buffer {
  const bytes = Buffer.alloc(HEADER - 8);
  bytes.write("KVBOOKAF");
  bytes.writeUInt32LE(version, 8);
  bytes.writeUInt32LE(flags, 12);
  bytes.writeBigInt64LE(BigInt(createdAt), 16);
  return Buffer.concat([bytes, crcBytes(bytes)]);
}

/** A record with a right CRC, whatever its op byte and its value's bytes. */
export function rawRecord(
  op: number,
  key = "",
  value: Buffer = Buffer.of(),
  deadline: number | null = null,
): Buffer {
  const name = textBytes(key);
  const bytes = Buffer.concat([Buffer.allocUnsafe(HEAD), name, value]);
  bytes.writeUInt32LE(bytes.length - 12, 8);
  bytes[12] = op;
  bytes.writeUInt16LE(name.length, 13);
  bytes.writeUInt32LE(value.length, 15);
  bytes.writeBigInt64LE(deadline === null ? NONE : BigInt(deadline), 19);
  bytes.set(crcBytes(bytes.subarray(8)));
  return bytes;
}

/** The bytes of one record. */
export function bytesFor(record: LogRecord, more = false): Buffer {
  const { key, value, deadline } = { key: "", value: "", deadline: null, ...record };
  return rawRecord(OPS.indexOf(record.op) + (more ? 0x80 : 0), key, textBytes(value), deadline);
}

/** The bytes of a whole change. */
export function change(...records: LogRecord[]): Buffer {
  return Buffer.concat(records.map((it, index) => bytesFor(it, index < records.length - 1)));
}

/** A head alone, with these lengths in it. */
export function headWith(lengths: { body: number; key: number; value: number }): Buffer {
  const bytes = rawRecord(1);
  bytes.writeUInt32LE(lengths.body, 8);
  bytes.writeUInt16LE(lengths.key, 13);
  bytes.writeUInt32LE(lengths.value, 15);
  return bytes;
}

/** A stretch of a log after its header: a record, or bytes that are none and the reason why. */
export interface Piece {
  offset: number;
  length: number;
  record?: LogRecord;
  more?: boolean;
  flaw?: string;
}

/** Splits a log into pieces. It reads keys and values as plain UTF-8. */
export function parseLog(bytes: Buffer): Piece[] {
  const pieces: Piece[] = [];
  for (let offset = HEADER; offset < bytes.length; ) {
    const piece = pieceAt(bytes, offset);
    const last = pieces.at(-1);
    if (piece.flaw !== undefined && last?.flaw !== undefined) last.length += piece.length;
    else pieces.push(piece);
    offset += piece.length;
  }
  return pieces;
}

function pieceAt(bytes: Buffer, offset: number): Piece {
  const left = bytes.length - offset;
  if (left < HEAD) return { offset, length: left, flaw: "cut short" };
  const length = 12 + bytes.readUInt32LE(offset + 8);
  const keyEnd = offset + HEAD + bytes.readUInt16LE(offset + 13);
  const end = keyEnd + bytes.readUInt32LE(offset + 15);
  if (end !== offset + length) return { offset, length: 1, flaw: "bad lengths" };
  if (length > left) return { offset, length: left, flaw: "cut short" };
  if (crcBytes(bytes.subarray(offset + 8, end)).compare(bytes, offset, offset + 8) !== 0) {
    return { offset, length, flaw: "bad CRC" };
  }
  const key = bytes.toString("utf8", offset + HEAD, keyEnd);
  const stored = bytes.readBigInt64LE(offset + 19);
  const deadline = stored === NONE ? null : Number(stored);
  const good = { offset, length, more: bytes[offset + 12] >= 0x80 };
  switch (OPS[bytes[offset + 12] % 0x80]) {
    case "set":
      return { ...good, record: setOf(key, bytes.toString("utf8", keyEnd, end), deadline) };
    case "delete":
      return { ...good, record: deleteOf(key) };
    case "deadline":
      return { ...good, record: deadlineOf(key, deadline) };
    case "clear":
      return { ...good, record: CLEAR };
    default:
      return { offset, length, flaw: "unknown op" };
  }
}
