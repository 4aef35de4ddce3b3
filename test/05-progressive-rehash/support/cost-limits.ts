import { budget } from "../../harness/failure.ts";
import { countLooks, type Tap } from "../../harness/looks.ts";
import type { Scope } from "../../harness/steps.ts";
import type { Trace } from "../../harness/trace.ts";

/** How many different buckets of `tables`, and different test nodes, the steps in `work` read. */
export function countReads(t: Trace, tables: { buckets: unknown[] }[], work: () => void): number {
  const taps = tables.map((table): Tap => [table, "buckets"]);
  return countLooks(t, taps, work, { areWritesFree: true });
}

/** The gate against a hidden walk of the table, for work that may take `steps` rehash steps. */
export function limitLooks(t: Trace, headline: string, steps: number, work: () => void): void {
  const { old, current } = t.scope.table;
  const looks = countReads(t, old === null ? [current] : [old, current], work);
  budget(headline, "buckets and nodes looked at", looks, 20 * steps + 20);
}

/** Runs `work`, and reports each call that its steps make to one of `methods`. */
export function notingCalls(
  t: Trace,
  methods: [owner: Scope, name: string][],
  work: () => void,
  note: (target: Scope, args: unknown[]) => void,
): void {
  const originals = methods.map(([owner, name]) => owner[name]);
  for (const [index, [owner, name]] of methods.entries()) {
    owner[name] = function (this: Scope, ...args: unknown[]): unknown {
      const result = originals[index].apply(this, args);
      if (t.isInsideStep) note(this, args);
      return result;
    };
  }
  try {
    work();
  } finally {
    for (const [index, [owner, name]] of methods.entries()) owner[name] = originals[index];
  }
}

/** The most items that any one array, set or map holds after the steps in `work` add to it. */
export function largestCollection(t: Trace, work: () => void): number {
  const adders: [Scope, string][] = [
    [Array.prototype, "push"],
    [Array.prototype, "unshift"],
    [Array.prototype, "concat"],
    [Set.prototype, "add"],
    [Map.prototype, "set"],
    [WeakSet.prototype, "add"],
    [WeakMap.prototype, "set"],
  ];
  // A weak collection has no size, so its additions are counted.
  const additions = new Map<unknown, number>();
  const record = additions.set.bind(additions);
  let largest = 0;
  notingCalls(t, adders, work, (target, args) => {
    // The harness keeps each step that it compiles in a Map.
    if (typeof args.at(-1) === "function") return;
    const added = (additions.get(target) ?? 0) + 1;
    record(target, added);
    largest = Math.max(largest, target.length ?? target.size ?? added);
  });
  return largest;
}
