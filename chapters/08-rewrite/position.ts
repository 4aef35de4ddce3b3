import { encodeHeader, HEADER_BYTES } from "../07-aof/header.ts";
import type { Log } from "../07-aof/log.ts";
import { LogReader } from "../07-aof/reader.ts";

/** A moment in a store's history: which log it had, told by that log's header, and how long it was. */
export interface Position {
  createdAt: number;
  size: number;
}

/** Where a log's header says when it was created. */
const CREATED_AT = 16;

export function positionOf(log: Log): Position {
  const header = new LogReader(log.file, log.path).bytes(0, HEADER_BYTES);
  return { createdAt: Number(header.readBigInt64LE(CREATED_AT)), size: log.size };
}

export function isBefore(one: Position, other: Position): boolean {
  return (one.createdAt - other.createdAt || one.size - other.size) < 0;
}

/** The header of a new log that comes after `position`, even if the clock has been set back. */
export function headerAfter(position: Position, now: number): Buffer {
  return encodeHeader(Math.max(now, position.createdAt + 1));
}
