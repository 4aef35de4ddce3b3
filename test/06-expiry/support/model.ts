import { isDeepStrictEqual } from "node:util";
import { budget, fail } from "../../harness/failure.ts";
import { brief } from "../../harness/literal.ts";
import { type Raw, raw } from "../../harness/steps.ts";
import type { Expectation, Trace } from "../../harness/trace.ts";
import type { Meter } from "./metered-dict.ts";
import { held, watchStore } from "./rig.ts";
import { type Crowd, crowdAt, meterOf, type TestStore } from "./test-store.ts";

/** How many calls of a table's get, has, set and delete may be spent on one key. */
const LOOKUPS_PER_KEY = 20;

export interface ModelEntry {
  value: string;
  deadline: number | null;
}

/** The learner's store beside a plain `Map`. After every call the two must hold the same. */
export class Model {
  readonly entries = new Map<string, ModelEntry>();
  readonly store: TestStore;
  readonly meter: Meter;
  /** What the steps call the store. */
  readonly name: Raw;
  private expiredKeys = 0;
  /** The keys that should expire in the call that is being checked. */
  private expiring: string[] = [];

  constructor(
    readonly t: Trace,
    name = "store",
  ) {
    this.name = raw(name);
    this.store = t.run`const ${this.name} = newStore()`;
    this.meter = meterOf(this.store);
    watchStore(t, this.store);
  }

  get now(): number {
    return this.store.clock.wall;
  }

  isDead(key: string): boolean {
    return this.now >= (this.entries.get(key)?.deadline ?? Number.POSITIVE_INFINITY);
  }

  /** Notes that the call has met `key`, and says whether it must therefore expire. */
  meet(key: string): boolean {
    if (!this.isDead(key)) return false;
    this.entries.delete(key);
    this.expiring.push(key);
    this.expiredKeys++;
    return true;
  }

  advance(ms: number): void {
    this.t.run`${this.name}.clock.advance(${ms})`;
  }

  /** Sets the wall clock, and leaves the monotonic one as it is. */
  jump(ms: number): void {
    this.t.run`${this.name}.clock.wall ${raw(ms < 0 ? "-=" : "+=")} ${Math.abs(ms)}`;
  }

  fill(crowd: Crowd): void {
    for (const [key, deadline] of crowdAt(this.now, crowd)) {
      this.entries.set(key, { value: "x", deadline });
    }
    this.t.run`fill(${this.name}, ${crowd})`;
  }

  clear(): void {
    this.entries.clear();
    this.t.run`${this.name}.clear()`;
  }

  /** Readies a call that names one key. Once its result is checked, so are its cost and effect. */
  call(method: string, ...args: unknown[]): Pick<Expectation, "toBe"> & { run(): void } {
    // The template `${name}.method(${a}, ${b})`, for any number of arguments.
    const parts = ["", `.${method}(`, ...args.slice(1).map(() => ", "), ")"];
    const step = Object.assign(parts, { raw: parts });
    const checked = (work: () => void): void => {
      this.meter.reset();
      this.keepingCursor(work);
      const headline = `${method} names one key, so it must not go looking through a table.`;
      budget(headline, "keys walked", this.meter.walked, 0);
      budget(headline, "scan steps", this.meter.steps.length, 0);
      this.limitLookups(method, 1);
      this.compare();
    };
    return {
      run: () => checked(() => this.t.run(step, this.name, ...args)),
      toBe: (expected, headline) =>
        checked(() => this.t.expect(step, this.name, ...args).toBe(expected, headline)),
    };
  }

  /** Runs a call that is not a sweep, and so must not lose the sweep's place. */
  keepingCursor<Result>(work: () => Result): Result {
    const { cursor } = this.store;
    const result = work();
    const isFresh = this.store.cursor === 0 && this.store.deadlines.size === 0;
    if (this.store.cursor === cursor || isFresh) return result;
    return fail(
      "this.cursor is the sweep's place, and only sweep may move it.",
      `expected cursor ${cursor}, got ${brief(this.store.cursor)}`,
    );
  }

  limitLookups(method: string, keys: number): void {
    const headline = `${method} may make ${LOOKUPS_PER_KEY} table lookups for each key it meets.`;
    budget(headline, "lookups", this.meter.lookups, LOOKUPS_PER_KEY * Math.max(1, keys));
  }

  /** Checks both tables, `expiredKeys` and the calls of `onExpire` since the meter was reset. */
  compare(): void {
    const { values, deadlines } = held(this.store);
    for (const [key, entry] of this.entries) this.compareKey(key, entry, values, deadlines);
    for (const key of values.keys()) {
      if (this.entries.has(key)) continue;
      const headline = this.expiring.includes(key)
        ? "A dead key was met, and it did not expire."
        : "A key is held that should not be.";
      fail(headline, `expected no ${brief(key)} in values, got one`);
    }
    const { expiredKeys } = this.store;
    if (expiredKeys !== this.expiredKeys) {
      fail(
        "expiredKeys must count the keys that were removed for being dead, and no others.",
        `expected ${this.expiredKeys} expired, got ${brief(expiredKeys)}`,
      );
    }
    const expected = this.expiring.splice(0).sort();
    const reported = this.meter.reported.toSorted();
    if (!isDeepStrictEqual(reported, expected)) {
      fail(
        "onExpire must be called once for each key that expires, and for no other.",
        `expected calls for ${brief(expected, 60)}, got ${brief(reported, 60)}`,
      );
    }
  }

  private compareKey(
    key: string,
    { value, deadline }: ModelEntry,
    values: Map<string, string>,
    deadlines: Map<string, number>,
  ): void {
    if (!values.has(key)) {
      const headline = this.isDead(key)
        ? "A dead key has gone, but this call should have left it held."
        : "A live key is not in values.";
      fail(headline, `expected ${brief(key)} to be held`);
    }
    if (values.get(key) !== value) {
      const detail = `expected ${brief(key)} to hold ${brief(value)}, got ${brief(values.get(key))}`;
      fail("A key holds the wrong value.", detail);
    }
    const actual = deadlines.get(key) ?? null;
    if (actual === deadline) return;
    if (deadline !== null && actual === deadline - this.now) {
      fail(
        "A deadline is a moment: the time now, plus the time to live.",
        `expected ${deadline} for ${brief(key)}, got ${actual}`,
      );
    }
    fail(
      deadline === null ? "A key has a deadline that it should not." : "A key's deadline is wrong.",
      `expected ${deadline ?? "none"} for ${brief(key)}, got ${actual ?? "none"}`,
    );
  }
}
