import fs from "node:fs";
import type { Disk, DiskFile, FsyncMode } from "./disk.ts";
import { errorCode } from "./errors.ts";
import { lock } from "./lock.ts";

/** Node refuses to move 2 GiB in one call. */
const MOST_PER_CALL = 2 ** 30;
/** What a file system answers if it has no way to sync a directory. */
const CANNOT_SYNC = ["EINVAL", "ENOTSUP"];
/** The data may be private, so only its owner can read a new file. */
const OWNER_ONLY = 0o600;
/** What Windows answers while a file is open, as it is for a moment in a virus scanner. */
const IN_USE = ["EPERM", "EACCES", "EBUSY"];
const RENAME_PAUSES_MS = [5, 20, 100];

const openFiles = new Set<RealFile>();

class RealFile implements DiskFile {
  /** We track the end ourselves: Windows cannot truncate a file that is open for appending. */
  private end: number;

  constructor(
    private descriptor: number,
    public path: string,
  ) {
    this.end = fs.fstatSync(descriptor).size;
    openFiles.add(this);
  }

  size(): number {
    return this.end;
  }

  read(bytes: Uint8Array, position: number): number {
    return fs.readSync(this.descriptor, bytes, 0, Math.min(bytes.length, MOST_PER_CALL), position);
  }

  append(bytes: Uint8Array): number {
    const length = Math.min(bytes.length, MOST_PER_CALL);
    const written = fs.writeSync(this.descriptor, bytes, 0, length, this.end);
    if (written === 0 && length > 0) throw new Error("The disk took no bytes");
    this.end += written;
    return written;
  }

  truncate(size: number): void {
    fs.ftruncateSync(this.descriptor, size);
    this.end = size;
  }

  /** Node has nothing stronger than `fsync`. On macOS it turns both calls into F_FULLFSYNC. */
  sync(mode: FsyncMode): void {
    if (mode === "data") fs.fdatasyncSync(this.descriptor);
    else fs.fsyncSync(this.descriptor);
  }

  close(): void {
    const { descriptor } = this;
    this.descriptor = -1; // The system will give the number to some other file.
    openFiles.delete(this);
    if (descriptor !== -1) fs.closeSync(descriptor);
  }

  reopen(): void {
    this.descriptor = fs.openSync(this.path, "r+");
    openFiles.add(this);
  }
}

function open(path: string): DiskFile {
  // A device or a pipe has size 0, and must not be taken for an empty file and replaced.
  if (!fs.statSync(path).isFile()) throw new Error(`${path} is not an ordinary file`);
  return new RealFile(fs.openSync(path, "r+"), path);
}

/**
 * Windows can rename an open file, but cannot replace one. So there, the file that is about to go
 * is closed first, and opened again if it turns out to stay.
 */
function renameOnWindows(from: string, to: string): void {
  const openAt = (path: string): RealFile[] => [...openFiles].filter((it) => it.path === path);
  const replaced = openAt(to);
  try {
    for (const file of replaced) file.close();
    renamePatiently(from, to);
  } catch (error) {
    for (const file of replaced) file.reopen();
    throw error;
  }
  for (const file of openAt(from)) file.path = to;
}

function renamePatiently(from: string, to: string): void {
  for (const pauseMs of RENAME_PAUSES_MS) {
    try {
      fs.renameSync(from, to);
      return;
    } catch (error) {
      if (!IN_USE.includes(errorCode(error) ?? "")) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pauseMs); // Sleeps.
    }
  }
  fs.renameSync(from, to);
}

function syncDirectory(directory: string): void {
  if (process.platform === "win32") return; // Node cannot sync a directory there.
  const descriptor = fs.openSync(directory, "r");
  try {
    fs.fsyncSync(descriptor);
  } catch (error) {
    if (!CANNOT_SYNC.includes(errorCode(error) ?? "")) throw error;
  } finally {
    fs.closeSync(descriptor);
  }
}

export const realDisk: Disk = {
  open,
  create: (path) => new RealFile(fs.openSync(path, "wx+", OWNER_ONLY), path),
  rename: (from, to) => (process.platform === "win32" ? renameOnWindows : fs.renameSync)(from, to),
  // As in lock.ts, `rmSync` will not do.
  remove(path) {
    if (fs.lstatSync(path, { throwIfNoEntry: false }) !== undefined) fs.unlinkSync(path);
  },
  list: (directory) => fs.readdirSync(directory),
  syncDirectory,
  lock,
};
