import { Table } from "../01-array-map/table.ts";
import { type Hash, sumOfCodes } from "./hash.ts";

export interface ChainNode<K, V> {
  readonly key: K;
  value: V;
  /** The next node in the same bucket, or `null` at the end of the chain. */
  next: ChainNode<K, V> | null;
}

export interface ChainedMapOptions<K> {
  /** How many buckets there are, now and always. */
  buckets?: number;
  hash?: Hash<K>;
}

export interface TableInfo {
  keys: number;
  buckets: number;
  /** Keys per bucket: the length of the average chain. */
  loadFactor: number;
  /** The number of nodes in the longest chain. */
  longestChain: number;
}

const DEFAULT_BUCKETS = 16;

/**
 * Task 2.1. The bucket for `hash`: a whole number from 0 to `bucketCount - 1`.
 * For a hash from 0 to 2^31 - 1, that is the remainder of dividing it by `bucketCount`.
 * Negative and huge hashes must land in range too, and must still spread over all the buckets.
 */
export function bucketIndex(hash: number, bucketCount: number): number {
  // `%` keeps the sign of its left side, so a negative hash gives a negative remainder.
  const remainder = hash % bucketCount;
  return remainder < 0 ? remainder + bucketCount : remainder;
}

/** A hash table with a fixed number of buckets. Keys that share a bucket form a linked list. */
export class ChainedMap<K = string, V = unknown> extends Table<K, V> {
  /** The first node of each chain, or `null` for an empty bucket. */
  readonly buckets: (ChainNode<K, V> | null)[];
  readonly hash: Hash<K>;
  /** The number of nodes in all the chains. Keeping it true is your job. */
  count = 0;

  constructor({ buckets = DEFAULT_BUCKETS, hash = sumOfCodes }: ChainedMapOptions<K> = {}) {
    super();
    if (!Number.isInteger(buckets) || buckets < 1) {
      throw new RangeError(`buckets must be a whole number of at least 1, not ${buckets}`);
    }
    this.buckets = new Array(buckets).fill(null);
    this.hash = hash;
  }

  get size(): number {
    return this.count;
  }

  get(key: K): V | undefined {
    return this.find(key)?.value;
  }

  has(key: K): boolean {
    return this.find(key) !== null;
  }

  /** The index of the one bucket that `key` may be in. */
  bucketOf(key: K): number {
    return bucketIndex(this.hash(key), this.buckets.length);
  }

  /** Task 2.2. The node that holds `key`, or `null`. It reads one chain and changes nothing. */
  find(key: K): ChainNode<K, V> | null {
    for (let node = this.buckets[this.bucketOf(key)]; node !== null; node = node.next) {
      if (node.key === key) return node;
    }
    return null;
  }

  /**
   * Task 2.3. Stores `value` under `key`, and returns `this`. It looks at one chain only.
   * A key that is already there gets the new value and still has one node.
   */
  set(key: K, value: V): this {
    const node = this.find(key);
    if (node !== null) {
      node.value = value;
      return this;
    }
    const index = this.bucketOf(key);
    this.buckets[index] = { key, value, next: this.buckets[index] };
    this.count++;
    return this;
  }

  /**
   * Task 2.4. Removes `key` and says whether it was there. It looks at one chain only.
   * The rest of that chain must stay reachable.
   */
  delete(key: K): boolean {
    const index = this.bucketOf(key);
    let previous: ChainNode<K, V> | null = null;
    for (let node = this.buckets[index]; node !== null; node = node.next) {
      if (node.key === key) {
        // Whatever pointed at this node must now point past it. For the head, that is the bucket.
        if (previous === null) this.buckets[index] = node.next;
        else previous.next = node.next;
        this.count--;
        return true;
      }
      previous = node;
    }
    return false;
  }

  /** Task 2.5. Yields `[key, value]` once for each key, in any order, and changes nothing. */
  *entries(): IterableIterator<[K, V]> {
    for (const head of this.buckets) {
      for (let node = head; node !== null; node = node.next) yield [node.key, node.value];
    }
  }

  info(): TableInfo {
    return measureChains(this.buckets);
  }
}

/** Any node that can be part of a chain. */
export interface Linked {
  next: Linked | null;
}

/** Task 2.6. Walks every chain and reports on the table. It changes nothing. */
export function measureChains(buckets: readonly (Linked | null)[]): TableInfo {
  let keys = 0;
  let longestChain = 0;
  for (const head of buckets) {
    let length = 0;
    for (let node = head; node !== null; node = node.next) length++;
    keys += length;
    longestChain = Math.max(longestChain, length);
  }
  return { keys, buckets: buckets.length, loadFactor: keys / buckets.length, longestChain };
}
