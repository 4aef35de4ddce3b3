import { createHook } from "node:async_hooks";
import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { fail } from "../../harness/failure.ts";
import { brief } from "../../harness/literal.ts";
import { raw } from "../../harness/steps.ts";
import type { Suite } from "../../harness/suite.ts";
import { ModelledStore } from "./commands.ts";
import type { TestStore } from "./test-store.ts";

/** A call on the key "a", which holds "x" and may die while the call is running. */
export interface Race {
  call: string;
  /** The two right outcomes, in words. */
  expected: string;
  /** What a wrong outcome means, if it is not the usual. */
  headline?: string;
  isRight(result: unknown, store: TestStore, ttlMs: number): boolean;
}

const hasExpired = (store: TestStore): boolean => store.expiredKeys === 1 && store.size === 0;
const hasSurvived = (store: TestStore): boolean =>
  store.expiredKeys === 0 && store.values.peek("a") === "x";
const isBetween = (result: unknown, least: number, most: number): boolean =>
  typeof result === "number" && result >= least && result <= most;

export const RACES = {
  expireIfDead: {
    call: 'store.expireIfDead("a")',
    expected: "true and an expiry, or false and none",
    isRight: (result, store) => (result ? hasExpired(store) : hasSurvived(store)),
  },
  get: {
    call: 'store.get("a")',
    expected: '"x", or undefined',
    isRight: (result) => result === "x" || result === undefined,
  },
  delete: {
    call: 'store.delete("a")',
    expected: "true and no expiry, or false and one",
    isRight: (result, store) => store.size === 0 && result === (store.expiredKeys === 0),
  },
  pexpire: {
    call: 'store.pexpire("a", 1000)',
    expected: "true and a new deadline, or false and an expiry",
    isRight: (result, store) =>
      result
        ? hasSurvived(store) &&
          isBetween(store.deadlines.peek("a"), 1_001_000, store.clock.wall + 1000)
        : hasExpired(store),
  },
  shortPexpire: {
    call: 'store.pexpire("a", 1)',
    expected: "the key to be held, or counted as expired",
    headline:
      "pexpire deleted the key, though ms is above 0. Do not judge the new deadline by a later reading of the clock.",
    isRight: (result, store) => hasExpired(store) || (result === true && hasSurvived(store)),
  },
  zeroPexpire: {
    call: 'store.pexpire("a", 0)',
    expected: "true and no expiry, or false and one",
    isRight: (result, store) => store.size === 0 && result === (store.expiredKeys === 0),
  },
  persist: {
    call: 'store.persist("a")',
    expected: "true and no deadline, or false and an expiry",
    isRight: (result, store) =>
      result ? hasSurvived(store) && store.deadlines.size === 0 : hasExpired(store),
  },
  pttl: {
    call: 'store.pttl("a")',
    expected: "a time left of 0 or more, or -2",
    isRight: (result, _, ttlMs) => result === -2 || isBetween(result, 0, ttlMs),
  },
  ttl: {
    call: 'store.ttl("a")',
    expected: "0, or -2",
    isRight: (result) => result === -2 || result === 0,
  },
  entries: {
    call: "[...store]",
    expected: '[["a", "x"]], or []',
    isRight: (result) => isDeepStrictEqual(result, []) || isDeepStrictEqual(result, [["a", "x"]]),
  },
  scan: {
    call: "valuesAt(store, 2)",
    expected: '["x"], or []',
    isRight: (result) => isDeepStrictEqual(result, []) || isDeepStrictEqual(result, ["x"]),
  },
} satisfies Record<string, Race>;

/** The property that a call takes a dying key as live or as dead, and never as half of each. */
export function survivesRace({ property }: Pick<Suite, "property">, race: Race): void {
  const pinned = [2, 5].flatMap((msPerNow) =>
    [1, 3, 5, 6, 7].map((ttlMs) => ({ ttlMs, msPerNow })),
  );
  property(
    `${race.call} is right though the clock moves between two readings`,
    fc.record({ ttlMs: fc.integer({ min: 1, max: 12 }), msPerNow: fc.integer({ min: 1, max: 5 }) }),
    (t, { ttlMs, msPerNow }) => {
      const model = new ModelledStore(t);
      model.set("a", "x", ttlMs);
      t.run`store.clock.msPerNow = ${msPerNow}`;
      const result = t.run`${raw(race.call)}`;
      if (race.isRight(result, model.store, ttlMs)) return;
      const { values, expiredKeys } = model.store;
      const state = values.snapshot().has("a") ? `holds ${brief(values.peek("a"))}` : "gone";
      fail(
        race.headline ??
          "The key died between two readings of the clock, and was taken as live by one and as dead by the other.",
        `expected ${race.expected}, got ${brief(result)} ("a" ${state}, ${expiredKeys} expired)`,
      );
    },
    { pinned, runs: 5 },
  );
}

/** Runs `steps`, and fails if they start a timer. No case waits long enough to see one fire. */
export function withoutTimers(steps: () => void): void {
  const timers: NodeJS.Timeout[] = [];
  const hook = createHook({
    init(_id, type, _trigger, resource) {
      if (type === "Timeout") timers.push(resource as NodeJS.Timeout);
    },
  }).enable();
  try {
    steps();
  } catch (error) {
    // If there is a timer, it is the better explanation of whatever else went wrong.
    if (timers.length === 0) throw error;
  } finally {
    hook.disable();
    for (const timer of timers) clearTimeout(timer);
  }
  if (timers.length === 0) return;
  fail(
    "Store the deadline, and start no timer. A timer ignores the store's clock, and one that is set for 30 days fires at once.",
    `expected no timers, got ${timers.length}`,
  );
}
