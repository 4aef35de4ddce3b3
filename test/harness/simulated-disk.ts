import { basename, dirname, normalize } from "node:path";
import { type Luck, SimulatedFile } from "./simulated-file.ts";

export type DiskCall =
  | "open"
  | "create"
  | "rename"
  | "remove"
  | "list"
  | "syncDirectory"
  | "lock"
  | "read"
  | "append"
  | "truncate"
  | "sync";

/** These can be made to fail too. They are not listed in `calls`, and no crash lands on one. */
export type UncountedCall = "size" | "close";

/** One call, as the disk saw it. `bytes` is how many a read or an append asked to move. */
export interface Call {
  name: DiskCall;
  path: string;
  bytes?: number;
  position?: number;
  mode?: string;
}

export interface SimulatedHandle {
  size(): number;
  read(bytes: Uint8Array, position: number): number;
  append(bytes: Uint8Array): number;
  truncate(size: number): void;
  sync(mode: string): void;
  close(): void;
}

function systemError(code: string, message: string): Error {
  return Object.assign(new Error(`${code}: ${message}`), { code });
}

/**
 * A disk in memory that keeps no more promises than a real one must. It has the shape of chapter 7's
 * `Disk`. In a power cut it forgets the bytes and the names that were never synced.
 */
export class SimulatedDisk {
  /** Every call so far. */
  readonly calls: Call[] = [];
  /** The most bytes that one append or read moves. */
  mostPerCall = Number.POSITIVE_INFINITY;
  /** How many more bytes fit. Truncating or removing a file gives its bytes back. */
  room = Number.POSITIVE_INFINITY;
  /** Set once a planned crash has come. Every call then throws, until `powerCut` or `kill`. */
  isDead = false;
  /** How long each file was when the power last failed, until it is appended to again. */
  readonly sizesAtCut = new Map<string, number>();

  private names = new Map<string, SimulatedFile>();
  private durableNames = new Map<string, SimulatedFile>();
  private readonly handles = new Set<SimulatedHandle>();
  private readonly locks = new Map<string, object>();
  private readonly failing = new Map<DiskCall | UncountedCall, { left: number; code: string }>();
  private callsLeft = Number.POSITIVE_INFINITY;
  private bytesLeft = Number.POSITIVE_INFINITY;

  // What a test does to the disk.

  /** Puts a file in place, with its bytes and its name synced. */
  plant(path: string, ...pieces: Uint8Array[]): void {
    const file = new SimulatedFile(Buffer.concat(pieces));
    this.names.set(normalize(path), file);
    this.durableNames.set(normalize(path), file);
  }

  /** Flips the bits of `mask` in one byte of a file, on the disk itself. */
  flip(path: string, offset: number, mask = 1): void {
    const bytes = Buffer.from(this.existing(path).bytes);
    bytes[offset] ^= mask;
    this.plant(path, bytes);
  }

  /** The `nth` call of this kind from now fails with an I/O error. Later ones work again. */
  failNext(name: DiskCall | UncountedCall, nth = 1, code = "EIO"): void {
    this.failing.set(name, { left: nth, code });
  }

  /** The machine stops in place of the `nth` call from now. */
  crashAtCall(nth: number): void {
    this.callsLeft = nth - 1;
  }

  /** The machine stops when it has appended `count` more bytes and is asked for another. */
  crashAfterBytes(count: number): void {
    this.bytesLeft = count;
  }

  /** Whether `work` returned. A planned crash may stop it; any other error passes through. */
  survives(work: () => unknown): boolean {
    try {
      work();
      return true;
    } catch (error) {
      if (this.isDead) return false;
      throw error;
    }
  }

  /** The process dies: its files close and its locks go. The system keeps what was not synced. */
  kill(): void {
    this.handles.clear();
    this.locks.clear();
    this.isDead = false;
    this.callsLeft = this.bytesLeft = Number.POSITIVE_INFINITY;
  }

  /** The power fails and comes back. What was not synced is gone, but for what `luck` saves. */
  powerCut(luck: Luck = {}): void {
    this.kill();
    this.sizesAtCut.clear();
    for (const [path, file] of this.names) this.sizesAtCut.set(path, file.bytes.length);
    const survivors = luck.names ? this.names : this.durableNames;
    this.names = new Map();
    this.durableNames = new Map();
    for (const [path, file] of survivors) this.plant(path, file.afterPowerCut(luck));
  }

  // What a test can see. None of it counts as a call.

  peek(path: string): SimulatedFile | undefined {
    return this.names.get(normalize(path));
  }

  paths(): string[] {
    return [...this.names.keys()].sort();
  }

  count(name: DiskCall): number {
    return this.calls.filter((call) => call.name === name).length;
  }

  get openFiles(): number {
    return this.handles.size;
  }

  // What the code under test calls.

  open(path: string): SimulatedHandle {
    this.enter({ name: "open", path });
    return this.handleOn(this.existing(path), path);
  }

  create(path: string): SimulatedHandle {
    this.enter({ name: "create", path });
    if (this.peek(path) !== undefined) throw systemError("EEXIST", `${path} exists already`);
    const file = new SimulatedFile();
    this.names.set(normalize(path), file);
    return this.handleOn(file, path);
  }

  rename(from: string, to: string): void {
    this.enter({ name: "rename", path: from });
    const file = this.existing(from);
    this.names.delete(normalize(from));
    this.room += this.peek(to)?.bytes.length ?? 0;
    this.names.set(normalize(to), file);
  }

  remove(path: string): void {
    this.enter({ name: "remove", path });
    this.room += this.peek(path)?.bytes.length ?? 0;
    this.names.delete(normalize(path));
  }

  list(directory: string): string[] {
    this.enter({ name: "list", path: directory });
    return within(directory, this.names).map(([path]) => basename(path));
  }

  syncDirectory(directory: string): void {
    this.enter({ name: "syncDirectory", path: directory });
    for (const [path] of within(directory, this.durableNames)) this.durableNames.delete(path);
    for (const [path, file] of within(directory, this.names)) this.durableNames.set(path, file);
  }

  lock(path: string): { path: string; release(): void } {
    this.enter({ name: "lock", path });
    const name = normalize(path);
    if (this.locks.has(name)) {
      throw Object.assign(new Error(`${path} is in use`), { name: "LogLockedError" });
    }
    const lock = {
      path,
      release: (): void => {
        if (this.locks.get(name) === lock) this.locks.delete(name);
      },
    };
    this.locks.set(name, lock);
    return lock;
  }

  private handleOn(file: SimulatedFile, path: string): SimulatedHandle {
    const enter = (name: DiskCall, details?: Partial<Call>, onFailure?: () => void): void => {
      if (!this.handles.has(handle)) throw systemError("EBADF", `${path} is not open`);
      this.enter({ name, path, ...details }, onFailure);
    };
    const handle: SimulatedHandle = {
      size: () => {
        this.failIfPlanned("size");
        return file.bytes.length;
      },
      read: (bytes, position) => {
        enter("read", { bytes: bytes.length, position });
        const found = file.bytes.subarray(position, position + this.mostPerCall);
        return found.copy(bytes);
      },
      append: (bytes) => {
        enter("append", { bytes: bytes.length });
        this.sizesAtCut.delete(normalize(path));
        return bytes.length === 0 ? 0 : this.appendTo(file, bytes);
      },
      truncate: (size) => {
        enter("truncate");
        this.room += file.bytes.length - size;
        file.truncate(size);
      },
      sync: (mode) => {
        enter("sync", { mode }, () => file.failSync());
        file.sync();
      },
      // As on Linux, a close that reports an error has closed the file all the same.
      close: () => {
        if (this.handles.delete(handle)) this.failIfPlanned("close");
      },
    };
    this.handles.add(handle);
    return handle;
  }

  private appendTo(file: SimulatedFile, bytes: Uint8Array): number {
    if (this.bytesLeft === 0) this.die();
    if (this.room <= 0) throw systemError("ENOSPC", "no space left on device");
    const count = Math.min(bytes.length, this.mostPerCall, this.room, this.bytesLeft);
    file.append(bytes.subarray(0, count));
    this.room -= count;
    this.bytesLeft -= count;
    return count;
  }

  private enter(call: Call, onFailure?: () => void): void {
    if (this.isDead || this.callsLeft-- === 0) this.die();
    this.calls.push(call);
    this.failIfPlanned(call.name, onFailure);
  }

  private failIfPlanned(name: DiskCall | UncountedCall, onFailure?: () => void): void {
    const plan = this.failing.get(name);
    if (plan === undefined || --plan.left !== 0) return;
    onFailure?.();
    throw systemError(plan.code, `i/o error, ${name}`);
  }

  private die(): never {
    this.isDead = true;
    throw systemError("ECRASH", "the machine has stopped");
  }

  private existing(path: string): SimulatedFile {
    const file = this.peek(path);
    if (file === undefined) throw systemError("ENOENT", `there is no ${path}`);
    return file;
  }
}

function within(directory: string, names: Map<string, SimulatedFile>): [string, SimulatedFile][] {
  return [...names].filter(([path]) => dirname(path) === normalize(directory));
}
