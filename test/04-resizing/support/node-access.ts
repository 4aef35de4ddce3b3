// What the steps of a case call to reach into a table from outside.
import { type HashedNode, maskedIndex, type ResizingMap } from "#work/04-resizing/resizing-map.ts";
import { nodesOf } from "../../02-chaining/support/chain-rules.ts";

type AnyMap = ResizingMap<unknown>;

/** Puts a node at the head of the key's chain by hand. It never resizes. */
export function plant(map: AnyMap, key: unknown, value: unknown): void {
  const hash = map.hash(key);
  const index = maskedIndex(hash, map.buckets.length);
  map.buckets[index] = { key, value, hash, next: map.buckets[index] };
  map.count++;
}

/** The keys of the nodes whose `key` field `work` reads. */
export function keysRead(map: AnyMap, work: () => void): unknown[] {
  const read = new Set<unknown>();
  const nodes = nodesOf(map).map((node) => ({ node, key: node.key }));
  for (const { node, key } of nodes) {
    Object.defineProperty(node, "key", {
      get() {
        read.add(key);
        return key;
      },
    });
  }
  try {
    work();
  } finally {
    for (const { node, key } of nodes) {
      Object.defineProperty(node, "key", { value: key, writable: true });
    }
  }
  return [...read];
}

/** How many keys are held by a different node after `work` than before it. */
export function nodesCopied(map: AnyMap, work: () => void): number {
  const before = new Map(nodesOf(map).map((node) => [node.key, node]));
  work();
  return nodesOf(map).filter((node) => (before.get(node.key) ?? node) !== node).length;
}

/** Counts moves. A node has moved in an operation if its `next` was written, however often. */
export class MoveCounter {
  private readonly moved = new Set<object>();

  watch(node: HashedNode<unknown, unknown>): void {
    let { next } = node;
    Object.defineProperty(node, "next", {
      get: () => next,
      set: (link) => {
        this.moved.add(node);
        next = link;
      },
    });
  }

  /** How many nodes have moved since the last call. */
  take(): number {
    const { size } = this.moved;
    this.moved.clear();
    return size;
  }
}
