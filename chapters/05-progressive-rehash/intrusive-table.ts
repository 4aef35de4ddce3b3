import { maskedIndex } from "../04-resizing/resizing-map.ts";

/** All that the table needs of a node. The caller makes the node, and may put anything else in it. */
export interface HashNode<N> {
  readonly hash: number;
  next: N | null;
}

/**
 * A place that points at a node. A number means that bucket, which points at the head of its
 * chain. A node means that node's `next`.
 */
export type Link<N> = number | N;

/** Says whether a node is the one that is wanted. */
export type Matcher<N> = (node: N) => boolean;

/** A fixed number of chains, of nodes that the caller owns. It never makes or copies a node. */
export class IntrusiveTable<N extends HashNode<N>> {
  /** The first node of each chain. The length is a power of two. */
  readonly buckets: (N | null)[];
  /** The number of nodes in all the chains. */
  count = 0;

  constructor(bucketCount: number) {
    if (bucketCount < 1 || 2 ** Math.round(Math.log2(bucketCount)) !== bucketCount) {
      throw new RangeError(`The number of buckets must be a power of two, not ${bucketCount}`);
    }
    this.buckets = new Array(bucketCount).fill(null);
  }

  /** The index of the one bucket that a node with this hash may be in. */
  bucketOf(hash: number): number {
    return maskedIndex(hash, this.buckets.length);
  }

  /** What `link` points at. */
  follow(link: Link<N>): N | null {
    return typeof link === "number" ? this.buckets[link] : link.next;
  }

  /** Makes `link` point at `node`. */
  redirect(link: Link<N>, node: N | null): void {
    if (typeof link === "number") this.buckets[link] = node;
    else link.next = node;
  }

  /**
   * Task 5.1. Links `node` into the chain for its hash, whatever its `next` held before.
   * The caller knows that it is not in the table yet.
   */
  insert(node: N): void {
    throw new Error("TODO 5.1");
  }

  /**
   * Task 5.1. The link that points at a node which has this hash and matches, or `null`.
   * It looks at one chain, and asks `matches` only about nodes that have this hash.
   */
  lookup(hash: number, matches: Matcher<N>): Link<N> | null {
    throw new Error("TODO 5.1");
  }

  /** Task 5.1. Takes out the node that `link` points at, and returns it. There always is one. */
  detach(link: Link<N>): N {
    throw new Error("TODO 5.1");
  }
}
