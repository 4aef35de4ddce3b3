import fc from "fast-check";
import { AWKWARD_KEYS, oneOf } from "../../harness/keys.ts";
import type { Suite } from "../../harness/suite.ts";
import { checkSample, checkSweep } from "./active-expiry-checks.ts";
import { ModelledStore } from "./commands.ts";
import { checkEntries, checkScan } from "./walks.ts";

/** Few keys, so that a sequence often comes back to one that has died. */
const key = oneOf([..."aaaaaabbbbbccccddd", ...AWKWARD_KEYS.slice(0, 3)]);
const value = oneOf(["x", "y", ""]);
/** Times to live and moves of the clock share these, so that `now` often lands on a deadline. */
const SPANS = [10, 1, 9, 11, 499, 500, 1000, 1500];
/** The clock starts at 1000000. */
const deadline = oneOf([null, 1_000_010, 1_000_000, 999_999, 2_000_000, 0]);
const crowdSize = oneOf([0, 1, 3, 12, 30]);

/** A jump that takes the clock to a real date, which needs more than 32 bits. */
const TO_TODAY = 1_800_000_000_000;

/** The arguments of each kind of step. */
const ARGUMENTS = {
  put: [key, value, deadline],
  putDeadline: [key, deadline],
  drop: [key],
  set: [key, value, oneOf([null, ...SPANS])],
  advance: [oneOf(SPANS)],
  jump: [oneOf([10, -10, 1000, -1000, 3_600_000])],
  expireIfDead: [key],
  get: [key],
  has: [key],
  delete: [key],
  pexpire: [key, oneOf([...SPANS, 0, -1, 2 ** 32])],
  persist: [key],
  pttl: [key],
  ttl: [key],
  fill: [fc.record({ dead: crowdSize, live: crowdSize }, { noNullPrototype: true })],
  clear: [],
  entries: [],
  scan: [fc.nat(7)],
  sweep: [],
  sample: [],
} satisfies Record<string, fc.Arbitrary<unknown>[]>;

export type Verb = keyof typeof ARGUMENTS;
export type StoreStep = [Verb, ...unknown[]];

function play(model: ModelledStore, [verb, ...args]: StoreStep): void {
  if (verb === "entries") checkEntries(model);
  else if (verb === "scan") checkScan(model, args[0] as number);
  else if (verb === "sweep") checkSweep(model);
  else if (verb === "sample") checkSample(model);
  else Reflect.apply(model[verb], model, args);
}

/**
 * The property that any sequence of `verbs` does to the store what it does to the model.
 * A verb that is listed twice comes twice as often.
 */
export function agreesWithModel(
  { property }: Pick<Suite, "property">,
  verbs: Verb[],
  pinned: StoreStep[][],
  runs = 30,
): void {
  const kinds = verbs.map(
    (verb) => fc.tuple<unknown[]>(fc.constant(verb), ...ARGUMENTS[verb]) as fc.Arbitrary<StoreStep>,
  );
  property(
    `any sequence of ${[...new Set(verbs)].join(", ")} agrees with the model`,
    fc.record({ steps: fc.array(fc.oneof(...kinds), { maxLength: 24, size: "max" }) }),
    (t, { steps }) => {
      const model = new ModelledStore(t);
      for (const step of steps) play(model, step);
    },
    { pinned: pinned.map((steps) => ({ steps })), runs },
  );
}

/**
 * Sequences that try `steps` on the key "a" in each state that a key can be in: missing, with no
 * deadline, about to die, just dead, long dead, and with the wall clock set forwards or back.
 * A live key and a dead one are also tried at a real date, after a `clear`, and as the key "".
 */
export function inEveryState(...steps: StoreStep[]): StoreStep[][] {
  const mortal: StoreStep = ["set", "a", "x", 10];
  const states: StoreStep[][] = [
    [],
    [["set", "a", "x", null]],
    [["set", "a", "", null]],
    [["set", "a", "", 10]],
    [mortal, ["advance", 9]],
    [mortal, ["advance", 10]],
    [mortal, ["advance", 11]],
    [mortal, ["jump", 10]],
    [mortal, ["advance", 10], ["jump", -10]],
    [["put", "a", "x", 0]],
  ];
  const sequence = (state: StoreStep[]): StoreStep[] => [["set", "b", "y", 1], ...state, ...steps];
  const withEmptyKey = (step: StoreStep): StoreStep =>
    step.map((part) => (part === "a" ? "" : part)) as StoreStep;
  const unusual = [9, 10].flatMap((ms) => {
    const state: StoreStep[] = [mortal, ["advance", ms]];
    return [
      sequence([["jump", TO_TODAY], ...state]),
      sequence([...steps, ["clear"], ...state]),
      sequence(state).map(withEmptyKey),
    ];
  });
  return [...states.map(sequence), ...unusual];
}
