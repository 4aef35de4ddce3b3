import { dirname } from "node:path";
import { type Clock, systemClock } from "../05-progressive-rehash/clock.ts";
import { type Disk, type DiskFile, FSYNC_MODES, type FsyncMode } from "./disk.ts";
import type { LogRecord } from "./fields.ts";
import { checkHeader, HEADER_BYTES } from "./header.ts";
import { Log, type LogFile, SYNC_POLICIES, type SyncPolicy } from "./log.ts";
import { openOrCreate } from "./log-files.ts";
import { LogReader } from "./reader.ts";
import { realDisk } from "./real-disk.ts";
import { type Cut, recover, replay } from "./recovery.ts";

export interface LogOptions {
  disk?: Disk;
  clock?: Clock;
  /** When the log is synced. The default is "always". */
  appendfsync?: SyncPolicy;
  /** What a sync asks for. The default is "data". */
  fsyncMode?: FsyncMode;
  /** Cut a damaged log at the damage, where otherwise it would be refused. */
  repair?: boolean;
}

/** Takes in what a log holds. */
export interface Loader {
  /** Called once the lock is held and the header is checked, before the first record. */
  begin?(): void;
  apply(record: LogRecord): void;
}

export interface OpenedLog {
  log: Log;
  cut: Cut | null;
}

/** Locks the log at `path`, creates it if need be, replays it, and leaves it ready for writing. */
export function openLog(path: string, options: LogOptions = {}, loader?: Loader): OpenedLog {
  const { disk = realDisk, clock = systemClock, appendfsync = "always" } = options;
  const { fsyncMode = "data", repair = false } = options;
  if (typeof path !== "string" || path === "") throw new TypeError("A log needs a path");
  requireOneOf("appendfsync", appendfsync, SYNC_POLICIES);
  requireOneOf("fsyncMode", fsyncMode, FSYNC_MODES);
  requireOneOf("repair", repair, [true, false]);

  const lock = disk.lock(path);
  let file: DiskFile | undefined;
  try {
    file = openOrCreate(disk, lock.path, fsyncMode, clock.now());
    const logFile = { disk, path: lock.path, file, fsyncMode };
    const cut = load(logFile, repair, loader);
    // A process that was killed may have left bytes, or the log's very name, unsynced. They are
    // about to be served, so they must not vanish in a power cut. Nor must a cut tail come back.
    file.sync(fsyncMode);
    disk.syncDirectory(dirname(lock.path));
    return { log: new Log(logFile, appendfsync, lock), cut };
  } catch (error) {
    try {
      file?.close();
    } finally {
      lock.release();
    }
    throw error;
  }
}

function load(log: LogFile, repair: boolean, loader?: Loader): Cut | null {
  const reader = new LogReader(log.file, log.path);
  checkHeader(reader.bytes(0, HEADER_BYTES), log.path);
  loader?.begin?.();
  if (reader.size === HEADER_BYTES) return null;
  const replayed = replay(reader, (record) => loader?.apply(record));
  return replayed.wholeEnd === reader.size ? null : recover(log, reader, replayed, repair);
}

function requireOneOf(name: string, value: unknown, choices: readonly unknown[]): void {
  if (choices.includes(value)) return;
  throw new RangeError(`${name} must be one of ${choices.join(", ")}, not ${String(value)}`);
}
