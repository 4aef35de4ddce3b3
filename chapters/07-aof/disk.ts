export const FSYNC_MODES = ["data", "meta", "full"] as const;
/** What a sync asks for: a file's bytes and length, its times too, or the most that there is. */
export type FsyncMode = (typeof FSYNC_MODES)[number];

/** An open file. Any call may throw. A change is safe from a power cut only after `sync`. */
export interface DiskFile {
  size(): number;
  /** Reads from `position` into `bytes`, and says how many it got. That is 0 only at the end. */
  read(bytes: Uint8Array, position: number): number;
  /** Adds the first of `bytes` to the file, and says how many: at least one, but maybe not all. */
  append(bytes: Uint8Array): number;
  /** Cuts the file down to `size` bytes. */
  truncate(size: number): void;
  /** Returns once the file's bytes are on the disk itself. Its name is another matter. */
  sync(mode: FsyncMode): void;
  close(): void;
}

export interface Lock {
  /** Where the locked file really is, with symbolic links followed. */
  readonly path: string;
  release(): void;
}

/** The disk is handed in from outside, so that a test can cut the power. */
export interface Disk {
  /** Opens a file. Throws the code ENOENT if there is none. */
  open(path: string): DiskFile;
  /** Makes an empty file and opens it. Throws the code EEXIST if the name is taken. */
  create(path: string): DiskFile;
  /** Gives a file a new name in one step, in place of any file that had that name. */
  rename(from: string, to: string): void;
  /** Removes a file, if it is there. */
  remove(path: string): void;
  /** The names in a directory. */
  list(directory: string): string[];
  /** Returns once the names in a directory, new, changed or removed, are on the disk itself. */
  syncDirectory(directory: string): void;
  /** Claims `path`, which need not exist yet. Throws `LogLockedError` if it is claimed already. */
  lock(path: string): Lock;
}
