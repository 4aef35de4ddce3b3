import { fail, invariant } from "../../harness/failure.ts";
import { brief } from "../../harness/literal.ts";
import type { Trace } from "../../harness/trace.ts";
import { type DeadlinesView, entryItem, keyText } from "../../harness/views.ts";
import { MeteredDict } from "./metered-dict.ts";
import type { TestStore } from "./test-store.ts";

const NO_ORPHANS = invariant("No deadline without a value");
const WHOLE_DEADLINES = invariant("A deadline is a whole number");

export interface Held {
  values: Map<string, string>;
  deadlines: Map<string, number>;
}

/** Reads both tables without changing them, and throws if an invariant is broken. */
export function held(store: TestStore): Held {
  for (const name of ["values", "deadlines"] as const) {
    if (store[name] instanceof MeteredDict) continue;
    fail("Keep the two tables that the constructor made.", `${name} is now something else`);
  }
  const values = store.values.snapshot();
  const deadlines = store.deadlines.snapshot();
  for (const [key, deadline] of deadlines) {
    if (!values.has(key)) NO_ORPHANS.broken(`${brief(key)} is in deadlines, and not in values`);
    if (!Number.isInteger(deadline)) {
      WHOLE_DEADLINES.broken(`deadlines holds ${brief(deadline)} for ${brief(key)}`);
    }
  }
  return { values, deadlines };
}

/** Every key, in its place before or after the clock. */
export function deadlinesView(store: TestStore): DeadlinesView {
  const values = store.values.snapshot();
  const deadlines = store.deadlines.snapshot();
  const keys = [...new Set([...values.keys(), ...deadlines.keys()])].map((key) => {
    const stored = deadlines.get(key);
    const deadline = Number.isFinite(stored) ? (stored as number) : null;
    if (!values.has(key)) return { key, text: keyText(key), deadline, fault: "no value" };
    const isBad = deadlines.has(key) && !Number.isInteger(stored);
    const fault = isBad ? `deadline ${brief(stored, 12)}` : undefined;
    return { ...entryItem({ key, value: values.get(key) }), deadline, fault };
  });
  const cursor = store.cursor === 0 ? "" : `, cursor ${brief(store.cursor, 12)}`;
  const title = `${values.size} held, ${brief(store.expiredKeys, 12)} expired${cursor}`;
  return { kind: "deadlines", title, now: store.clock.wall, keys };
}

/** From now on, checks `store` after every step, and draws it in a failure. */
export function watchStore(t: Trace, store: TestStore): void {
  t.watch({ check: () => held(store), views: () => [deadlinesView(store)] });
}
