import { basename, dirname } from "node:path";
import type { Disk, DiskFile, FsyncMode } from "./disk.ts";
import { errorCode } from "./errors.ts";
import { encodeHeader } from "./header.ts";
import { appendAll, type LogFile } from "./log.ts";
import { CHUNK_BYTES, type LogReader } from "./reader.ts";

/** Opens the file at `path`. If it is missing or empty, a new log takes its place first. */
export function openOrCreate(disk: Disk, path: string, mode: FsyncMode, now: number): DiskFile {
  try {
    const file = disk.open(path);
    if (file.size() > 0) return file;
    file.close();
  } catch (error) {
    if (errorCode(error) !== "ENOENT") throw error;
  }
  // The header is made safe under another name, so that no crash leaves a log with half of one.
  const draftPath = `${path}.creating`;
  disk.remove(draftPath);
  const draft = createFilled(disk, draftPath, (file) => {
    appendAll(file, encodeHeader(now));
    file.sync(mode);
  });
  draft.close();
  disk.rename(draftPath, path);
  return disk.open(path);
}

/**
 * Copies the log's bytes from `offset` on into a file beside it, under a name that no file has.
 * The copy is left open, and nothing is synced.
 */
export function copyTail(
  log: LogFile,
  reader: LogReader,
  offset: number,
): { path: string; file: DiskFile } {
  const taken = new Set(log.disk.list(dirname(log.path)));
  let number = 1;
  while (taken.has(`${basename(log.path)}.cut-${number}`)) number++;
  const path = `${log.path}.cut-${number}`;
  const file = createFilled(log.disk, path, (copy) => {
    for (let next = offset; next < reader.size; next += CHUNK_BYTES) {
      appendAll(copy, reader.bytes(next, CHUNK_BYTES));
    }
  });
  return { path, file };
}

/** Creates a file and has `fill` write it. If that fails, the half-written file is removed. */
function createFilled(disk: Disk, path: string, fill: (file: DiskFile) => void): DiskFile {
  const file = disk.create(path);
  try {
    fill(file);
    return file;
  } catch (error) {
    file.close();
    disk.remove(path);
    throw error;
  }
}
