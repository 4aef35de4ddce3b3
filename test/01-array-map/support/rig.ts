import fc from "fast-check";
import type { ArrayMap, Pair } from "#work/01-array-map/array-map.ts";
import { invariant } from "../../harness/failure.ts";
import { brief } from "../../harness/literal.ts";
import type { TableRig } from "../../harness/table-model.ts";
import { entryItem, type Item } from "../../harness/views.ts";

const ONE_PAIR_PER_KEY = invariant("One pair per key");
const NO_GAPS = invariant("No gaps");

function isPair(pair: unknown): pair is Pair<unknown, unknown> {
  return typeof pair === "object" && pair !== null && "key" in pair;
}

export const arrayRig: TableRig<null> = {
  options: fc.constant(null),
  pinnedOptions: [null],

  create(t) {
    t.run`const map = new ArrayMap()`;
  },

  stored({ pairs }: ArrayMap) {
    const keys = new Set<unknown>();
    for (const [index, pair] of pairs.entries()) {
      NO_GAPS.require(isPair(pair), () => `expected a pair at [${index}], got ${brief(pair)}`);
      ONE_PAIR_PER_KEY.require(
        !keys.has(pair.key),
        () => `expected one ${brief(pair.key)}, got two`,
      );
      keys.add(pair.key);
    }
    return pairs;
  },

  views({ pairs }: ArrayMap) {
    const keys = new Set<unknown>();
    const items = Array.from(pairs.slice(0, 10_000), (pair): Item => {
      if (!isPair(pair)) return { text: brief(pair, 20), fault: "not a pair" };
      const fault = keys.has(pair.key) ? "this key again" : undefined;
      keys.add(pair.key);
      return { ...entryItem(pair), fault };
    });
    return [{ kind: "list", title: "pairs", items }];
  },
};
