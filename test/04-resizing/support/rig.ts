import { type HashedNode, maskedIndex, type ResizingMap } from "#work/04-resizing/resizing-map.ts";
import { chainsView, checkedNodes } from "../../02-chaining/support/chain-rules.ts";
import { invariant } from "../../harness/failure.ts";
import { oneOf } from "../../harness/keys.ts";
import { brief } from "../../harness/literal.ts";
import { raw } from "../../harness/steps.ts";
import type { TableRig } from "../../harness/table-model.ts";

type AnyMap = ResizingMap<unknown>;
type AnyHashedNode = HashedNode<unknown, unknown>;

const POWER_OF_TWO = invariant("The number of buckets is a power of two, and at least 4");
const WHOLE_HASH = invariant("Every node keeps its key's whole hash");
const BOUNDED_LOAD = invariant("The load factor stays within its limits");

/** The lesson's numbers. The learner's file has them too, but there they could be changed. */
export const LEAST_BUCKETS = 4;
export const GROW_ABOVE = 0.75;
export const SHRINK_BELOW = 0.125;

/** Options for the constructor, as source code. */
export const BY_HAND = "{ hash: sumOfCodes }";
export const WELL_MIXED = "{ hash: steadyHash }";
export const SAME_HASH = "{ hash: () => 1 }";
export const NEGATIVE_HASH = "{ hash: (key) => -sumOfCodes(key) }";
export const HIGH_HASH = "{ hash: (key) => sumOfCodes(key) * 2 ** 32 }";
export const HUGE_HASH = "{ hash: (key) => 2 ** 52 - 4 * sumOfCodes(key) }";

function homeIn(map: AnyMap): (key: unknown) => number {
  return (key) => maskedIndex(map.hash(key), map.buckets.length);
}

function checkStructure(map: AnyMap): AnyHashedNode[] {
  const { length } = map.buckets;
  POWER_OF_TWO.require(
    length >= LEAST_BUCKETS && (length & (length - 1)) === 0,
    () => `got ${length} buckets`,
  );
  const nodes = checkedNodes(map, homeIn(map));
  for (const { key, hash } of nodes) {
    const whole = map.hash(key);
    if (hash !== whole)
      WHOLE_HASH.broken(`expected ${whole} for ${brief(key)}, got ${brief(hash)}`);
  }
  return nodes;
}

function checkLoad({ count, buckets: { length } }: AnyMap): void {
  const got = `got ${count} in ${length} buckets`;
  const [least, most] = [SHRINK_BELOW * length, GROW_ABOVE * length];
  BOUNDED_LOAD.require(count <= most, () => `expected at most ${most} keys, ${got}`);
  BOUNDED_LOAD.require(
    count >= least || length === LEAST_BUCKETS,
    () => `expected ${least} or more keys, ${got}`,
  );
}

/** For tables that a test fills or resizes by hand, whose load factor can be anything. */
export const anyLoadRig: TableRig<string> = {
  options: oneOf([BY_HAND, SAME_HASH, NEGATIVE_HASH, HUGE_HASH, WELL_MIXED]),
  pinnedOptions: [BY_HAND, HUGE_HASH, NEGATIVE_HASH],

  create(t, options) {
    t.run`const map = new ResizingMap(${raw(options)})`;
  },

  stored: checkStructure,

  views(map: AnyMap) {
    const faultOf = ({ key, hash }: AnyHashedNode): string | undefined =>
      hash === map.hash(key) ? undefined : `has hash ${brief(hash)}`;
    return [chainsView(map, homeIn(map), faultOf)];
  },
};

export const resizingRig: TableRig<string> = {
  ...anyLoadRig,
  stored(map: AnyMap) {
    const nodes = checkStructure(map);
    // A lost node or a wrong count is the likelier cause, and the model goes on to name it.
    if (map.count === nodes.length) checkLoad(map);
    return nodes;
  },
};
