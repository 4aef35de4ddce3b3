// The invariants and the picture of an array of chains, for any table that is built on one.
import type { ChainNode } from "#work/02-chaining/chained-map.ts";
import { bucketsView, walkChain } from "../../harness/chains.ts";
import { invariant } from "../../harness/failure.ts";
import { brief } from "../../harness/literal.ts";
import { type BucketsView, entryItem } from "../../harness/views.ts";

export type AnyNode = ChainNode<unknown, unknown>;

/** The given fields that every chained table has. */
export interface Chained<N extends AnyNode = AnyNode> {
  buckets: (N | null)[];
  count: number;
  hash(key: unknown): number;
}

type Link<N> = AnyNode & { next: N | null };

const CHAINS_END = invariant("Every chain ends in null");
const RIGHT_BUCKET = invariant("Every key is in the bucket that its hash picks");
const ONE_NODE_PER_KEY = invariant("One node per key");

/** Every node that can be reached, bucket by bucket, even if the table is broken. */
export function nodesOf<N extends Link<N>>({ buckets }: Chained<N>): N[] {
  return buckets.flatMap((head) => walkChain(head).nodes);
}

/**
 * Every node of the table. It throws if a chain is broken. `homeOf` gives a key's bucket.
 * `count` is left to the model, which can tell a lost node from a wrong count.
 */
export function checkedNodes<N extends Link<N>>(
  { buckets }: Chained<N>,
  homeOf: (key: unknown) => number,
): N[] {
  const found = new Map<unknown, N>();
  for (let index = 0; index < buckets.length; index++) {
    if (buckets[index] === null) continue;
    const { nodes, fault } = walkChain(buckets[index]);
    if (fault !== undefined) CHAINS_END.broken(`in bucket ${index}: ${fault}`);
    for (const node of nodes) {
      const { key } = node;
      const home = homeOf(key);
      if (home !== index) {
        RIGHT_BUCKET.broken(`expected ${brief(key)} in bucket ${home}, got bucket ${index}`);
      }
      if (found.has(key)) ONE_NODE_PER_KEY.broken(`expected one ${brief(key)}, got two`);
      found.set(key, node);
    }
  }
  return [...found.values()];
}

/** Draws the chains, and marks each node that breaks a rule. `faultOf` adds a table's own rules. */
export function chainsView<N extends Link<N>>(
  { buckets, count }: Chained<N>,
  homeOf: (key: unknown) => number,
  faultOf: (node: N) => string | undefined = () => undefined,
): BucketsView {
  const keys = new Set<unknown>();
  const title = `${buckets.length} bucket${buckets.length === 1 ? "" : "s"}, count ${brief(count)}`;
  const view = bucketsView(title, buckets, (node, bucket) => {
    const home = homeOf(node.key);
    let fault = keys.has(node.key) ? "again" : faultOf(node);
    if (home !== bucket) fault = `belongs in [${home}]`;
    keys.add(node.key);
    return { ...entryItem(node), fault };
  });
  // An array accepts a write at a negative index, and keeps it as a property that no loop visits.
  const strays = Object.keys(buckets).filter((name) => !/^\d+$/.test(name));
  return { ...view, markers: strays.map((name) => ({ index: Number(name), text: "written to" })) };
}
