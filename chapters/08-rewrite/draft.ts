import { basename, dirname } from "node:path";
import type { Disk, DiskFile, FsyncMode } from "../07-aof/disk.ts";
import { appendAll, type Log } from "../07-aof/log.ts";

/** A draft holds small pieces back until it has this many bytes, and writes them in one call. */
export const BATCH_BYTES = 64 * 1024;

/** A file that is being written under a temporary name. Any call may throw, but for `isThere`. */
export class Draft {
  readonly file: DiskFile;
  private batch: Uint8Array[] = [];
  private batchBytes = 0;

  /** Creates the file, in place of any that was left at `path`. */
  constructor(
    readonly disk: Disk,
    readonly path: string,
    readonly fsyncMode: FsyncMode = "data",
  ) {
    disk.remove(path);
    this.file = disk.create(path);
  }

  /** Adds `bytes` to the end. They may be held back, so do not change them afterwards. */
  add(bytes: Uint8Array): void {
    this.batch.push(bytes);
    this.batchBytes += bytes.length;
    if (this.batchBytes >= BATCH_BYTES) this.flush();
  }

  /** Writes what was held back, and makes all the bytes safe from a power cut. */
  sync(): void {
    this.flush();
    this.file.sync(this.fsyncMode);
  }

  /** Whether the temporary name is sure to be there still. If so, no rename has happened. */
  isThere(): boolean {
    try {
      return this.disk.list(dirname(this.path)).includes(basename(this.path));
    } catch {
      return false;
    }
  }

  /** Closes the file, and removes the temporary name if it is there. It can be called again. */
  discard(): void {
    try {
      this.file.close();
    } finally {
      this.disk.remove(this.path);
    }
  }

  private flush(): void {
    const bytes = Buffer.concat(this.batch);
    this.batch = [];
    this.batchBytes = 0;
    appendAll(this.file, bytes);
  }
}

/**
 * Task 8.3. Makes `draft` the file at `path`, in the same directory, and leaves it open. A crash at
 * any moment leaves the old file there or the new one, whole. Once it returns, it is the new one.
 */
export function publish(draft: Draft, path: string): void {
  throw new Error("TODO 8.3");
}

/**
 * Task 8.4. Publishes `draft` in place of the log's file, and has the log go on in it. If that
 * throws while the draft is still there, the log is as it was. If it is not there, the log fails.
 */
export function replaceLog(log: Log, draft: Draft): void {
  throw new Error("TODO 8.4");
}

/** Closes a file whose bytes no longer matter, so that an error does not matter either. */
export function closeQuietly(file: DiskFile): void {
  try {
    file.close();
  } catch {
    // There is nothing to lose, and nothing to try again.
  }
}
