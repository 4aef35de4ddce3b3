import { Table } from "../01-array-map/table.ts";
import { measureChains } from "../02-chaining/chained-map.ts";
import type { Hash } from "../02-chaining/hash.ts";
import { keyedHash } from "../03-hash-functions/siphash.ts";
import type { HashNode } from "./intrusive-table.ts";
import { type ProgressiveOptions, ProgressiveTable } from "./progressive-table.ts";
import type { ScanTable, ScanTableInfo } from "./scan-table.ts";

/** An entry is in one table only, so it can be its own node: one object for each key. */
export interface Entry<K, V> extends HashNode<Entry<K, V>> {
  readonly key: K;
  value: V;
}

export interface DictOptions<K> extends ProgressiveOptions {
  hash?: Hash<K>;
}

/** Keys and values on top of a progressive table. No operation has to wait for a whole resize. */
export class Dict<K = string, V = unknown> extends Table<K, V> implements ScanTable<K, V> {
  readonly table: ProgressiveTable<Entry<K, V>>;
  readonly hash: Hash<K>;

  constructor({ hash = keyedHash(), ...options }: DictOptions<K> = {}) {
    super();
    this.table = new ProgressiveTable(options);
    this.hash = hash;
  }

  get size(): number {
    return this.table.size;
  }

  get(key: K): V | undefined {
    return this.find(key, this.hash(key))?.value;
  }

  has(key: K): boolean {
    return this.find(key, this.hash(key)) !== null;
  }

  set(key: K, value: V): this {
    const hash = this.hash(key);
    const entry = this.find(key, hash);
    if (entry === null) this.table.insert({ hash, next: null, key, value });
    else entry.value = value;
    return this;
  }

  delete(key: K): boolean {
    return this.table.remove(this.hash(key), (entry) => entry.key === key) !== null;
  }

  *entries(): IterableIterator<[K, V]> {
    for (const entry of this.table.nodes()) yield [entry.key, entry.value];
  }

  scan(cursor: number, visit: (key: K, value: V) => void): number {
    return this.table.scan(cursor, (entry) => visit(entry.key, entry.value));
  }

  rehashFor(budgetMs: number): boolean {
    return this.table.rehashFor(budgetMs);
  }

  /** During a rehash, `buckets` and `loadFactor` describe the table that the keys are going to. */
  info(): ScanTableInfo {
    const { current, old, resizes, size } = this.table;
    const longest = this.table.tables().map((table) => measureChains(table.buckets).longestChain);
    return {
      keys: size,
      buckets: current.buckets.length,
      loadFactor: size / current.buckets.length,
      longestChain: Math.max(...longest),
      resizes,
      rehashing: old !== null,
    };
  }

  private find(key: K, hash: number): Entry<K, V> | null {
    return this.table.find(hash, (entry) => entry.key === key);
  }
}
