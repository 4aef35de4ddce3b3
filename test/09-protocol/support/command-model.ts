// The commands of task 9.7, beside a plain `Map` of the live keys.
import type { LogRecord } from "#work/07-aof/fields.ts";
import { budget, fail } from "../../harness/failure.ts";
import { brief } from "../../harness/literal.ts";
import { raw } from "../../harness/steps.ts";
import type { Trace } from "../../harness/trace.ts";
import { storeViews } from "./rig.ts";
import type { TestContext } from "./test-context.ts";

interface Entry {
  value: string;
  deadline: number | null;
}
type Model = Map<string, Entry>;

export const MOST = 2n ** 63n - 1n;
const FAILED_COMMIT =
  "The commit failed, and yet the store has changed. Change it only by store.commit.";
const UNLOGGED =
  "Memory is right, but the log is not, so a restart would lose this. Make every change by store.commit.";
const OK = { kind: "status", text: "OK" };
const error = (text: string): object => ({ kind: "error", text: `ERR ${text}` });

export function begin(t: Trace): TestContext {
  t.run`const context = newContext()`;
  t.watch({ views: () => storeViews(t.scope.context) });
  return t.scope.context;
}

/** Each verb runs its step on the store and on the model, and says if it changes the store. */
const VERBS = {
  get(t: Trace, model: Model, key: string): boolean {
    const headline = "GET gives the value, or null if the key is missing or dead.";
    t.expect`get(context, ["GET", ${key}])`.toBe(model.get(key)?.value ?? null, headline);
    return false;
  },
  plant(t: Trace, model: Model, key: string, value: string): boolean {
    model.set(key, { value, deadline: t.scope.context.clock.now() + 1000 });
    t.run`context.store.set(${key}, ${value}, { ttlMs: 1000 })`;
    return true;
  },
  mset(t: Trace, model: Model, pairs: [string, string][]): boolean {
    for (const [key, value] of pairs) model.set(key, { value, deadline: null });
    t.expect`mset(context, ${["MSET", ...pairs.flat()]})`.toBe(OK, "MSET gives OK.");
    return true;
  },
  del(t: Trace, model: Model, keys: string[]): boolean {
    const count = keys.filter((key) => model.delete(key)).length;
    const headline = "DEL counts the live keys that it deletes, each of them once.";
    t.expect`del(context, ${["DEL", ...keys]})`.toBe(count, headline);
    return count > 0;
  },
  add(t: Trace, model: Model, key: string, amount: bigint): boolean {
    const { value = "0", deadline = null } = model.get(key) ?? {};
    const call = t.expect`addTo(context, ${key}, ${raw(`${amount}n`)})`;
    if (!/^(0|-?[1-9]\d*)$/.test(value) || BigInt(value) !== BigInt.asIntN(64, BigInt(value))) {
      const headline = "A value that parseInteger does not take is NOT_AN_INTEGER.";
      call.toBe(error("value is not an integer or out of range"), headline);
      return false;
    }
    const sum = BigInt(value) + amount;
    if (sum !== BigInt.asIntN(64, sum)) {
      call.toBe(error("increment or decrement would overflow"), "A sum past 64 bits is OVERFLOW.");
      return false;
    }
    model.set(key, { value: String(sum), deadline });
    call.toBe(sum, "addTo gives the exact sum, as a bigint.");
    return true;
  },
  onFullDisk(t: Trace, _: Model, args: string[]): boolean {
    t.run`context.disk.room = 0`;
    t.expect`execute(context, ${args})`.toBe(
      { kind: "error", text: "MISCONF Errors writing to the AOF file: No space left on device" },
      "If store.commit throws, let the error go on to execute, which tells the client.",
    );
    t.run`context.disk.room = Infinity`;
    return false;
  },
  wait(t: Trace, model: Model, ms: number): boolean {
    t.run`context.clock.advance(${ms})`;
    for (const [key, { deadline }] of model) {
      if (deadline !== null && deadline <= t.scope.context.clock.now()) model.delete(key);
    }
    return false;
  },
};

/** Runs the steps. After each, memory and the log must both say what the model says. */
export function followModel(t: Trace, steps: [keyof typeof VERBS, ...unknown[]][]): void {
  const { store, clock } = begin(t);
  const { values, deadlines } = store.keyspace;
  const model: Model = new Map();
  const logged: Model = new Map();
  let commits = 0;
  const commit = store.log.commit.bind(store.log);
  store.log.commit = (records) => {
    commit(records);
    commits++;
    for (const record of records) replay(logged, record);
  };
  for (const [verb, ...args] of steps) {
    commits = 0;
    const isChange = Reflect.apply(VERBS[verb], undefined, [t, model, ...args]);
    const held: Model = new Map();
    for (const [key, value] of values)
      held.set(key, { value, deadline: deadlines.get(key) ?? null });
    const headlines =
      verb === "onFullDisk"
        ? [FAILED_COMMIT, FAILED_COMMIT]
        : [
            "The store does not hold what it should.",
            "A deadline is wrong. MSET clears it, and addTo keeps it.",
          ];
    requireSame(model, held, clock.now(), headlines);
    budget(
      "A command is one commit, or none if it changes nothing.",
      "commits",
      commits,
      Number(isChange),
    );
    requireSame(model, logged, clock.now(), [UNLOGGED, UNLOGGED]);
  }
}

function replay(logged: Model, record: LogRecord): void {
  if (record.op === "clear") {
    logged.clear();
  } else if (record.op === "delete") {
    logged.delete(record.key);
  } else {
    const value = record.op === "set" ? record.value : logged.get(record.key)?.value;
    if (value !== undefined) logged.set(record.key, { value, deadline: record.deadline });
  }
}

function requireSame(
  model: Model,
  actual: Model,
  now: number,
  [badValue, badDeadline]: string[],
): void {
  for (const key of new Set([...model.keys(), ...actual.keys()])) {
    const wanted = model.get(key);
    const isDead = now >= (actual.get(key)?.deadline ?? Number.POSITIVE_INFINITY);
    const got = isDead ? undefined : actual.get(key);
    if (wanted?.value !== got?.value) {
      fail(
        badValue,
        `expected ${brief(key)} to hold ${brief(wanted?.value)}, got ${brief(got?.value)}`,
      );
    }
    if (wanted?.deadline !== got?.deadline) {
      fail(badDeadline, `expected a deadline of ${wanted?.deadline}, got ${got?.deadline}`);
    }
  }
}
