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
    for (let index = 0; index < this.pairs.length; index++) {
      if (this.pairs[index].key === key) return index;
    }
    return -1;
  }

  /** Task 1.2. The value stored under `key`, or `undefined` if there is none. */
  get(key: K): V | undefined {
    const index = this.indexOf(key);
    return index === -1 ? undefined : this.pairs[index].value;
  }

  /** Task 1.2. Whether `key` is stored, whatever its value. */
  has(key: K): boolean {
    // Asking `get` would not do: `undefined` is a value that a key can have.
    return this.indexOf(key) !== -1;
  }

  /**
   * Task 1.3. Stores `value` under `key`, and returns `this`.
   * A key that is already there gets the new value and still has one pair.
   */
  set(key: K, value: V): this {
    const index = this.indexOf(key);
    if (index === -1) this.pairs.push({ key, value });
    else this.pairs[index].value = value;
    return this;
  }

  /**
   * Task 1.4. Removes `key` and says whether it was there.
   * Every other pair stays, and no gap is left.
   */
  delete(key: K): boolean {
    const index = this.indexOf(key);
    if (index === -1) return false;
    // Order is not promised, so the last pair can fill the gap and no other has to move.
    this.pairs[index] = this.pairs[this.pairs.length - 1];
    this.pairs.pop();
    return true;
  }

  /** Task 1.5. Yields `[key, value]` once for each key, in any order, and changes nothing. */
  *entries(): IterableIterator<[K, V]> {
    for (const pair of this.pairs) yield [pair.key, pair.value];
  }
}
