import type { Disk, DiskFile, FsyncMode, Lock } from "./disk.ts";
import { LogFailedError } from "./errors.ts";
import type { LogRecord } from "./fields.ts";
import { encodeChange } from "./record.ts";

export const SYNC_POLICIES = ["always", "pertick", "no"] as const;
/** When the log is synced without being asked: at each commit, at each tick, or never. */
export type SyncPolicy = (typeof SYNC_POLICIES)[number];

/** A log's open file, and where it lives. */
export interface LogFile {
  readonly disk: Disk;
  readonly path: string;
  readonly file: DiskFile;
  readonly fsyncMode: FsyncMode;
}

/** Task 7.4. Adds all of `bytes` to `file`, however few each call takes. An error passes through. */
export function appendAll(file: DiskFile, bytes: Uint8Array): void {
  throw new Error("TODO 7.4");
}

/** The writing end of a log. `openLog` makes one, once the file is known to be whole and synced. */
export class Log implements LogFile {
  readonly disk: Disk;
  readonly path: string;
  readonly fsyncMode: FsyncMode;
  file: DiskFile;
  /** Where the last whole change ends. */
  size: number;
  /** What `size` was at the last sync that worked. */
  syncedSize: number;
  /** Set by `fail`, and never cleared. */
  failure: LogFailedError | null = null;
  /** Expired keys whose deletes the disk would not take. They go in ahead of the next change. */
  readonly owedDeletes: string[] = [];
  /** Is told the bytes of each change, once they are in the file. It must not throw. */
  onAppend: ((bytes: Buffer) => void) | null = null;
  private isClosed = false;

  constructor(
    { disk, path, file, fsyncMode }: LogFile,
    public appendfsync: SyncPolicy,
    private readonly lock: Lock,
  ) {
    this.disk = disk;
    this.path = path;
    this.file = file;
    this.fsyncMode = fsyncMode;
    this.size = this.syncedSize = file.size();
  }

  /** Adds one change to the file, whole or not at all, and does not sync. */
  append(records: readonly LogRecord[]): void {
    this.requireWritable();
    const bytes = encodeChange(records);
    for (let key = this.owedDeletes.at(-1); key !== undefined; key = this.owedDeletes.at(-1)) {
      this.writeAndTell(encodeChange([{ op: "delete", key }]));
      this.owedDeletes.pop();
    }
    this.writeAndTell(bytes);
  }

  /**
   * Task 7.4. Adds all of `bytes` to the file, and moves `size` on. If the disk refuses, it cuts
   * the file back and throws the disk's error. If even the cut fails, the log has failed.
   */
  write(bytes: Uint8Array): void {
    throw new Error("TODO 7.4");
  }

  /**
   * Task 7.5. Makes all that was appended safe from a power cut, and moves `syncedSize` on. With
   * nothing to sync it leaves the disk alone. If the disk's sync fails, the log has failed. On a
   * log that has failed or is closed, it throws.
   */
  sync(): void {
    throw new Error("TODO 7.5");
  }

  /** Task 7.5. Appends one change, and returns when the policy allows it to be acknowledged. */
  commit(records: readonly LogRecord[]): void {
    throw new Error("TODO 7.5");
  }

  /** Task 7.5. Does what the policy asks for at each tick. */
  tick(): void {
    throw new Error("TODO 7.5");
  }

  /** Marks the log as failed, for good, and throws. */
  fail(cause: unknown): never {
    this.failure ??= new LogFailedError(this.path, cause);
    throw this.failure;
  }

  /** Throws if the log has failed or is closed. */
  requireWritable(): void {
    if (this.isClosed) throw new Error(`${this.path} is closed`);
    if (this.failure !== null) throw this.failure;
  }

  /** Syncs under any policy, and throws if it cannot. Either way, the file and its lock are let go. */
  close(): void {
    if (this.isClosed) return;
    try {
      if (this.syncedSize !== this.size) this.sync();
    } finally {
      this.isClosed = true;
      try {
        this.file.close();
      } finally {
        this.lock.release();
      }
    }
  }

  private writeAndTell(bytes: Buffer): void {
    this.write(bytes);
    this.onAppend?.(bytes);
  }
}
