import { type Clock, systemClock } from "../05-progressive-rehash/clock.ts";
import type { ScanTable, ScanTableInfo } from "../05-progressive-rehash/scan-table.ts";
import { deadlineAfter, deadlineForSet } from "./deadline.ts";
import {
  dictTables,
  type KeyspaceOptions,
  type SampleOptions,
  type SetOptions,
  type TableFactory,
} from "./options.ts";

export interface KeyspaceInfo extends ScanTableInfo {
  keysWithTtl: number;
  expiredKeys: number;
}

/** What `ttl` and `pttl` answer for a key that is missing, and for one that has no deadline. */
export const TTL_MISSING = -2;
export const TTL_NONE = -1;
/** How many keys one `sweep` checks. */
export const SWEEP_CHECKS = 10;
/** Active expiry takes at most this many scan steps for each key that it wants to check. */
export const STEPS_PER_CHECK = 10;

/** Keys and values, where a key may have a deadline. From that moment on, the key is dead. */
export class Keyspace {
  /** Every key that is held. A dead key stays here until something notices it. */
  values: ScanTable<string, string>;
  /** The deadline, by `clock.now()`, of each key in `values` that has one. */
  deadlines: ScanTable<string, number>;
  /** The scan cursor in `deadlines` at which the next `sweep` begins. */
  cursor = 0;
  /** How many keys have been removed because they were dead. */
  expiredKeys = 0;
  readonly clock: Clock;
  readonly random: () => number;
  readonly onExpire: (key: string) => void;
  private readonly tables: TableFactory;

  constructor(options: KeyspaceOptions = {}) {
    this.clock = options.clock ?? systemClock;
    this.random = options.random ?? Math.random;
    this.onExpire = options.onExpire ?? (() => {});
    this.tables = options.tables ?? dictTables(this.clock);
    this.values = this.tables.values();
    this.deadlines = this.tables.deadlines();
  }

  /** How many keys are held. It takes no time, so it counts dead keys that nothing has noticed. */
  get size(): number {
    return this.values.size;
  }

  /**
   * Task 6.1. Gives a key that is held this deadline, or none for `null`. Any other key is left
   * alone. Like `put` and `drop`, it only keeps the two tables in step, and never expires a key.
   */
  putDeadline(key: string, deadline: number | null): void {
    throw new Error("TODO 6.1");
  }

  /** Task 6.1. Holds `value` under `key` with this deadline, or none, whatever was there before. */
  put(key: string, value: string, deadline: number | null): void {
    throw new Error("TODO 6.1");
  }

  /** Task 6.1. Forgets `key` and its deadline, and says whether it was held, live or dead. */
  drop(key: string): boolean {
    throw new Error("TODO 6.1");
  }

  /**
   * Task 6.2. If `key` is dead, drops it, counts it in `expiredKeys`, calls `onExpire` and returns
   * true. Otherwise it changes nothing and returns false.
   */
  expireIfDead(key: string): boolean {
    throw new Error("TODO 6.2");
  }

  /** Task 6.2. The value of a live key, or `undefined`. A dead key expires here. */
  get(key: string): string | undefined {
    throw new Error("TODO 6.2");
  }

  /** Task 6.2. Removes a live key and says whether there was one. A dead key expires here. */
  delete(key: string): boolean {
    throw new Error("TODO 6.2");
  }

  has(key: string): boolean {
    return this.get(key) !== undefined;
  }

  /** Stores `value` under `key`. The key's deadline is the one given here, or none. */
  set(key: string, value: string, options: SetOptions = {}): this {
    const deadline = deadlineForSet(this.clock.now(), options);
    this.expireIfDead(key);
    this.put(key, value, deadline);
    return this;
  }

  /** Makes a live key die in `seconds`, and says whether there was one. */
  expire(key: string, seconds: number): boolean {
    return this.pexpire(key, seconds * 1000);
  }

  /**
   * Task 6.3. Makes a live key die in `ms` milliseconds, and says whether there was one. With zero
   * or less, it deletes the key. `deadlineAfter` works out the deadline, and throws for a bad `ms`.
   */
  pexpire(key: string, ms: number): boolean {
    throw new Error("TODO 6.3");
  }

  /** Task 6.3. Takes the deadline off a live key, and says whether it had one. */
  persist(key: string): boolean {
    throw new Error("TODO 6.3");
  }

  /** Task 6.4. The milliseconds that a live key has left, or `TTL_NONE`, or `TTL_MISSING`. */
  pttl(key: string): number {
    throw new Error("TODO 6.4");
  }

  /** Task 6.4. Like `pttl`, in seconds, rounded to the nearest. Half a second rounds up. */
  ttl(key: string): number {
    throw new Error("TODO 6.4");
  }

  /** Task 6.5. Yields `[key, value]` once for each live key. Each dead key it meets expires. */
  *entries(): IterableIterator<[string, string]> {
    throw new Error("TODO 6.5");
  }

  /**
   * Task 6.5. One scan step over `values`: it visits the live keys of that step, expires the dead
   * ones, and returns the next cursor. Unlike a table's `visit`, this one may use the keyspace, so
   * a key may be gone or changed when its turn comes.
   */
  scan(cursor: number, visit: (key: string, value: string) => void): number {
    throw new Error("TODO 6.5");
  }

  /**
   * Task 6.6. Scans `deadlines` on from `cursor`, expires the dead keys it meets, and returns how
   * many those were. It stops once it has met `SWEEP_CHECKS` keys, or taken `STEPS_PER_CHECK` times
   * that many steps, or reached the end of the table. The next call goes on from there.
   */
  sweep(): number {
    throw new Error("TODO 6.6");
  }

  /**
   * Task 6.7. Expires dead keys in rounds, and returns how many. A round checks the keys that
   * `randomKeys` gives it. It always runs one, and `SampleOptions` says when another follows.
   */
  sample({ keysPerRound = 20, repeatPercent = 25, budgetMs = 25 }: SampleOptions = {}): number {
    throw new Error("TODO 6.7");
  }

  /** Up to `count` different keys that have a deadline, from random places in the table. */
  randomKeys(count: number): string[] {
    const wanted = Math.min(count, this.deadlines.size);
    const keys = new Set<string>();
    // Any number is a valid cursor, and an odd stride reaches every bucket before it repeats one.
    // Plain scan order would leave clean patches, and a round that fell in one would be misled.
    let cursor = Math.floor(this.random() * 2 ** 32);
    const stride = Math.floor(this.random() * 2 ** 32) | 1;
    for (let steps = 0; steps < count * STEPS_PER_CHECK && keys.size < wanted; steps++) {
      this.deadlines.scan(cursor, (key) => keys.add(key));
      cursor = (cursor + stride) >>> 0;
    }
    return [...keys].slice(0, wanted);
  }

  *keys(): IterableIterator<string> {
    for (const [key] of this.entries()) yield key;
  }

  [Symbol.iterator](): IterableIterator<[string, string]> {
    return this.entries();
  }

  /**
   * Forgets every key. The sweep's cursor can stay: it is valid in any table. A loop that is under
   * way goes on over the table that it began on.
   */
  clear(): void {
    this.values = this.tables.values();
    this.deadlines = this.tables.deadlines();
  }

  info(): KeyspaceInfo {
    const { deadlines, expiredKeys } = this;
    return { ...this.values.info(), keysWithTtl: deadlines.size, expiredKeys };
  }
}
