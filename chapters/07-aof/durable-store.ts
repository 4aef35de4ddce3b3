import { deadlineAfter, deadlineForSet } from "../06-expiry/deadline.ts";
import { Keyspace, type KeyspaceInfo } from "../06-expiry/keyspace.ts";
import type { KeyspaceOptions, SampleOptions, SetOptions } from "../06-expiry/options.ts";
import type { LogRecord } from "./fields.ts";
import type { Log } from "./log.ts";
import { type LogOptions, openLog } from "./open-log.ts";
import type { Cut } from "./recovery.ts";

export interface StoreOptions extends LogOptions, Omit<KeyspaceOptions, "onExpire"> {
  /** Fills the keyspace, under the log's lock, before the log is replayed on top of it. */
  preload?: (keyspace: Keyspace) => void;
}

export interface TickOptions {
  /** How to look for dead keys, or `false` not to. */
  expiry?: SampleOptions | false;
  /** How long each table may spend on a rehash. */
  rehashMs?: number;
}

export interface StoreInfo extends KeyspaceInfo {
  logBytes: number;
  unsyncedBytes: number;
  logFailed: boolean;
}

/** Task 7.6. Makes `keyspace` say what `record` says, whatever the time is. Nothing expires here. */
export function applyRecord(keyspace: Keyspace, record: LogRecord): void {
  throw new Error("TODO 7.6");
}

/** A keyspace that outlives its process. Each change goes to a log first, and to memory second. */
export class DurableStore {
  /** Read it freely. A change that does not go through `commit` is not logged. */
  readonly keyspace: Keyspace;
  readonly log: Log;
  /** What had to be cut off the log when it was opened, if anything. */
  readonly cut: Cut | null;

  /** Opens the log at `path`, or begins one, and replays it. */
  static open(path: string, options: StoreOptions = {}): DurableStore {
    return new DurableStore(path, options);
  }

  protected constructor(path: string, options: StoreOptions) {
    const { clock, random, tables, preload } = options;
    const onExpire = (key: string): void => this.logExpiry(key);
    const keyspace = new Keyspace({ clock, random, tables, onExpire });
    this.keyspace = keyspace;
    const { log, cut } = openLog(path, options, {
      begin: () => preload?.(keyspace),
      apply: (record) => applyRecord(keyspace, record),
    });
    this.log = log;
    this.cut = cut;
  }

  /** Task 7.6. Makes one change, whole or not at all. If it throws, memory is as it was. */
  commit(records: readonly LogRecord[]): void {
    throw new Error("TODO 7.6");
  }

  /** Task 7.6. Like `Keyspace.set`, as one "set" record. A dead key expires first. */
  set(key: string, value: string, options: SetOptions = {}): this {
    throw new Error("TODO 7.6");
  }

  /** Task 7.6. Like `Keyspace.pexpire`, as one "deadline" or "delete" record, or none. */
  pexpire(key: string, ms: number): boolean {
    throw new Error("TODO 7.6");
  }

  /**
   * Task 7.6. The keyspace has just removed a dead key. Logs a delete for it, with no sync. It
   * never throws: if the log will not take the record, the key goes into `log.owedDeletes`.
   */
  logExpiry(key: string): void {
    throw new Error("TODO 7.6");
  }

  expire(key: string, seconds: number): boolean {
    return this.pexpire(key, seconds * 1000);
  }

  delete(key: string): boolean {
    if (!this.has(key)) return false;
    this.commit([{ op: "delete", key }]);
    return true;
  }

  persist(key: string): boolean {
    if (this.deadline(key) === null) return false;
    this.commit([{ op: "deadline", key, deadline: null }]);
    return true;
  }

  clear(): void {
    this.commit([{ op: "clear" }]);
  }

  get size(): number {
    return this.keyspace.size;
  }

  get(key: string): string | undefined {
    return this.keyspace.get(key);
  }

  has(key: string): boolean {
    return this.keyspace.has(key);
  }

  /** When a live key dies, or `null` if it never does or is missing. */
  deadline(key: string): number | null {
    this.keyspace.expireIfDead(key);
    return this.keyspace.deadlines.get(key) ?? null;
  }

  ttl(key: string): number {
    return this.keyspace.ttl(key);
  }

  pttl(key: string): number {
    return this.keyspace.pttl(key);
  }

  entries(): IterableIterator<[string, string]> {
    return this.keyspace.entries();
  }

  keys(): IterableIterator<string> {
    return this.keyspace.keys();
  }

  [Symbol.iterator](): IterableIterator<[string, string]> {
    return this.entries();
  }

  scan(cursor: number, visit: (key: string, value: string) => void): number {
    return this.keyspace.scan(cursor, visit);
  }

  info(): StoreInfo {
    const { size, syncedSize, failure } = this.log;
    const log = { logBytes: size, unsyncedBytes: size - syncedSize, logFailed: failure !== null };
    return { ...this.keyspace.info(), ...log };
  }

  /** Makes every change so far safe from a power cut, under any policy. */
  sync(): void {
    this.log.sync();
  }

  /** The housework, to be called several times a second. The sync is last, since it may throw. */
  tick({ expiry = {}, rehashMs = 1 }: TickOptions = {}): void {
    if (expiry !== false) this.keyspace.sample(expiry);
    this.keyspace.values.rehashFor(rehashMs);
    this.keyspace.deadlines.rehashFor(rehashMs);
    this.log.tick();
  }

  /** Syncs, and lets go of the log. After that, a write throws. */
  close(): void {
    this.log.close();
  }
}
