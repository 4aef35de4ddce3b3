import fc from "fast-check";
import type { LogRecord } from "#work/07-aof/fields.ts";
import { SYNC_POLICIES, type SyncPolicy } from "#work/07-aof/log.ts";
import { budget, fail } from "../../harness/failure.ts";
import { FakeClock } from "../../harness/fake-clock.ts";
import { oneOf } from "../../harness/keys.ts";
import { literal } from "../../harness/literal.ts";
import { type Raw, raw } from "../../harness/steps.ts";
import type { Trace } from "../../harness/trace.ts";
import { CLEAR, deadlineOf, deleteOf, setOf } from "./format.ts";
import {
  afterRecords,
  aliveAt,
  type Contents,
  contentsText,
  recordText,
  sameContents,
  source,
} from "./model.ts";
import { heldBy, logged } from "./rig.ts";

export type Action =
  | { verb: "set"; key: string; value: string; ttlMs?: number }
  | { verb: "pexpire"; key: string; ms: number }
  | { verb: "get" | "delete" | "persist"; key: string }
  | { verb: "commit"; records: LogRecord[] }
  | { verb: "advance"; ms: number }
  | { verb: "clear" | "tick" | "sync" };

const key = oneOf(["a", "b", "c", "", "€"]);
const value = oneOf(["1", "2", "3", "", "ä\r\n"]);
const setOrDelete = fc.oneof(
  fc.tuple(key, value).map(([name, text]) => setOf(name, text)),
  key.map(deleteOf),
);

export const anyAction = fc.oneof(
  { weight: 2, arbitrary: fc.record({ verb: fc.constant("set"), key, value }) },
  fc.record({ verb: fc.constant("set"), key, value, ttlMs: oneOf([100, 1, 300]) }),
  fc.record({ verb: fc.constant("pexpire"), key, ms: oneOf([100, 300, 1, 0, -1]) }),
  { weight: 2, arbitrary: fc.record({ verb: oneOf(["get", "delete", "persist"]), key }) },
  fc.record({ verb: fc.constant("commit"), records: fc.array(setOrDelete, { maxLength: 3 }) }),
  fc.record({ verb: fc.constant("advance"), ms: oneOf([100, 1, 200]) }),
  fc.record({ verb: oneOf(["tick", "sync", "tick", "clear"]) }),
) as fc.Arbitrary<Action>;

export const anyPolicy = oneOf<SyncPolicy>(["always", "pertick", "no"]);

const set = (key: string, value: string, ttlMs?: number): Action => ({
  verb: "set",
  key,
  value,
  ttlMs,
});
const pexpire = (key: string, ms: number): Action => ({ verb: "pexpire", key, ms });
const commit = (...records: LogRecord[]): Action => ({ verb: "commit", records });
const WAIT: Action = { verb: "advance", ms: 100 };

/** Calls that change nothing or undo each other, empty strings, and times that need over 32 bits. */
export const PINNED_HISTORIES: { policy: SyncPolicy; steps: Action[] }[] = [
  [commit(setOf("a", "1"), setOf("b", "2")), commit(), set("a", "1"), commit(setOf("a", "1"))],
  [
    set("a", "1", 100),
    set("a", "1", 100),
    pexpire("a", 100),
    pexpire("a", 300),
    pexpire("a", 1),
    set("a", "2"),
  ],
  [
    commit(setOf("a", "1"), setOf("a", "2"), deleteOf("x"), deadlineOf("a", 2 ** 42)),
    commit(CLEAR, setOf("b", "2", 5)),
  ],
  [
    set("", ""),
    pexpire("", 100),
    WAIT,
    pexpire("", 100),
    set("", ""),
    pexpire("", 0),
    pexpire("", 0),
  ],
  [
    set("a", "1", 2 ** 40),
    pexpire("a", 2 ** 41),
    set("b", "2", 100),
    WAIT,
    set("b", "2"),
    pexpire("a", -(2 ** 40)),
  ],
].flatMap((steps) => SYNC_POLICIES.map((policy) => ({ policy, steps })));

interface Plan {
  code: string;
  /** What the action comes to. */
  records?: LogRecord[];
  answer?: { is: unknown };
}

function planFor(action: Action, alive: Contents, now: number): Plan {
  const call = (...args: unknown[]): string =>
    `store.${action.verb}(${args.map((it) => literal(it)).join(", ")})`;
  const held = "key" in action ? alive.get(action.key) : undefined;
  const when = (is: boolean, record: LogRecord): Omit<Plan, "code"> => ({
    records: is ? [record] : [],
    answer: { is },
  });
  switch (action.verb) {
    case "set": {
      const { key, value, ttlMs } = action;
      if (ttlMs === undefined) return { code: call(key, value), records: [setOf(key, value)] };
      return { code: call(key, value, { ttlMs }), records: [setOf(key, value, now + ttlMs)] };
    }
    case "pexpire": {
      const { key, ms } = action;
      const record = ms > 0 ? deadlineOf(key, now + ms) : deleteOf(key);
      return { code: call(key, ms), ...when(held !== undefined, record) };
    }
    case "get":
      return { code: call(action.key), answer: { is: held?.value } };
    case "delete":
      return { code: call(action.key), ...when(held !== undefined, deleteOf(action.key)) };
    case "persist": {
      const hasDeadline = typeof held?.deadline === "number";
      return { code: call(action.key), ...when(hasDeadline, deadlineOf(action.key, null)) };
    }
    case "commit":
      return { code: `store.commit([${source(...action.records).text}])`, records: action.records };
    case "advance":
      return { code: `clock.advance(${action.ms})` };
    default:
      return { code: call(), records: action.verb === "clear" ? [CLEAR] : [] };
  }
}

/** Runs actions on `store`, and keeps each state that a right store would have passed through. */
export class History {
  /** The source code that opens the store. */
  readonly open: Raw;
  states: Contents[] = [new Map()];
  /** The last state that was acknowledged, and the last that must outlive a power cut. */
  acknowledged = 0;
  safe = 0;
  private readonly clock: FakeClock;

  constructor(
    private readonly t: Trace,
    actions: Action[],
    private readonly policy: SyncPolicy = "always",
  ) {
    const needsClock = actions.some(({ verb }) => verb === "advance");
    this.clock = needsClock ? t.run`const clock = new FakeClock()` : new FakeClock();
    const options = [needsClock && "clock", policy !== "always" && `appendfsync: "${policy}"`];
    const given = options.filter(Boolean).join(", ");
    this.open = raw(given === "" ? "openStore(disk)" : `openStore(disk, { ${given} })`);
  }

  /** Runs an action, and checks its answer and what the store holds afterwards. */
  perform(action: Action): void {
    const { code, answer } = this.begin(action);
    if (answer === undefined) this.t.run`${raw(code)}`;
    else this.t.expect`${raw(code)}`.toBe(answer.is, `${action.verb} gave the wrong answer.`);
    this.acknowledge(action);
    this.requireStateFrom(this.acknowledged, "The store does not hold what it should.");
  }

  /** Like `perform`. The log must also gain the action's records, and be synced by its policy alone. */
  performAndReadLog(action: Action): void {
    const { disk, store } = this.t.scope;
    const now = this.clock.now();
    const held = heldBy(store.keyspace);
    const { records = [] } = planFor(action, aliveAt(now, held), now);
    const [start, syncs] = [logged(disk).length, disk.count("sync")];
    this.perform(action);
    if (!["set", "pexpire", "commit"].includes(action.verb)) return;

    const isDead = "key" in action && held.has(action.key) && !aliveAt(now, held).has(action.key);
    const own = records.map(
      (it, index) => recordText(it) + (index < records.length - 1 ? " (more)" : ""),
    );
    const wanted = [...(isDead ? [recordText(deleteOf(action.key))] : []), ...own].join(", ");
    const got = logged(disk).slice(start).join(", ");
    if (got !== wanted) {
      const first = isDead ? "A dead key expires first. Then " : "";
      const headline = `${first}${action.verb} must log its records, as they are and as one change.`;
      fail(headline, `expected the new records [${wanted}], got [${got}]`);
    }
    if (this.policy !== "always") {
      budget(
        `Under "${this.policy}", ${action.verb} must not sync.`,
        "syncs",
        disk.count("sync") - syncs,
        0,
      );
    } else if (records.length > 0) {
      const headline =
        'Under "always", a change is synced before it returns. log.commit does that.';
      budget(headline, "unsynced bytes", store.info().unsyncedBytes, 0);
    }
  }

  /** Runs an action in which the machine may stop. */
  risk(action: Action): void {
    const { code } = this.begin(action);
    if (this.t.run`disk.survives(() => ${raw(code)})`) this.acknowledge(action);
  }

  /** The store must be in one of the states from `first` on. The history goes on from that one. */
  requireStateFrom(first: number, headline: string): void {
    const now = this.clock.now();
    const actual = aliveAt(now, heldBy(this.t.scope.store.keyspace));
    const allowed = this.states.slice(first).map((state) => aliveAt(now, state));
    if (!allowed.some((state) => sameContents(state, actual))) {
      const texts = new Set(allowed.map(contentsText));
      fail(headline, `expected ${[...texts].join(" or ")}, got ${contentsText(actual)}`);
    }
    this.states = [actual];
    this.acknowledged = this.safe = 0;
  }

  private begin(action: Action): Plan {
    const now = this.clock.now();
    const alive = aliveAt(now, this.states[this.states.length - 1]);
    const plan = planFor(action, alive, now);
    this.states.push(afterRecords(alive, plan.records ?? []));
    return plan;
  }

  private acknowledge({ verb }: Action): void {
    this.acknowledged = this.states.length - 1;
    const isTickSync = verb === "tick" && this.policy === "pertick";
    if (this.policy === "always" || verb === "sync" || isTickSync) this.safe = this.acknowledged;
  }
}
