import { dirname } from "node:path";
import type { Keyspace } from "../06-expiry/keyspace.ts";
import type { Disk, DiskFile } from "../07-aof/disk.ts";
import { errorCode } from "../07-aof/errors.ts";
import { HEADER_BYTES } from "../07-aof/header.ts";
import type { Log } from "../07-aof/log.ts";
import { LogReader } from "../07-aof/reader.ts";
import { closeQuietly, Draft, replaceLog } from "./draft.ts";
import { StaleLogError } from "./errors.ts";
import { headerAfter, isBefore, type Position, positionOf } from "./position.ts";
import { loadSnapshot } from "./snapshot.ts";

export const snapshotPath = (logPath: string): string => `${logPath}.snapshot`;
/** The temporary names of a new snapshot and of a new log. */
export const savingPath = (logPath: string): string => `${logPath}.saving`;
export const rewritingPath = (logPath: string): string => `${logPath}.rewriting`;

/** Where the log at `path` really is, with symbolic links followed. The other files go beside it. */
export function realLogPath(disk: Disk, path: string): string {
  if (typeof path !== "string" || path === "") throw new TypeError("A log needs a path");
  const lock = disk.lock(path);
  lock.release();
  return lock.path;
}

/** Loads the snapshot beside a log, if there is one, and returns the position that it was taken at. */
export function loadSnapshotBeside(disk: Disk, logPath: string, into: Keyspace): Position | null {
  const path = snapshotPath(logPath);
  let file: DiskFile;
  try {
    file = disk.open(path);
  } catch (error) {
    if (errorCode(error) === "ENOENT") return null;
    throw error;
  }
  try {
    return loadSnapshot(new LogReader(file, path), into);
  } finally {
    closeQuietly(file);
  }
}

/** Throws if the log ends before `saved`. An empty log has nothing stale in it, and is made newer. */
export function requireFreshLog(log: Log, saved: Position, now: number): void {
  if (!isBefore(positionOf(log), saved)) return;
  if (log.size > HEADER_BYTES) throw new StaleLogError(log.path, snapshotPath(log.path));
  const draft = new Draft(log.disk, rewritingPath(log.path), log.fsyncMode);
  try {
    draft.add(headerAfter(saved, now));
    replaceLog(log, draft);
  } catch (error) {
    draft.discard();
    throw error;
  }
}

/** Closes and removes the log's file. The log keeps its lock, and nothing may be appended to it. */
export function removeLog(log: Log): void {
  log.file.close();
  log.size = log.syncedSize = 0;
  log.disk.remove(log.path);
  log.disk.syncDirectory(dirname(log.path));
}
