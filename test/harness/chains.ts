import { brief } from "./literal.ts";
import { type BucketsView, entryItem, type Item } from "./views.ts";

export interface WalkedChain<N> {
  nodes: N[];
  /** Set if the chain does not end in `null`. */
  fault?: string;
}

/** No test builds a chain this long, so only a loop that allocates can. */
const LONGEST_WALK = 100_000;
/** Up to this length, looking back along the chain is cheaper than keeping a set. */
const SHORT_CHAIN = 16;

/** Follows `next` from `head`, and stops safely at a cycle or at a link that is not a node. */
export function walkChain<N extends { next: N | null }>(head: N | null): WalkedChain<N> {
  const nodes: N[] = [];
  let seen: Set<N> | undefined;
  for (let node = head; node !== null; node = node.next) {
    if (typeof node !== "object")
      return { nodes, fault: `${brief(node, 20)} is not a node or null` };
    if (seen?.has(node) ?? nodes.includes(node)) {
      return { nodes, fault: `loops back to node ${nodes.indexOf(node) + 1}` };
    }
    if (nodes.length === LONGEST_WALK) return { nodes, fault: "goes on and on" };
    nodes.push(node);
    if (nodes.length === SHORT_CHAIN) seen = new Set(nodes);
    seen?.add(node);
  }
  return { nodes };
}

/** A view of an array of chains. By default a node is shown by its `key` and `value`. */
export function bucketsView<N extends { next: N | null }>(
  title: string,
  buckets: readonly (N | null)[],
  itemOf: (node: N, bucket: number) => Item = (node) => entryItem(node as never),
): BucketsView {
  const chains = Array.from(buckets, (head, bucket) => {
    const { nodes, fault } = walkChain(head);
    return { items: nodes.map((node) => itemOf(node, bucket)), fault };
  });
  return { kind: "buckets", title, chains };
}
