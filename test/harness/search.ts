import { resourceLimits } from "node:worker_threads";
import fc from "fast-check";
import {
  type Attempt,
  attempt,
  attemptPatiently,
  type Case,
  confirm,
  HANG,
  SUSPECT_MS,
} from "./attempt.ts";
import { Problem } from "./failure.ts";

export interface Search<Input> {
  inputs: fc.Arbitrary<Input>;
  caseFor(input: Input): Case;
  pinned: Input[];
  runs: number;
  seed: number;
  shrink: boolean;
}

export interface Finding extends Attempt {
  pinned: boolean;
  shrunk: boolean;
}

/** While a hang is being shrunk, a candidate gets this long. The winner is confirmed at length. */
const SHRINK_HANG_MS = 40;
/** Shrinking settles for the best case so far after this long. */
const SHRINK_BUDGET_MS = 1500;

/** Right code takes a thirtieth of this or less. Work that grows with the square takes minutes. */
const LARGE_MS = 5000;
/** Node gives a program just under 1, and keeps some of a thread's for itself. */
const USUAL_STACK_MB = 1.25;
const ARGUMENTS_PER_MB = 2 ** 17;
const TOO_SLOW = new Problem(
  "hang",
  "Your code passes the small cases, but did not finish a large one. Look for work that is " +
    "repeated for each item: a copy or a search inside a loop.",
  "did not return",
);

export function tryExample(testCase: Case): Finding | undefined {
  const first = attempt(testCase, SUSPECT_MS);
  const confirmed = first && confirm(testCase, first);
  return confirmed && { ...confirmed, pinned: true, shrunk: false };
}

/** A large case gets the patient limit at once. It is run only once, so it has no "before" picture. */
export function tryLarge(testCase: Case): Finding | undefined {
  const first = withUsualStack(() => attemptPatiently(testCase, 0, LARGE_MS));
  if (first === undefined) return undefined;
  const found = first.problem === HANG ? { ...first, problem: TOO_SLOW } : first;
  return { ...found, pinned: true, shrunk: false };
}

/**
 * The runner tests in a thread, whose stack is four times a program's. A spread that overflows in a
 * lab or the server would fit there, so arguments that nobody reads take up the difference.
 */
function withUsualStack<Result>(work: () => Result): Result {
  const spareMb = Math.max(0, (resourceLimits.stackSizeMb ?? 0) - USUAL_STACK_MB);
  return Reflect.apply(work, undefined, new Array(spareMb * ARGUMENTS_PER_MB));
}

/** Tries the pinned inputs and then random ones, and cuts the first that fails down to size. */
export function tryProperty<Input>(search: Search<Input>): Finding | undefined {
  const excused = new Set<number>();
  for (;;) {
    const found = findFailure(search, excused);
    if (found === undefined) return undefined;
    for (const { input, failed } of new Set([found.shortest, found.first])) {
      const confirmed = confirm(search.caseFor(input), failed);
      const pinned = found.run < search.pinned.length;
      if (confirmed) return { ...confirmed, pinned, shrunk: search.shrink };
    }
    excused.add(found.run); // It was only slow. The same seed brings the same cases again.
  }
}

interface Failed<Input> {
  input: Input;
  failed: Attempt;
}

interface Found<Input> {
  run: number;
  first: Failed<Input>;
  shortest: Failed<Input>;
}

function findFailure<Input>(search: Search<Input>, excused: Set<number>): Found<Input> | undefined {
  let found: Found<Input> | undefined;
  let run = -1;
  let stopShrinkingAt = 0;

  const failsFirst = (input: Input): boolean => {
    run++;
    const failed = excused.has(run) ? undefined : attempt(search.caseFor(input), SUSPECT_MS);
    if (failed === undefined) return false;
    const first = { input, failed };
    found = { run, first, shortest: first };
    const isWorthShrinking = search.shrink && failed.problem.kind !== "todo";
    stopShrinkingAt = isWorthShrinking ? performance.now() + SHRINK_BUDGET_MS : 0;
    return true;
  };

  const failsToo = (input: Input): boolean => {
    if (found === undefined || performance.now() > stopShrinkingAt) return false;
    const isHang = found.first.failed.problem === HANG;
    const failed = attempt(search.caseFor(input), isHang ? SHRINK_HANG_MS : SUSPECT_MS);
    if (failed === undefined || (failed.problem === HANG) !== isHang) return false;
    found.shortest = { input, failed };
    return true;
  };

  fc.check(
    fc.property(search.inputs, (input) => !(found ? failsToo(input) : failsFirst(input))),
    {
      seed: search.seed,
      numRuns: search.pinned.length + search.runs,
      examples: search.pinned.map((input): [Input] => [input]),
      endOnFailure: !search.shrink,
    },
  );
  if (found !== undefined) dropSteps(found.shortest.input, failsToo);
  return found;
}

/**
 * fast-check cannot shrink every pinned input, and may leave a step that no longer matters. This
 * takes steps out of `input.steps`, one at a time, until each one that is left is needed.
 */
function dropSteps<Input>(input: Input, fails: (input: Input) => boolean): void {
  const steps = (input as { steps?: unknown } | null)?.steps;
  if (!Array.isArray(steps)) return;
  let kept: unknown[] = steps;
  for (let index = kept.length - 1; index >= 0; index--) {
    const fewer = kept.toSpliced(index, 1);
    if (fails({ ...input, steps: fewer })) kept = fewer;
  }
  if (kept.length < steps.length) dropSteps({ ...input, steps: kept }, fails);
}
