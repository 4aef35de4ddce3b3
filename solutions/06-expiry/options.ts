import type { Clock } from "../05-progressive-rehash/clock.ts";
import { Dict } from "../05-progressive-rehash/dict.ts";
import type { ScanTable } from "../05-progressive-rehash/scan-table.ts";

/** Makes a keyspace's two tables, empty. The keyspace does not care what kind they are. */
export interface TableFactory {
  values(): ScanTable<string, string>;
  deadlines(): ScanTable<string, number>;
}

export function dictTables(clock: Clock): TableFactory {
  return { values: () => new Dict({ clock }), deadlines: () => new Dict({ clock }) };
}

export interface KeyspaceOptions {
  clock?: Clock;
  /** Gives a number from 0 up to but not including 1, as `Math.random` does. */
  random?: () => number;
  tables?: TableFactory;
  /** Called once for each key that is removed because it was dead, just after it has gone. */
  onExpire?: (key: string) => void;
}

export interface SetOptions {
  /** The key dies this many milliseconds from now. More than zero. */
  ttlMs?: number;
}

export interface SampleOptions {
  /** How many keys one round checks. */
  keysPerRound?: number;
  /** Another round follows if at least this share of a round's keys were dead. */
  repeatPercent?: number;
  /** No round but the first begins once this much time has passed. */
  budgetMs?: number;
}
