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

/** To write: each method, called first, finds a key live before its deadline and dead at it. */
test.todo("a key is live until its deadline, and dead from then on");

/** To write: after `pexpire` of a live key, with any `ms`, `size`, `pttl` and `ttl` are right. */
test.todo("pexpire gives a key that much time, or deletes it");

/** To write: a `for` loop over the store yields no key that is dead when its turn comes. */
test.todo("time may pass during a loop");

/** To write: a key that dies in the middle of a call is taken as live or as dead, never as both. */
test.todo("time may pass during a call");
