import type { Picture } from "./picture.ts";

export type ProblemKind = "todo" | "wrong" | "invariant" | "cost" | "threw" | "hang";

/** What went wrong in a case. Throwing one ends the case. */
export class Problem {
  constructor(
    readonly kind: ProblemKind,
    /** A sentence in the lesson's words. */
    readonly headline: string,
    /** What was expected and what happened. It is shown as a comment on the last step. */
    readonly detail: string = "",
    /** The stack of an error that the learner's code threw. */
    readonly stack: string = "",
  ) {}
}

/** A failed test as plain data, with all that is needed to show it. */
export interface Failure {
  kind: ProblemKind;
  headline: string;
  detail: string;
  /** Source code. The last step is the one that failed. */
  steps: string[];
  /** Left out when the failing step changed nothing. */
  before?: Picture;
  after?: Picture;
  /** The last lines that the learner's code printed in this case. */
  printed: string[];
  /** Whether the case is written in the suite, so that every seed finds it. */
  pinned: boolean;
  /** Whether it is a property's case, cut down, and not an example as it was written. */
  shrunk?: boolean;
  /** In a task of several functions, those that the failing step ran, the outermost first. */
  ran?: string[];
}

/** The last case that failed, as it is saved for the book to step through. */
export interface FailingCase {
  /** The name of the chapter's folders. */
  chapter: string;
  task: string;
  headline: string;
  detail: string;
  steps: string[];
}

export interface Invariant {
  /** Ends the case. `detail` should read "expected …, got …". */
  broken(detail: string): never;
  require(holds: boolean, detail: () => string): void;
}

/** A rule of a structure. `npm run verify` checks that the lesson uses the same words. */
export function invariant(words: string): Invariant {
  const broken = (detail: string): never => {
    throw new Problem("invariant", `An invariant broke: "${words}".`, detail);
  };
  return {
    broken,
    require(holds, detail) {
      if (!holds) broken(detail());
    },
  };
}

/** Ends the case because a result is wrong. */
export function fail(headline: string, detail = ""): never {
  throw new Problem("wrong", headline, detail);
}

/** A cost gate. Ends the case if `count`, the number of `what`, is over `limit`. */
export function budget(headline: string, what: string, count: number, limit: number): void {
  if (count > limit) throw new Problem("cost", headline, `${what}: ${count}, budget: ${limit}`);
}

/** What it means that the learner's code threw `error`. */
export function problemFrom(error: unknown, isInsideStep: boolean): Problem {
  if (error instanceof Problem) return error;
  const { name, message, stack } = error instanceof Error ? error : new Error(String(error));
  const task = /^TODO (\d+\.\d+)$/.exec(message)?.[1];
  if (task !== undefined) return new Problem("todo", `Task ${task} is not written yet.`, "", stack);
  const headline = isInsideStep
    ? "Your code threw an error."
    : "The tests could not read your structure. Are its given fields still as the starter has them?";
  return new Problem("threw", headline, `${name}: ${message.slice(0, 400)}`, stack);
}
