import { Table } from "../01-array-map/table.ts";
import { measureChains, type TableInfo } from "../02-chaining/chained-map.ts";
import type { Hash } from "../02-chaining/hash.ts";
import { keyedHash } from "../03-hash-functions/siphash.ts";

export interface HashedNode<K, V> {
  readonly key: K;
  value: V;
  /** The key's whole hash, worked out once and kept. */
  readonly hash: number;
  next: HashedNode<K, V> | null;
}

export interface ResizingInfo extends TableInfo {
  /** How many times the table has grown or shrunk. */
  resizes: number;
}

/** A table starts with this many buckets and never has fewer. */
export const MIN_BUCKETS = 4;
/** Above this load factor, the table doubles. */
export const MAX_LOAD = 0.75;
/** Below this load factor, the table halves. */
export const MIN_LOAD = 0.125;

/**
 * Task 4.1. The bucket for `hash`: as many of its low bits as `bucketCount` calls for.
 * `bucketCount` is a power of two. The hash is any whole number, also a negative one.
 */
export function maskedIndex(hash: number, bucketCount: number): number {
  throw new Error("TODO 4.1");
}

/** A chained table that keeps its chains short by changing its number of buckets. */
export class ResizingMap<K = string, V = unknown> extends Table<K, V> {
  /** The first node of each chain. The length is always a power of two. */
  buckets: (HashedNode<K, V> | null)[] = new Array(MIN_BUCKETS).fill(null);
  readonly hash: Hash<K>;
  /** The number of nodes in all the chains. */
  count = 0;
  /** How many times `resize` has run. */
  resizes = 0;

  constructor({ hash = keyedHash() }: { hash?: Hash<K> } = {}) {
    super();
    this.hash = hash;
  }

  get size(): number {
    return this.count;
  }

  get(key: K): V | undefined {
    return this.find(key, this.hash(key))?.value;
  }

  has(key: K): boolean {
    return this.find(key, this.hash(key)) !== null;
  }

  /** The table must not change during a loop: a resize would relink the nodes under it. */
  *entries(): IterableIterator<[K, V]> {
    for (const head of this.buckets) {
      for (let node = head; node !== null; node = node.next) yield [node.key, node.value];
    }
  }

  info(): ResizingInfo {
    return { ...measureChains(this.buckets), resizes: this.resizes };
  }

  /**
   * Task 4.2. The node that holds `key`, or `null`. The caller has worked out `hash` already.
   * It looks at one chain, and reads a node's key only if the node has the same hash.
   */
  find(key: K, hash: number): HashedNode<K, V> | null {
    throw new Error("TODO 4.2");
  }

  /**
   * Task 4.3. Gives the table `bucketCount` buckets, a power of two, and counts one more resize.
   * The nodes it has are relinked: none is copied, and no key is hashed again.
   */
  resize(bucketCount: number): void {
    throw new Error("TODO 4.3");
  }

  /**
   * Task 4.4. Stores `value` under `key`, and returns `this`.
   * It hashes the key once, and searches as `find` does.
   * If a new key takes the load factor above `MAX_LOAD`, the table doubles.
   */
  set(key: K, value: V): this {
    throw new Error("TODO 4.4");
  }

  /**
   * Task 4.5. Removes `key` and says whether it was there.
   * It hashes the key once, and searches as `find` does.
   * If that takes the load factor below `MIN_LOAD`, the table halves.
   * A table that is down to `MIN_BUCKETS` does not resize.
   */
  delete(key: K): boolean {
    throw new Error("TODO 4.5");
  }
}
