import fc from "fast-check";
import { fail } from "../../harness/failure.ts";
import { oneOf } from "../../harness/keys.ts";
import { brief, literal } from "../../harness/literal.ts";
import { raw } from "../../harness/steps.ts";
import type { Trace } from "../../harness/trace.ts";
import { keysBelow, TestNode } from "./nodes.ts";
import { checkedProgressive, type NodesByKey, progressiveViews } from "./rig.ts";

/** A progressive table that a test puts together by hand. */
export interface Layout {
  buckets: number;
  /** The keys of its nodes, or the arguments of `keysBelow` that make them. */
  keys: string[] | { below: number; stride?: number };
  /** If set, a rehash into this many buckets has begun, and `fresh` are in the new table. */
  into?: number;
  fresh?: string[];
  /** How many rehash steps it has taken since. */
  taken?: number;
  /** The table's options, as source. */
  options?: string;
}

const HASHES = [...Array(64).keys(), -1, -6, 2 ** 31, 2 ** 32 - 1];

/** The key of a test node. Two letters, so that different keys can have one hash. */
export const nodeKey: fc.Arbitrary<string> = oneOf(
  HASHES.flatMap((hash) => [`a${hash}`, `b${hash}`]),
);

/** The sizes of a table that is doubling or shrinking. */
export const resizing: fc.Arbitrary<{ buckets: number; into: number }> = fc
  .record({
    buckets: oneOf([4, 8, 16, 64]),
    isShrinking: fc.boolean(),
  })
  .map(({ buckets, isShrinking }) => ({
    buckets,
    into: isShrinking && buckets > 4 ? Math.max(4, buckets / 4) : buckets * 2,
  }));

/** Declares `table`, and returns the keys that it must hold after every step from now on. */
export function declareTable(
  t: Trace,
  { buckets, keys, into, fresh = [], taken = 0, options }: Layout,
): Set<string> {
  const list = Array.isArray(keys) ? keys : keysBelow(keys.below, keys.stride);
  const source = Array.isArray(keys)
    ? literal(keys)
    : `keysBelow(${Object.values(keys).join(", ")})`;
  t.run`const table = tableOf(${buckets}, ${raw(options ? `${source}, { ${options} }` : source)})`;
  if (into !== undefined) t.run`table.startRehash(${into})`;
  for (const key of fresh) t.run`table.current.insert(node(${key}))`;
  t.loop(taken, () => t.run`table.rehashStep()`);

  const model = new Set([...list, ...fresh]);
  const { table } = t.scope;
  t.watch({
    check: () => checkedProgressive(table, { compare: (found) => compareNodes(found, model) }),
    views: () => progressiveViews(table),
  });
  return model;
}

/** More nodes than can be spread into a call, and more buckets than 16 bits can number. */
export const LARGE_SIZE = 2 ** 17;

/** Declares `table`, with a node in each of `LARGE_SIZE` buckets. No invariant is checked. */
export function declareLargeTable(t: Trace, options?: string): void {
  t.run`const table = tableOf(${LARGE_SIZE}, ${raw(options ? `[], { ${options} }` : "[]")})`;
  t.run`for (let i = 0; i < ${LARGE_SIZE}; i++) table.current.insert({ hash: i, next: null })`;
}

/** The table must hold the very nodes that the test made for the keys in `model`. */
export function compareNodes(found: NodesByKey, model: Set<string>): void {
  for (const key of model) {
    const stored = found.get(key);
    if (stored === undefined) {
      fail("A node that should be in the table is not.", `expected ${brief(key)}, got none`);
    }
    if (!TestNode.isOriginal(stored)) {
      fail("The table must link the caller's own node.", `expected ${brief(key)}, got a copy`);
    }
  }
  if (found.size === model.size) return;
  const extra = [...found.keys()].find((key) => !model.has(key as string));
  fail("A node is in the table that should not be.", `expected no ${brief(extra)}, got one`);
}

/** Checks that a step returned the test's own node for `key`, or `null` if there is no key. */
export function expectNode(actual: unknown, key: string | null, headline: string): void {
  const isNode = typeof actual === "object" && actual !== null && TestNode.isOriginal(actual);
  if (isNode ? (actual as TestNode).key === key : actual === null && key === null) return;
  const got = isNode ? `node ${(actual as TestNode).key}` : brief(actual, 40);
  fail(headline, `expected ${key === null ? "null" : `node ${key}`}, got ${got}`);
}

/** Checks that the steps in `work` leave both tables and the rehash position just as they were. */
export function expectNoChange<Result>(t: Trace, headline: string, work: () => Result): Result {
  const state = (): string => JSON.stringify([t.scope.table.resizes, t.views()]);
  const before = state();
  const result = work();
  if (state() !== before) fail(headline, "expected no change, got one");
  return result;
}
