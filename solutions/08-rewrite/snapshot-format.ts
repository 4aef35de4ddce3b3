import { crc64 } from "../07-aof/crc64.ts";
import { UPGRADE } from "../07-aof/header.ts";
import { SnapshotError } from "./errors.ts";
import type { Position } from "./position.ts";

export const SNAPSHOT_HEADER_BYTES = 40;
export const TRAILER_BYTES = 16;

const MAGIC = "KVBOOKSN";
const END_MAGIC = "KVBOOKEN";
const VERSION = 1;
const AT = { version: 8, flags: 12, createdAt: 16, size: 24, crcLow: 32, crcHigh: 36 } as const;

/** The first bytes of a snapshot that is taken when the log is at `position`. */
export function encodeSnapshotHeader(position: Position): Buffer {
  const bytes = Buffer.alloc(SNAPSHOT_HEADER_BYTES);
  bytes.write(MAGIC);
  bytes.writeUInt32LE(VERSION, AT.version);
  bytes.writeBigInt64LE(BigInt(position.createdAt), AT.createdAt);
  bytes.writeBigInt64LE(BigInt(position.size), AT.size);
  const { low, high } = crc64(bytes, 0, AT.crcLow);
  bytes.writeUInt32LE(low, AT.crcLow);
  bytes.writeUInt32LE(high, AT.crcHigh);
  return bytes;
}

/** Reads `bytes`, the start of the file at `path`. Throws unless they are a header that we know. */
export function decodeSnapshotHeader(bytes: Buffer, path: string): Position {
  if (bytes.toString("latin1", 0, MAGIC.length) !== MAGIC) {
    throw new SnapshotError(path, 0, `this is not a snapshot, which would begin ${MAGIC}`);
  }
  if (bytes.length < SNAPSHOT_HEADER_BYTES || !hasRightCrc(bytes)) {
    throw new SnapshotError(path, 0, "the header is damaged");
  }
  const version = bytes.readUInt32LE(AT.version);
  if (version !== VERSION) {
    const problem = `it has version ${version}, and this program reads version ${VERSION}`;
    throw new SnapshotError(path, AT.version, problem, UPGRADE);
  }
  const flags = bytes.readUInt32LE(AT.flags);
  if (flags !== 0) {
    throw new SnapshotError(path, AT.flags, `unknown flags 0x${flags.toString(16)}`, UPGRADE);
  }
  const numberAt = (offset: number): number => Number(bytes.readBigInt64LE(offset));
  return { createdAt: numberAt(AT.createdAt), size: numberAt(AT.size) };
}

/** The last bytes of a snapshot of `count` keys. */
export function encodeTrailer(count: number): Buffer {
  const bytes = Buffer.alloc(TRAILER_BYTES);
  bytes.write(END_MAGIC);
  bytes.writeBigUInt64LE(BigInt(count), END_MAGIC.length);
  return bytes;
}

function hasRightCrc(bytes: Buffer): boolean {
  const { low, high } = crc64(bytes, 0, AT.crcLow);
  return low === bytes.readUInt32LE(AT.crcLow) && high === bytes.readUInt32LE(AT.crcHigh);
}
