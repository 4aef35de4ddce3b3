import type { SampleOptions } from "#work/06-expiry/options.ts";
import { budget, fail } from "../../harness/failure.ts";
import { brief } from "../../harness/literal.ts";
import type { Round } from "./metered-dict.ts";
import type { Model } from "./model.ts";

// The lesson's numbers. They are not imported, so that changing a constant does not move a gate.
const SWEEP_KEYS = 10;
const SWEEP_STEPS = 100;
const STEPS_PER_KEY = 10;
const SAMPLE_DEFAULTS = { keysPerRound: 20, repeatPercent: 25, budgetMs: 25 };

/** Runs one sweep, and checks it against the scan steps that `deadlines` saw. */
export function checkSweep(model: Model): void {
  const { t, store, meter } = model;
  const start = store.cursor;
  meter.reset();
  const result = t.run`${model.name}.sweep()`;

  const { steps } = meter;
  const met = steps.flatMap(({ keys }) => keys);
  budget("A sweep must scan from its cursor, not walk a table.", "keys walked", meter.walked, 0);
  if (steps.some(({ table }) => table !== store.deadlines)) {
    fail("A sweep must scan this.deadlines.", "it scanned another table");
  }
  const last = steps.at(-1);
  // A key that a shrink brings round again may be counted once or twice.
  const metEarlier = new Set(steps.slice(0, -1).flatMap(({ keys }) => keys)).size;
  const enough = `A sweep must stop once it has met ${SWEEP_KEYS} keys, dead or alive.`;
  budget(enough, "keys met before its last step", metEarlier, SWEEP_KEYS - 1);
  checkCursors(model, start);
  const tired = `A sweep must stop after ${SWEEP_STEPS} steps, even if it has met few keys.`;
  budget(tired, "scan steps", steps.length, SWEEP_STEPS);

  const isDone = met.length >= SWEEP_KEYS || steps.length === SWEEP_STEPS || last?.to === 0;
  if (!isDone && store.deadlines.size > 0) {
    fail(
      `A sweep must go on until ${SWEEP_KEYS} keys, ${SWEEP_STEPS} steps or the end of the table.`,
      `keys met: ${met.length}, scan steps: ${steps.length}`,
    );
  }
  settle(model, "sweep", result, met);
}

/** Each step begins where the one before it ended, within a sweep and from one to the next. */
function checkCursors({ store, meter: { steps } }: Model, start: number): void {
  let cursor = start;
  for (const [index, { from, to }] of steps.entries()) {
    if (index > 0 && cursor === 0) {
      fail("A sweep must stop at the end of the table.", "it went on after scan returned 0");
    }
    if (from !== cursor) {
      const headline =
        index === 0
          ? "A sweep must begin at its own store's cursor, where the last one stopped."
          : "Each scan step must begin at the cursor that the one before returned.";
      fail(headline, `expected a step from ${cursor}, got one from ${brief(from)}`);
    }
    cursor = to;
  }
  // With no deadlines left, it does not matter whether the next sweep starts afresh.
  if (store.cursor === cursor || (store.cursor === 0 && store.deadlines.size === 0)) return;
  fail(
    "A sweep must leave its place in this.cursor, for the next one.",
    `expected cursor ${cursor}, got ${brief(store.cursor)}`,
  );
}

/** Runs one `sample`, and checks after each round that it was right to go on, or to stop. */
export function checkSample(model: Model, options?: SampleOptions): void {
  const { t, store, meter } = model;
  const { keysPerRound, repeatPercent, budgetMs } = { ...SAMPLE_DEFAULTS, ...options };
  meter.reset();
  const result = model.keepingCursor(() =>
    options === undefined ? t.run`store.sample()` : t.run`store.sample(${options})`,
  );

  const { rounds } = meter;
  const own = "sample must check only the keys that randomKeys gives it.";
  budget(own, "keys walked", meter.walked, 0);
  for (const { wanted } of rounds) {
    if (wanted === keysPerRound) continue;
    fail(
      "A round must ask for keysPerRound keys.",
      `expected ${keysPerRound}, got ${brief(wanted)}`,
    );
  }
  budget(own, "scan steps", meter.steps.length, rounds.length * keysPerRound * STEPS_PER_KEY);
  if (rounds.length === 0 && store.deadlines.size > 0) {
    fail("sample must always run one round.", "randomKeys was not called");
  }

  const { msPerRound } = store.clock;
  const allowed = Math.max(1, Math.ceil(budgetMs / msPerRound));
  const isRich = ({ keys, dead }: Round): boolean =>
    keys.length > 0 && dead.length * 100 >= keys.length * repeatPercent;
  const found = (index: number): string =>
    `round ${index + 1} found ${rounds[index].dead.length} dead of ${rounds[index].keys.length}`;

  const poor = rounds.findIndex((round) => !isRich(round));
  if (poor !== -1 && poor < rounds.length - 1) {
    const why = rounds[poor].keys.length === 0 ? "no keys" : `under ${repeatPercent}% dead`;
    fail(
      `sample must stop after a round with ${why}: ${found(poor)}.`,
      `expected no round after ${poor + 1}, got ${rounds.length} in all`,
    );
  }
  const late = `No round may begin once ${budgetMs} ms have passed by clock.monotonic().`;
  budget(`${late} Here a round takes ${msPerRound} ms.`, "rounds", rounds.length, allowed);
  if (poor === -1 && rounds.length < allowed && store.deadlines.size > 0) {
    fail(
      `sample must go on while at least ${repeatPercent}% of a round are dead, and clock.monotonic() shows time left.`,
      `${found(rounds.length - 1)}, at ${rounds.length * msPerRound} of ${budgetMs} ms`,
    );
  }
  settle(
    model,
    "sample",
    result,
    rounds.flatMap(({ keys }) => keys),
  );
}

/** The dead among the keys that were met have expired, and `result` is how many they were. */
function settle(model: Model, method: string, result: unknown, met: string[]): void {
  const expired = met.filter((key) => model.meet(key)).length;
  model.limitLookups(method, met.length);
  model.compare();
  if (result !== expired) {
    fail(
      `${method} must return how many keys it expired.`,
      `expected ${expired}, got ${brief(result)}`,
    );
  }
}
