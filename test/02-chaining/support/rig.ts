import { bucketIndex, type ChainedMap } from "#work/02-chaining/chained-map.ts";
import { invariant } from "../../harness/failure.ts";
import { oneOf } from "../../harness/keys.ts";
import { raw } from "../../harness/steps.ts";
import type { TableRig } from "../../harness/table-model.ts";
import { chainsView, checkedNodes } from "./chain-rules.ts";

const FIXED_BUCKETS = invariant("The number of buckets never changes");

/** Options for the constructor, as source code. */
export const FOUR_BUCKETS = "{ buckets: 4 }";
export const ONE_CHAIN = "{ buckets: 3, hash: () => 1 }";
export const NEGATIVE_HASH = "{ buckets: 7, hash: () => -1277454784 }";
export const HUGE_HASH = "{ buckets: 3, hash: (key) => 2 ** 52 - sumOfCodes(key) }";

const bucketsAtFirst = new WeakMap<object, number>();

function homeIn(map: ChainedMap<unknown>): (key: unknown) => number {
  return (key) => bucketIndex(map.hash(key), map.buckets.length);
}

export const chainedRig: TableRig<string> = {
  options: oneOf([
    "{ buckets: 1 }",
    "{ buckets: 2 }",
    FOUR_BUCKETS,
    ONE_CHAIN,
    NEGATIVE_HASH,
    "{ buckets: 5, hash: (key) => -sumOfCodes(key) }",
    HUGE_HASH,
    "",
  ]),
  pinnedOptions: [FOUR_BUCKETS, NEGATIVE_HASH, HUGE_HASH],

  create(t, options) {
    const map = t.run`const map = new ChainedMap(${raw(options)})`;
    bucketsAtFirst.set(map, map.buckets.length);
  },

  stored(map: ChainedMap<unknown>) {
    const expected = bucketsAtFirst.get(map);
    const { length } = map.buckets;
    FIXED_BUCKETS.require(length === expected, () => `expected ${expected}, got ${length}`);
    return checkedNodes(map, homeIn(map));
  },

  views: (map: ChainedMap<unknown>) => [chainsView(map, homeIn(map))],
};
