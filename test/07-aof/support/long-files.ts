// Logs of more than 2^32 bytes, without the memory that they would take.
import type { DiskFile } from "#work/07-aof/disk.ts";
import type { Log } from "#work/07-aof/log.ts";
import { LogReader } from "#work/07-aof/reader.ts";
import type { Decoded } from "#work/07-aof/record.ts";
import { fail } from "../../harness/failure.ts";
import { SimulatedDisk } from "../../harness/simulated-disk.ts";
import { HEADER, setOf } from "./format.ts";

export const OVER_32_BITS = "A log can be longer than 2^32 bytes, so | and >>> spoil its offsets.";

/** `file`, as if `extra` bytes came before its own. */
export function longerBy(extra: number, file: DiskFile): DiskFile {
  const own = (offset: number): number =>
    offset >= extra
      ? offset - extra
      : fail(OVER_32_BITS, `expected an offset of ${extra} or more, got ${offset}`);
  return {
    ...file,
    size: () => extra + file.size(),
    read: (bytes, position) => file.read(bytes, own(position)),
    truncate: (size) => file.truncate(own(size)),
  };
}

export function pretendLongerBy(extra: number, log: Log): void {
  log.file = longerBy(extra, log.file);
  log.size += extra;
  log.syncedSize += extra;
}

/** A reader of a log of `count` changes, each one record that claims to take `size` bytes. */
export function readerOfRecords({ count, size }: { count: number; size: number }): LogReader {
  const reader = new LogReader(
    longerBy(HEADER + count * size, new SimulatedDisk().create("log")),
    "log",
  );
  const declaredEnd = (offset: number): number | null =>
    offset < reader.size && (offset - HEADER) % size === 0 ? offset + size : null;
  const isGood = (offset: number): boolean => declaredEnd(offset) !== null;
  const read = (offset: number): Decoded | null =>
    isGood(offset) ? { record: setOf("a", "1"), more: false, size } : null;
  return Object.assign(reader, { declaredEnd, isGood, read });
}
