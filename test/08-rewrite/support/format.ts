// The snapshot's format a second time, owing nothing to the learner's code.
import type { LogRecord } from "#work/07-aof/fields.ts";
import { bytesFor, HEADER, parseLog, slowCrc } from "../../07-aof/support/format.ts";

export const SNAPSHOT_HEADER = 40;
export const TRAILER = 16;
/** The position of a log that the fake clock has just seen created. */
export const START = { createdAt: 1_000_000, size: HEADER };

export function snapshotHeader({ version = 1, flags = 0, position = START } = {}): Buffer {
  const bytes = Buffer.alloc(SNAPSHOT_HEADER);
  bytes.write("KVBOOKSN");
  bytes.writeUInt32LE(version, 8);
  bytes.writeUInt32LE(flags, 12);
  bytes.writeBigInt64LE(BigInt(position.createdAt), 16);
  bytes.writeBigInt64LE(BigInt(position.size), 24);
  const { low, high } = slowCrc(bytes.subarray(0, 32));
  bytes.writeUInt32LE(low, 32);
  bytes.writeUInt32LE(high, 36);
  return bytes;
}

export function trailer(count: number): Buffer {
  const bytes = Buffer.alloc(TRAILER);
  bytes.write("KVBOOKEN");
  bytes.writeUInt32LE(count, 8);
  return bytes;
}

/** A whole snapshot with these records in it. */
export function snapshotOf(...records: LogRecord[]): Buffer {
  const body = records.map((record) => bytesFor(record));
  return Buffer.concat([snapshotHeader(), ...body, trailer(records.length)]);
}

/** A log, a snapshot or a draft of either, taken apart. A string stands for bytes that are bad. */
export interface Parsed {
  header: Buffer;
  parts: (LogRecord | string)[];
  records: LogRecord[];
  /** The count in the trailer, if there is one. */
  count?: number;
}

export function parseFile(bytes: Buffer): Parsed {
  const magic = bytes.toString("latin1", 0, 8);
  const start = { KVBOOKSN: SNAPSHOT_HEADER, KVBOOKAF: HEADER }[magic] ?? 0;
  const hasTrailer = bytes.subarray(-TRAILER).toString("latin1", 0, 8) === "KVBOOKEN";
  const body = bytes.subarray(start, hasTrailer ? -TRAILER : undefined);
  const pieces = parseLog(Buffer.concat([Buffer.alloc(HEADER), body]));
  return {
    header: bytes.subarray(0, start),
    parts: pieces.map(({ record, length }) => record ?? `✗ ${length} bytes that are no record`),
    records: pieces.flatMap(({ record }) => record ?? []),
    count: hasTrailer ? Number(bytes.readBigUInt64LE(bytes.length - 8)) : undefined,
  };
}
