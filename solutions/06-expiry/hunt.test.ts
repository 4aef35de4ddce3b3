// Your own tests of Keyspace, with time as an input. Run them with `npm run hunt 6`.
import fc from "fast-check";
import { expect, test } from "vitest";
import { Keyspace } from "#work/06-expiry/keyspace.ts";
import { FakeClock } from "../../test/harness/fake-clock.ts";

/** A store that holds one key, "a", which was given `ttlMs` to live `waitMs` ago. */
function storeAfter(ttlMs: number, waitMs: number): Keyspace {
  const clock = new FakeClock();
  const store = new Keyspace({ clock }).set("a", "x", { ttlMs });
  clock.advance(waitMs);
  return store;
}

test("an example: a key is there for a while, and then gone", () => {
  expect(storeAfter(3000, 1000).get("a")).toBe("x");
  expect(storeAfter(3000, 1000).ttl("a")).toBe(2);
  expect(storeAfter(3000, 5000).get("a")).toBe(undefined);
});

/** Helper: just before a boundary, on it, or just after it. */
const nudges = fc.integer({ min: -1, max: 1 });

/** Helper: a moment, or months, which are more milliseconds than 32 bits hold. */
const lifetimes = fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 2 ** 34 }));

/** To write: each method, called first, finds a key live before its deadline and dead at it. */
test("a key is live until its deadline, and dead from then on", () => {
  fc.assert(
    fc.property(lifetimes, nudges, (ttlMs, nudge) => {
      // A new store for each question, since the first call to meet a dead key removes it.
      const store = (): Keyspace => storeAfter(ttlMs, ttlMs + nudge);
      const isLive = nudge < 0;
      expect(store().has("a")).toBe(isLive);
      expect(store().delete("a")).toBe(isLive);
      expect(store().persist("a")).toBe(isLive);
      expect(store().pexpire("a", 10)).toBe(isLive);
    }),
  );
});

/** To write: after `pexpire` of a live key, with any `ms`, `size`, `pttl` and `ttl` are right. */
test("pexpire gives a key that much time, or deletes it", () => {
  const halfSeconds = fc.nat(9).map((count) => 500 * count);
  fc.assert(
    fc.property(fc.oneof(fc.constant(0), halfSeconds, lifetimes), nudges, (base, nudge) => {
      const ms = base + nudge;
      const store = storeAfter(10, 0);
      store.pexpire("a", ms);
      expect(store.size).toBe(ms > 0 ? 1 : 0);
      expect(store.ttl("a")).toBe(ms > 0 ? Math.round(ms / 1000) : -2);
    }),
  );
});

/** To write: a `for` loop over the store yields no key that is dead when its turn comes. */
test("time may pass during a loop", () => {
  fc.assert(
    fc.property(fc.array(lifetimes), fc.nat(5), (ttls, pauseMs) => {
      const clock = new FakeClock(0);
      const store = new Keyspace({ clock });
      for (const [index, ttlMs] of ttls.entries()) store.set(String(index), "x", { ttlMs });
      for (const [key] of store) {
        expect(clock.now()).toBeLessThan(ttls[Number(key)]);
        clock.advance(pauseMs);
      }
    }),
  );
});

/** To write: a key that dies in the middle of a call is taken as live or as dead, never as both. */
test("time may pass during a call", () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 9 }), fc.nat(4), (leftMs, stepMs) => {
      let time = 0;
      const clock = { now: () => (time += stepMs), monotonic: () => 0 };
      const store = new Keyspace({ clock });
      store.put("a", "x", leftMs);
      const answer = store.pttl("a");
      if (store.size === 0) expect(answer).toBe(-2);
      else expect(answer).toBeGreaterThanOrEqual(0);
    }),
  );
});
