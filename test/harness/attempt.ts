import { type Failure, Problem, problemFrom } from "./failure.ts";
import { guarded } from "./guard.ts";
import { type Picture, picturesOf } from "./picture.ts";
import type { Scope } from "./steps.ts";
import { ON_CALL, Trace } from "./trace.ts";

/** A case that can be run any number of times, with the same result. */
export interface Case {
  imports: Scope;
  body(trace: Trace): void;
}

/** A run of a case that went wrong. */
export interface Attempt {
  problem: Problem;
  trace: Trace;
  printed: string[];
}

/** A case that runs longer than this is suspected of hanging. Healthy ones take a few ms. */
export const SUSPECT_MS = 500;
/** A suspect is run again with this limit before it is called a hang. */
const CONFIRM_MS = 2000;
const STARVED_RETRIES = 3;

export const HANG = new Problem(
  "hang",
  "Your code did not finish. Look for a loop that never ends, or a chain that leads back to itself.",
  "never returned",
);

/** Runs a case once. With `snapshotAt`, it also keeps what a failure at that step will show. */
export function attempt(testCase: Case, limitMs: number, snapshotAt = 0): Attempt | undefined {
  const trace = new Trace(testCase.imports, snapshotAt);
  const printed: string[] = [];
  try {
    const work = (): void => testCase.body(trace);
    if (guarded(work, limitMs, snapshotAt > 0 ? printed : undefined)) return undefined;
    return { problem: HANG, trace, printed };
  } catch (error) {
    return { problem: problemFrom(error, trace.isInsideStep), trace, printed };
  } finally {
    Object.assign(globalThis, { [ON_CALL]: undefined });
  }
}

/** Runs a failed case again, patiently. Gives nothing if it had only been slow. */
export function confirm(testCase: Case, first: Attempt): Attempt | undefined {
  const stepCount = first.trace.steps.length;
  const again = attemptPatiently(testCase, stepCount);
  // A case that fails only sometimes, through the learner's own use of chance, has still failed.
  if (again === undefined) return first.problem === HANG ? undefined : first;
  if (again.trace.steps.length === stepCount || again.problem === HANG) return again;
  return attemptPatiently(testCase, again.trace.steps.length) ?? again;
}

export function attemptPatiently(
  testCase: Case,
  snapshotAt: number,
  limitMs = CONFIRM_MS,
): Attempt | undefined {
  for (let retries = 0; ; retries++) {
    const start = process.cpuUsage();
    const result = attempt(testCase, limitMs * 2 ** retries, snapshotAt);
    const { user, system } = process.cpuUsage(start);
    // On a busy machine the limit can pass while this process hardly gets a turn.
    const wasStarved = (user + system) / 1000 < limitMs / 2;
    if (result?.problem !== HANG || !wasStarved || retries === STARVED_RETRIES) return result;
  }
}

export function describeFailure({ problem, trace, printed }: Attempt, pinned: boolean): Failure {
  const { kind, headline, detail } = problem;
  if (kind === "todo") return { kind, headline, detail, steps: [], printed: [], pinned };
  const steps = trace.source();
  const pictures = draw(trace, `${steps.at(-1)} ${detail}`);
  return { kind, headline, detail, steps, printed, pinned, ...pictures };
}

function draw(trace: Trace, focus: string): { before?: Picture; after?: Picture } {
  let pictures = {};
  try {
    guarded(() => {
      const before = trace.endsWithLoop ? undefined : trace.snapshot;
      pictures = picturesOf(before, trace.views(), focus);
    }, CONFIRM_MS);
  } catch {
    // The structure is too far gone to draw. The steps and the headline still stand.
  }
  return pictures;
}
