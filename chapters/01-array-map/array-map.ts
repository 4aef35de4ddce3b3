import { Table } from "./table.ts";

export interface Pair<K, V> {
  readonly key: K;
  value: V;
}

/** The simplest table that works: a list of pairs, searched one by one. */
export class ArrayMap<K = string, V = unknown> extends Table<K, V> {
  /** One pair for each key, in any order, with no gaps. The tests read and draw this array. */
  pairs: Pair<K, V>[] = [];

  get size(): number {
    return this.pairs.length;
  }

  /**
   * Task 1.1. The position in `pairs` of the pair whose key is `key`, or -1 if there is none.
   * Keys are compared with `===`.
   */
  indexOf(key: K): number {
    throw new Error("TODO 1.1");
  }

  /** Task 1.2. The value stored under `key`, or `undefined` if there is none. */
  get(key: K): V | undefined {
    throw new Error("TODO 1.2");
  }

  /** Task 1.2. Whether `key` is stored, whatever its value. */
  has(key: K): boolean {
    throw new Error("TODO 1.2");
  }

  /**
   * Task 1.3. Stores `value` under `key`, and returns `this`.
   * A key that is already there gets the new value and still has one pair.
   */
  set(key: K, value: V): this {
    throw new Error("TODO 1.3");
  }

  /**
   * Task 1.4. Removes `key` and says whether it was there.
   * Every other pair stays, and no gap is left.
   */
  delete(key: K): boolean {
    throw new Error("TODO 1.4");
  }

  /** Task 1.5. Yields `[key, value]` once for each key, in any order, and changes nothing. */
  *entries(): IterableIterator<[K, V]> {
    throw new Error("TODO 1.5");
  }
}
