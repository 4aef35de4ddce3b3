// Cases that hold for any chained table. Their steps call `plant`, `emptyBuckets` and
// `bucketsTouched`, so a suite that uses them must import those.
import fc from "fast-check";
import { budget, fail } from "../../harness/failure.ts";
import { AWKWARD_KEYS, anyKey, LOOKALIKES, oneOf, VALUES } from "../../harness/keys.ts";
import { brief } from "../../harness/literal.ts";
import { raw } from "../../harness/steps.ts";
import type { Suite } from "../../harness/suite.ts";
import { ModelledTable, type TableRig } from "../../harness/table-model.ts";
import type { Trace } from "../../harness/trace.ts";
import { nodesOf } from "./chain-rules.ts";

export type Entry = [key: unknown, value: unknown];

/** A rig whose options are source code, and the options under which all keys share one chain. */
export interface Subject {
  rig: TableRig<string>;
  oneChain: string;
}

const ONLY_IN_THE_BUCKETS =
  "The buckets were emptied, but the table remembers a key. Keep keys nowhere else.";

export const WHOLE_CHAIN = "A walk must go to the end of the chain, however long that is.";

export const someEntries: fc.Arbitrary<Entry[]> = fc.uniqueArray(fc.tuple(anyKey, oneOf(VALUES)), {
  selector: ([key]) => key,
});

/** An entry for each letter, with the value 1. */
export function entriesFor(letters: string): Entry[] {
  return [...letters].map((key) => [key, 1]);
}

/** A table whose nodes the test puts in place. */
export function planted(
  t: Trace,
  rig: TableRig<string>,
  options: string,
  entries: Entry[],
): ModelledTable<string> {
  const table = new ModelledTable(t, rig, options);
  for (const [key, value] of entries) {
    table.model.set(key, value);
    t.run`plant(map, ${key}, ${value})`;
  }
  return table;
}

/** Runs `step`, which must leave every node where it is. */
export function changesNothing(t: Trace, name: string, step: () => void): void {
  const before = nodesOf(t.scope.map);
  step();
  if (nodesOf(t.scope.map).some((node, index) => node !== before[index])) {
    fail(`${name} must change nothing, but it moved or replaced a node.`);
  }
}

/** The gate on `call`, which is source code: it may touch one bucket. */
export function touchesOneChain(t: Trace, name: string, call: string): void {
  const touched = t.run`bucketsTouched(map, () => ${raw(call)})`;
  budget(`${name} must look only at the chain that the hash picks.`, "buckets touched", touched, 1);
}

/** The tests of `find`. `callFor` gives the source code that finds a key. */
export function findCases(
  { example, large, property }: Omit<Suite, "task">,
  { rig, oneChain }: Subject,
  callFor: (key: unknown) => string,
): void {
  const find = (t: Trace, key: unknown): void => {
    const node = nodesOf(t.scope.map).find((other) => other.key === key) ?? null;
    changesNothing(t, "find", () => {
      const found = t.run`${raw(callFor(key))}`;
      if (found === node) return;
      const isNode = typeof found === "object" && found !== null;
      let got = isNode ? `the node of ${brief(found.key)}` : brief(found, 40);
      if (node === null) {
        fail("find must give null for a key that is not there.", `expected null, got ${got}`);
      }
      if (isNode && found.key === key) got = "a copy";
      fail("find must give the node that holds the key.", `expected its node, got ${got}`);
    });
  };

  example("an empty table has no key", (t) => {
    planted(t, rig, oneChain, []);
    find(t, "a");
  });

  const lookups = [
    ...[..."abcd"].map((key) => ({ steps: entriesFor("abc"), key })),
    ...AWKWARD_KEYS.map((key) => ({ steps: entriesFor("a"), key })),
    ...AWKWARD_KEYS.map((key) => ({ steps: [[key, undefined] as Entry], key })),
    ...LOOKALIKES.flatMap((pair) => pair.map((key) => ({ steps: [[pair[0], 1] as Entry], key }))),
  ];
  property(
    "gives the key's own node from anywhere in its chain, or null",
    fc.record({ options: rig.options, steps: someEntries, key: anyKey as fc.Arbitrary<unknown> }),
    (t, { options, steps, key }) => {
      planted(t, rig, options, steps);
      find(t, key);
    },
    {
      pinned: [oneChain, ...rig.pinnedOptions].flatMap((options) =>
        lookups.map((lookup) => ({ options, ...lookup })),
      ),
    },
  );

  example("a key that was found once is not remembered", (t) => {
    const table = planted(t, rig, oneChain, entriesFor("a"));
    find(t, "a");
    table.model.clear();
    t.run`emptyBuckets(map)`;
    t.expect`map.has("a")`.toBe(false, ONLY_IN_THE_BUCKETS);
  });

  example("a miss is not remembered either", (t) => {
    const table = planted(t, rig, oneChain, []);
    find(t, "a");
    table.model.set("a", 1);
    t.run`plant(map, "a", 1)`;
    find(t, "a");
  });

  large("walks a chain of 3,000 nodes", (t) => {
    longChain(t, { rig, oneChain });
    t.expect`[map.get(0), map.get(2999), map.has(-1)]`.toBe([0, 2999, false], WHOLE_CHAIN);
  });
}

/** Recursion along a chain is right, and has stack enough for one of this length. */
export function longChain(t: Trace, { rig, oneChain }: Subject): void {
  rig.create(t, oneChain);
  t.run`for (let key = 0; key < 3000; key++) plant(map, key, key)`;
}

/** A table that was given the key "a" by `set`, and then lost it behind its back. */
export function emptiedAfterSet(t: Trace, { rig, oneChain }: Subject): ModelledTable<string> {
  const table = new ModelledTable(t, rig, oneChain);
  table.set("a", 1);
  table.model.clear();
  t.run`emptyBuckets(map)`;
  return table;
}

/** The examples of `set` that need no more than three keys. */
export function setCases({ example }: Pick<Suite, "example">, subject: Subject): void {
  const { rig, oneChain } = subject;

  example("keys that collide share a chain", (t) => {
    const table = new ModelledTable(t, rig, oneChain);
    for (const key of "abc") table.set(key, 1);
  });

  for (const letters of ["a", "ab", "abc"]) {
    example(`each key in a chain of ${letters.length} can be overwritten, and all stay`, (t) => {
      const table = planted(t, rig, oneChain, entriesFor(letters));
      for (const key of letters) table.set(key, 2);
    });
  }

  example("keys are kept in the buckets and nowhere else", (t) => {
    const table = emptiedAfterSet(t, subject);
    t.expect`map.has("a")`.toBe(false, ONLY_IN_THE_BUCKETS);
    t.expect`map.get("a")`.toBe(undefined, ONLY_IN_THE_BUCKETS);
    table.set("a", 2);
  });
}

/** The examples of `delete` that need no more than three keys. */
export function deleteCases({ example }: Pick<Suite, "example">, subject: Subject): void {
  const { rig, oneChain } = subject;
  // The last key to be planted is the head.
  const places = [
    ["the only node", "a", "a"],
    ["the head", "ab", "b"],
    ["the tail", "ab", "a"],
    ["a middle node", "abc", "b"],
    ["the tail of a longer chain", "abc", "a"],
  ];
  for (const [place, letters, key] of places) {
    example(`unlinks ${place}, and then finds it gone`, (t) => {
      const table = planted(t, rig, oneChain, entriesFor(letters));
      table.delete(key);
      table.delete(key);
    });
  }

  example("a miss moves no node", (t) => {
    const table = planted(t, rig, oneChain, entriesFor("abc"));
    changesNothing(t, "A delete that misses", () => table.delete("d"));
  });

  example("only the buckets say whether a key is there", (t) => {
    emptiedAfterSet(t, subject);
    t.expect`map.delete("a")`.toBe(false, ONLY_IN_THE_BUCKETS);
  });
}
