import type { Table } from "../01-array-map/table.ts";
import type { ResizingInfo } from "../04-resizing/resizing-map.ts";

export interface ScanTableInfo extends ResizingInfo {
  rehashing: boolean;
}

/**
 * A table that a server can live on: whatever takes long can be done a slice at a time.
 * A loop over it may change it. `Dict` is one, and later chapters ask for no more than this.
 */
export interface ScanTable<K, V> extends Table<K, V> {
  /**
   * Visits a few entries and returns the cursor for the next call. Begin at 0, and stop when 0
   * comes back. A key that is there throughout is visited at least once. Any whole number from 0
   * to 2^32 - 1 is a valid cursor. `visit` must not use the table: even `get` may move nodes.
   */
  scan(cursor: number, visit: (key: K, value: V) => void): number;

  /** Rehashes for about `budgetMs` at most, and says whether there is more to do. */
  rehashFor(budgetMs: number): boolean;

  /** Statistics. This walks the whole table. */
  info(): ScanTableInfo;
}
