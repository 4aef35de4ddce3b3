import fc from "fast-check";
import type { Dict } from "#work/05-progressive-rehash/dict.ts";
import type { HashNode, IntrusiveTable } from "#work/05-progressive-rehash/intrusive-table.ts";
import type { ProgressiveTable } from "#work/05-progressive-rehash/progressive-table.ts";
import { bucketsView, walkChain } from "../../harness/chains.ts";
import { invariant } from "../../harness/failure.ts";
import { oneOf } from "../../harness/keys.ts";
import { brief } from "../../harness/literal.ts";
import { raw } from "../../harness/steps.ts";
import { type BucketsView, entryItem, type Item, keyText } from "../../harness/views.ts";
import type { ScanRig } from "./scan-rig.ts";

const CHAINS_END = invariant("Every chain ends");
const RIGHT_BUCKET = invariant("Each node is in the bucket for its hash");
const ONE_NODE_PER_KEY = invariant("One node per key");
const TRUE_COUNT = invariant("Each count is true");
const NOTHING_BEHIND = invariant("Nothing is left behind the rehash position");

/** A test node, a `Dict`'s entry or a user's hook. */
export interface AnyNode extends HashNode<AnyNode> {
  key?: unknown;
  value?: unknown;
}
export type AnyProgressive = ProgressiveTable<AnyNode>;
type KeyOf = (node: AnyNode) => unknown;

const ownKey: KeyOf = (node) => node.key;

export type NodesByKey = Map<unknown, AnyNode>;

interface Checks {
  keyOf?: KeyOf;
  /** Runs before the counts are checked, so that a lost node is reported as one. */
  compare?(found: NodesByKey): void;
}

/** Checks the invariants of tables that share one set of keys, and gives their nodes. */
export function checkedNodes(
  tables: Record<string, IntrusiveTable<AnyNode>>,
  { keyOf = ownKey, compare }: Checks = {},
): NodesByKey {
  const found: NodesByKey = new Map();
  const tallies = Object.entries(tables).map(([name, { buckets, count }]) => ({
    name,
    count,
    linked: collect(name, buckets, keyOf, found),
  }));
  compare?.(found);
  for (const { name, count, linked } of tallies) {
    TRUE_COUNT.require(count === linked, () => `expected ${linked} in ${name}.count, got ${count}`);
  }
  return found;
}

/** Adds the nodes of `buckets` to `found`, and says how many they were. */
function collect(
  name: string,
  buckets: (AnyNode | null)[],
  keyOf: KeyOf,
  found: NodesByKey,
): number {
  const before = found.size;
  const { length } = buckets;
  for (let index = 0; index < length; index++) {
    const head = buckets[index];
    if (head === null) continue;
    const { nodes, fault } = walkChain(head);
    if (fault !== undefined) CHAINS_END.broken(`in ${name}[${index}]: ${fault}`);
    for (const node of nodes) {
      const key = keyOf(node);
      const home = node.hash & (length - 1);
      if (found.has(key)) ONE_NODE_PER_KEY.broken(`expected one ${brief(key)}, got two`);
      if (home !== index) {
        RIGHT_BUCKET.broken(`expected ${brief(key)} in ${name}[${home}], got it in [${index}]`);
      }
      found.set(key, node);
    }
  }
  return found.size - before;
}

/** Checks the invariants of both tables and of the rehash position, and gives the nodes. */
export function checkedProgressive(table: AnyProgressive, checks?: Checks): NodesByKey {
  const { old, current, rehashIndex } = table;
  if (old === null) return checkedNodes({ current }, checks);
  const found = checkedNodes({ old, current }, checks);
  const first = old.buckets.findIndex((head) => head !== null);
  NOTHING_BEHIND.require(
    first === -1 || first >= rehashIndex,
    () => `expected old[${first}] to be empty, as rehashIndex is ${brief(rehashIndex)}`,
  );
  return found;
}

export function tableView(
  name: string,
  { buckets }: IntrusiveTable<AnyNode>,
  { keyOf = ownKey, seen = new Set<unknown>(), emptyBefore = 0 } = {},
): BucketsView {
  const itemOf = (node: AnyNode, index: number): Item => {
    const key = keyOf(node);
    const item = "value" in node ? entryItem(node as never) : { key, text: keyText(key) };
    const home = node.hash & (buckets.length - 1);
    const isRepeat = seen.has(key);
    seen.add(key);
    if (home !== index) return { ...item, fault: `belongs in [${home}]` };
    if (isRepeat) return { ...item, fault: "again" };
    return index < emptyBefore ? { ...item, fault: "is left behind" } : item;
  };
  return bucketsView(`${name}, ${buckets.length} buckets`, buckets, itemOf);
}

/** Both tables, with the rehash position marked on the old one. */
export function progressiveViews({ old, current, rehashIndex }: AnyProgressive): BucketsView[] {
  if (old === null) return [tableView("current", current)];
  const seen = new Set<unknown>();
  const oldView = tableView("old", old, { seen, emptyBefore: rehashIndex });
  return [
    { ...oldView, markers: [{ index: rehashIndex, text: "rehashIndex" }] },
    tableView("current", current, { seen }),
  ];
}

/** The options of a `Dict`, as source. */
export interface DictSetup {
  hash: "numberIn" | "steadyHash" | "lengthOf";
  tuning: string;
}

const HASHES = ["numberIn", "steadyHash", "lengthOf"] as const;
/** The options that *Build Your Own Redis* uses. */
export const BIG_STEPS = "maxLoad: 8, step: 128";

export const dictRig: ScanRig<DictSetup> = {
  options: fc.record({ hash: oneOf(HASHES), tuning: oneOf(["", "", "step: 2", BIG_STEPS]) }),
  pinnedOptions: [
    { hash: "numberIn", tuning: "" },
    { hash: "lengthOf", tuning: "" },
  ],
  evenOptions: [
    { hash: "numberIn", tuning: "" },
    { hash: "steadyHash", tuning: BIG_STEPS },
  ],

  create(t, { hash, tuning }) {
    t.run`const map = new Dict({ hash: ${raw(tuning === "" ? hash : `${hash}, ${tuning}`)} })`;
  },

  stored: ({ table }: Dict) => [...checkedProgressive(table).values()] as never,
  views: ({ table }: Dict) => progressiveViews(table),
  isRehashing: ({ table }: Dict) => table.old !== null,
};
