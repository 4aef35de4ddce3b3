import { dirname } from "node:path";
import { LogDamagedError } from "./errors.ts";
import type { LogRecord } from "./fields.ts";
import { HEADER_BYTES } from "./header.ts";
import type { LogFile } from "./log.ts";
import { copyTail } from "./log-files.ts";
import type { LogReader } from "./reader.ts";

export interface Replayed {
  /** Where the last whole change ends. If there is none, where the header ends. */
  wholeEnd: number;
  /** Where the first bad record begins. If there is none, the size of the file. */
  stoppedAt: number;
}

/** What was cut off the end of a log when it was opened. */
export interface Cut {
  /** Where the log was cut. */
  offset: number;
  /** How many bytes were cut off. */
  length: number;
  /** The path of the file that holds the cut bytes. */
  keptIn: string;
  /** Set if this was damage, cut because of `repair`, and not a torn tail. */
  wasDamage: boolean;
}

/**
 * Task 7.7. Reads from the header's end to the first bad record, and hands each record of each
 * whole change to `apply`, in order. It holds no more than one change at a time.
 */
export function replay(reader: LogReader, apply: (record: LogRecord) => void): Replayed {
  throw new Error("TODO 7.7");
}

/**
 * Task 7.8. Whether a good record begins anywhere after the bad one at `offset`. If the bad one's
 * head says where it ends, nothing before that counts.
 */
export function goodRecordFollows(reader: LogReader, offset: number): boolean {
  throw new Error("TODO 7.8");
}

/**
 * Task 7.8. Cuts off all that follows the last whole change, once a copy of it is safe from a power
 * cut. For damage it throws `LogDamagedError` and changes nothing, unless `repair` is set.
 */
export function recover(log: LogFile, reader: LogReader, replayed: Replayed, repair: boolean): Cut {
  throw new Error("TODO 7.8");
}
