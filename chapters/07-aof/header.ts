import { crc64 } from "./crc64.ts";
import { LogFormatError } from "./errors.ts";

export const HEADER_BYTES = 32;
export const MAGIC = "KVBOOKAF";
export const VERSION = 1;

const AT = { version: 8, flags: 12, createdAt: 16, crcLow: 24, crcHigh: 28 } as const;
export const UPGRADE = "Open it with the newer program that wrote it";

/** The first bytes of a log that was created at `createdAt`, in milliseconds since 1970. */
export function encodeHeader(createdAt: number): Buffer {
  const bytes = Buffer.alloc(HEADER_BYTES);
  bytes.write(MAGIC);
  bytes.writeUInt32LE(VERSION, AT.version);
  bytes.writeBigInt64LE(BigInt(Math.floor(createdAt)), AT.createdAt);
  const { low, high } = crc64(bytes, 0, AT.crcLow);
  bytes.writeUInt32LE(low, AT.crcLow);
  bytes.writeUInt32LE(high, AT.crcHigh);
  return bytes;
}

/** Throws unless `bytes`, the start of the file at `path`, are a header that we understand. */
export function checkHeader(bytes: Buffer, path: string): void {
  if (bytes.toString("latin1", 0, MAGIC.length) !== MAGIC) {
    const advice = "Check the path, or move the file away to begin a new log";
    throw new LogFormatError(path, 0, `this is not a log, which would begin ${MAGIC}`, advice);
  }
  if (bytes.length < HEADER_BYTES || !hasRightCrc(bytes)) {
    const advice = `Restore a backup, or copy the first ${HEADER_BYTES} bytes of a new log over it`;
    throw new LogFormatError(path, 0, "the header is damaged", advice);
  }
  const version = bytes.readUInt32LE(AT.version);
  if (version !== VERSION) {
    const problem = `the log has version ${version}, and this program reads version ${VERSION}`;
    throw new LogFormatError(path, AT.version, problem, UPGRADE);
  }
  const flags = bytes.readUInt32LE(AT.flags);
  if (flags !== 0) {
    throw new LogFormatError(path, AT.flags, `unknown flags 0x${flags.toString(16)}`, UPGRADE);
  }
}

function hasRightCrc(bytes: Buffer): boolean {
  const { low, high } = crc64(bytes, 0, AT.crcLow);
  return low === bytes.readUInt32LE(AT.crcLow) && high === bytes.readUInt32LE(AT.crcHigh);
}
