import fc from "fast-check";
import type { ScanTable } from "#work/05-progressive-rehash/scan-table.ts";
import { fail } from "../../harness/failure.ts";
import { oneOf, VALUES } from "../../harness/keys.ts";
import { brief } from "../../harness/literal.ts";
import { type Raw, raw, type Scope } from "../../harness/steps.ts";
import { ModelledTable, type TableRig } from "../../harness/table-model.ts";
import type { Trace } from "../../harness/trace.ts";

/** What the tests in `scan-suite.ts` need to know about one kind of `ScanTable`. */
export interface ScanRig<Options> extends TableRig<Options> {
  /** Options under which the keys k0, k1 and so on spread evenly. */
  evenOptions: Options[];
  /** Reads the given fields. It is called often, so it must not walk the table. */
  isRehashing(map: Scope[string]): boolean;
}

/**
 * What happens during a walk, which is a scan or a loop. "walk" takes `count` more steps of it.
 * "set", "delete" and "get" act on `count` keys, from k`from`. "thin" deletes all keys but one in
 * `count`. "idle" finishes every rehash that is due.
 */
export type Turn = [
  verb: "walk" | "set" | "delete" | "get" | "thin" | "idle",
  count: number,
  from: number,
];

export interface Story<Options> {
  options: Options;
  /** How many keys the table has when the walk begins. */
  size: number;
  steps: Turn[];
}

const VERBS: Turn[0][] = ["walk", "set", "delete", "get", "thin", "idle", "walk", "walk"];

export function stories<Options>(rig: ScanRig<Options>): fc.Arbitrary<Story<Options>> {
  const turn = fc.tuple(oneOf(VERBS), fc.integer({ min: 1, max: 32 }), fc.nat(64));
  const steps = fc.array(turn, { maxLength: 8, size: "max" });
  return fc.record({ options: rig.options, size: fc.nat(70), steps });
}

/** Changes that trip up a walk: each comes early in it, when most keys are still ahead. */
export function knownStories<Options>(rig: ScanRig<Options>): Story<Options>[] {
  const walk = (count: number): Turn => ["walk", count, 0];
  const get = (count: number): Turn => ["get", count, 0];
  const thin: Turn = ["thin", 16, 0];
  const idle: Turn = ["idle", 1, 0];
  const plots: [size: number, ...steps: Turn[]][] = [
    [0],
    [5],
    [3, walk(1), ["delete", 3, 0]],
    [3, walk(1), ["set", 3, 0]],
    [3, walk(1), ["delete", 3, 0], ["set", 3, 0]],
    [10, walk(1), get(2), walk(1), get(2), walk(1), get(8)],
    [7, walk(2), ["set", 30, 7], walk(3), idle],
    [12, walk(1), ["delete", 8, 0], ["delete", 3, 9], idle],
    [12, walk(1), ["delete", 7, 1], ["delete", 3, 9], idle],
    [12, walk(1), ["delete", 11, 1], idle],
    [3, walk(1), ["set", 30, 3], idle, walk(1), ["delete", 30, 3], idle],
    [3, walk(1), ["delete", 1, 1], ["set", 1, 3]],
    [3, walk(1), ["delete", 1, 0], ["set", 1, 3]],
    [60, walk(1), thin, walk(1), get(2), walk(1), get(2), walk(1), get(4)],
    [60, walk(3), thin, idle, walk(1), ["set", 32, 64]],
  ];
  return rig.pinnedOptions.flatMap((options) =>
    plots.map(([size, ...steps]) => ({ options, size, steps })),
  );
}

/** The source of a call for each key from k`from` up to k`to`, without its closing bracket. */
function forEachKey(from: number, to: number, method: string): Raw {
  if (to === from + 1) return raw(`map.${method}("k${from}"`);
  return raw(`for (let i = ${from}; i < ${to}; i++) map.${method}("k" + i`);
}

/** A table that changes while something walks over it, and what that walk owes. */
export class ChangingTable<Options> {
  readonly map: ScanTable<string, unknown>;
  readonly model: Map<unknown, unknown>;
  /** The keys that have been there since the walk began. */
  readonly constant: Set<unknown>;
  private readonly values: readonly unknown[];
  private highest = 0;

  constructor(
    private readonly t: Trace,
    rig: ScanRig<Options>,
    options: Options,
    size: number,
  ) {
    this.model = new ModelledTable(t, rig, options).model;
    this.map = t.scope.map;
    this.values = rig.values ?? VALUES;
    if (size > 0) this.set(0, size, this.values[0]);
    this.constant = new Set(this.model.keys());
  }

  set(from: number, to: number, value = this.values[1]): void {
    this.highest = Math.max(this.highest, to);
    for (let i = from; i < to; i++) this.model.set(`k${i}`, value);
    this.t.run`${forEachKey(from, to, "set")}, ${value})`;
  }

  /** Plays any turn but "walk". */
  change([verb, count, from]: Turn): void {
    const { t, highest } = this;
    const to = from + count;
    if (verb === "set") this.set(from, to);
    if (verb === "get") t.run`${forEachKey(from, to, "get")})`;
    if (verb === "idle") t.run`map.rehashFor(Infinity)`;
    if (verb === "delete") {
      for (let i = from; i < to; i++) this.forget(`k${i}`);
      t.run`${forEachKey(from, to, "delete")})`;
    }
    if (verb === "thin") {
      for (let i = 0; i < highest; i++) if (i % count > 0) this.forget(`k${i}`);
      t.run`for (let i = 0; i < ${highest}; i++) if (i % ${count} > 0) map.delete("k" + i)`;
    }
  }

  /** A walk may only hand out what the table holds at that moment. */
  checkEntry(walk: string, key: unknown, value: unknown): void {
    if (!this.model.has(key)) {
      fail(`${walk} gave a key that is not in the table.`, `expected no ${brief(key)}, got it`);
    }
    if (!Object.is(value, this.model.get(key))) {
      const expected = brief([key, this.model.get(key)]);
      const headline = `${walk} gave an entry that is no longer in the table.`;
      fail(headline, `expected ${expected}, got ${brief([key, value])}`);
    }
  }

  /** A walk that is over must have given each key that was there throughout. */
  checkNoneMissed(walk: string, seen: Set<unknown>): void {
    const missed = [...this.constant].find((key) => !seen.has(key));
    if (missed === undefined) return;
    const headline = `${walk} missed a key that was there throughout.`;
    fail(headline, `it is over, and never gave ${brief(missed)}`);
  }

  private forget(key: string): void {
    this.model.delete(key);
    this.constant.delete(key);
  }
}
