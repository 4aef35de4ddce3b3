import fc from "fast-check";
import type { SyncPolicy } from "#work/07-aof/log.ts";
import { type Action, anyAction, anyPolicy, History } from "../../07-aof/support/history.ts";
import { oneOf } from "../../harness/keys.ts";
import { literal } from "../../harness/literal.ts";
import type { Luck } from "../../harness/simulated-file.ts";
import { type Raw, raw } from "../../harness/steps.ts";
import type { Trace } from "../../harness/trace.ts";
import { mustWork, newDisk } from "./rig.ts";

export type Event =
  Action | { verb: "save" | "startRewrite" } | { verb: "restart"; aofEnabled: boolean };

/** Some events, and then a crash in place of the `nth` disk call of the last one, or just after it. */
export interface Story {
  steps: Event[];
  last: Event;
  nth: number;
  /** What the power cut spares, or "kill" if only the process dies. */
  luck: Luck | "kill";
  policy: SyncPolicy;
  limits?: Record<string, number>;
}

export const TICK: Event = { verb: "tick" };
export const SAVE: Event = { verb: "save" };
export const REWRITE: Event = { verb: "startRewrite" };
export const set = (key: string, value: string): Event => ({ verb: "set", key, value });
export const restart = (aofEnabled: boolean): Event => ({ verb: "restart", aofEnabled });

export const LUCKS: Story["luck"][] = [{}, { names: true }, "kill", { keep: 40, names: true }];
const LIMITS: Story["limits"][] = [
  undefined,
  { rewriteSliceSteps: 2 },
  { rewriteSliceSteps: 3, rewriteMinSize: 100 },
  { rewriteDiffLimit: 60 },
];

const anyHousework = oneOf([TICK, REWRITE, TICK, TICK, SAVE, REWRITE, TICK, TICK]);
const anyEvent: fc.Arbitrary<Event> = fc.oneof(
  { weight: 10, arbitrary: anyAction },
  { weight: 10, arbitrary: anyHousework },
  { weight: 1, arbitrary: oneOf([restart(true), restart(false)]) },
);

export function anyStory(maxLength: number): fc.Arbitrary<Story> {
  return fc.record({
    steps: fc.array(anyEvent, { maxLength, size: "max" }),
    last: fc.oneof(anyHousework, anyEvent),
    nth: fc.integer({ min: 1, max: 9 }),
    luck: oneOf(LUCKS),
    policy: anyPolicy,
    limits: oneOf(LIMITS),
  });
}

/** `story` with its crash at each of the first `calls` disk calls, with and without luck. */
export function atEveryCall(calls: number, story: Omit<Story, "nth" | "luck">): Story[] {
  return Array.from({ length: calls }, (_, index) =>
    LUCKS.slice(0, 2).map((luck) => ({ ...story, nth: index + 1, luck })),
  ).flat();
}

/** Plays a story. The store must come back with all that was safe, and go on working. */
export function tell(t: Trace, { steps, last, nth, luck, policy, limits }: Story): void {
  const disk = newDisk(t);
  const history = new History(t, [...steps, last] as Action[], "no");
  let isLogOn = true;
  let safe = 0;

  const open = (): Raw => {
    const options = [
      t.scope.clock && "clock",
      policy !== "always" && `appendfsync: "${policy}"`,
      !isLogOn && "aofEnabled: false",
      limits && literal(limits).slice(2, -2),
    ].filter(Boolean);
    return raw(options.length === 0 ? "storeOn(disk)" : `storeOn(disk, { ${options.join(", ")} })`);
  };

  const happen = (event: Event, isRisky: boolean): void => {
    if (event.verb === "restart") {
      if (!t.run`disk.survives(() => store.close())`) return;
      safe = history.acknowledged;
      isLogOn = event.aofEnabled;
      t.run`disk.survives(() => (store = ${open()}))`;
      return;
    }
    const isSafeAtOnce = isLogOn && policy === "always";
    if (isSafeAtOnce && !isRisky) history.perform(event as Action);
    else history.risk(event as Action);
    const syncs = event.verb === "sync" || (event.verb === "tick" && policy === "pertick");
    const isSaved = isSafeAtOnce || event.verb === "save" || (isLogOn && syncs);
    if (isSaved && !disk.isDead) safe = history.acknowledged;
  };

  t.run`let store = ${open()}`;
  mustWork("Nothing has gone wrong with the disk, so this must work.", () => {
    for (const event of steps) happen(event, false);
  });
  t.run`disk.crashAtCall(${nth})`;
  happen(last, true);
  if (luck === "kill" && isLogOn) safe = history.acknowledged;
  // A store whose log is off has no open file, so the rig cannot tell that it has died.
  t.scope.store = undefined;
  if (luck === "kill") t.run`disk.kill()`;
  else if (Object.keys(luck).length === 0) t.run`disk.powerCut()`;
  else t.run`disk.powerCut(${luck})`;

  isLogOn = true;
  mustWork("The store must start again after a crash.", () => t.run`store = ${open()}`);
  history.requireStateFrom(safe, "After the crash, the store is in no state that it may be in.");

  history.perform(set("z", "9") as Action);
  t.run`store.sync()`;
  t.run`disk.powerCut()`;
  mustWork("The store must start again after a crash.", () => t.run`store = ${open()}`);
  history.requireStateFrom(0, "A write that was made after recovery has been lost.");
}
