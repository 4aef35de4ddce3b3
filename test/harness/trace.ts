import { isDeepStrictEqual } from "node:util";
import { fail, Problem, problemFrom } from "./failure.ts";
import { brief } from "./literal.ts";
import { makeStep, runStep, type Scope, type Step, stepsAsSource } from "./steps.ts";
import type { View } from "./views.ts";

/** The global function by which a task's functions say that they have been called. */
export const ON_CALL = "kvbookOnCall";

/** How to look at a structure. Both read its given fields, and neither may change it. */
export interface Watcher {
  /** Runs after every step, and throws if an invariant is broken. */
  check?(): void;
  /** Must cope with a structure that is broken. */
  views?(): View[];
}

export interface Expectation {
  /** The step's value equals `expected`, deeply. `headline` says what it means if not. */
  toBe(expected: unknown, headline: string): void;
  /** The step gives an array with these items, in any order. */
  toHold(expected: unknown[], headline: string): void;
  /** The step throws an error whose name and message, as "Name: message", match. Returns it. */
  toThrow(pattern: RegExp, headline: string): Error;
}

/**
 * One case of a test. Its steps are written as source code, in tagged templates, and that text is
 * both what runs and what a failure shows. So a failure can always be pasted.
 */
export class Trace {
  /** What the suite imported, and each variable that a step has declared. */
  readonly scope: Scope;
  readonly steps: Step[] = [];
  isInsideStep = false;
  /** The views as they were just before step number `snapshotAt`, counted from 1. */
  snapshot: View[] | undefined;
  /** For each task, those of its functions that ran in the last step that ran any, in order. */
  readonly ran: Record<string, string[]> = {};
  private watcher: Watcher = {};
  private turn: Step["turn"];
  private loops = 0;

  constructor(
    imports: Scope,
    private readonly snapshotAt = 0,
  ) {
    this.scope = { ...imports };
  }

  /** From now on, checks the structure after every step, and draws it in a failure. */
  watch(watcher: Watcher): void {
    this.watcher = watcher;
    watcher.check?.();
  }

  /** Runs a step and returns its value. `const name = …` and `let name = …` declare a variable. */
  run(strings: TemplateStringsArray, ...gaps: unknown[]): Scope[string] {
    const value = this.execute(makeStep(strings, gaps));
    this.checkInvariants();
    return value;
  }

  /** Runs a step once it is told what to expect of it. */
  expect(strings: TemplateStringsArray, ...gaps: unknown[]): Expectation {
    const step = makeStep(strings, gaps);
    const settle = (isRight: boolean, headline: string, detail: () => string): void => {
      this.checkInvariants();
      if (!isRight) fail(headline, detail());
    };
    return {
      toBe: (expected, headline) => {
        const actual = this.execute(step);
        // `===` lets -0 pass for 0, which nothing in this book can tell apart.
        const isRight = actual === expected || isDeepStrictEqual(actual, expected);
        settle(isRight, headline, () => `expected ${brief(expected)}, got ${brief(actual)}`);
      },
      toHold: (expected, headline) => {
        const actual = this.execute(step);
        const detail = (): string => `expected ${brief(expected)}, got ${brief(actual)}`;
        settle(Array.isArray(actual) && hasSameItems(actual, expected), headline, detail);
      },
      toThrow: (pattern, headline) => {
        let value: unknown;
        try {
          value = this.execute(step);
        } catch (error) {
          if (error instanceof Problem || problemFrom(error, true).kind === "todo") throw error;
          this.isInsideStep = false;
          const detail = (): string => `expected an error like ${pattern}, got ${error}`;
          settle(pattern.test(String(error)), headline, detail);
          step.hasThrown = true;
          return error as Error;
        }
        return fail(headline, `expected an error like ${pattern}, got ${brief(value, 60)}`);
      },
    };
  }

  /**
   * Runs `body` `count` times. Its steps can name `i`, and a failure shows them as one `for` loop.
   * Invariants are checked once, at the end, so that a long loop stays cheap.
   */
  loop(count: number, body: (index: number) => void): void {
    if (this.turn !== undefined) throw new Error("Trace.loop cannot be nested");
    const loop = this.loops++;
    for (let index = 0; index < count; index++) {
      this.turn = { loop, index };
      this.scope.i = index;
      body(index);
    }
    this.turn = undefined;
    this.checkInvariants();
  }

  views(): View[] {
    return this.watcher.views?.() ?? [];
  }

  /** The steps so far, as statements. */
  source(): string[] {
    return stepsAsSource(this.steps, this.turn !== undefined);
  }

  /** Like `source`, and then forgets those steps, so that a prompt can go on after a failure. */
  takeSource(): string[] {
    const source = this.source();
    this.steps.length = 0;
    this.turn = undefined;
    return source;
  }

  /** Whether the last statement is a whole loop, so that "before the last step" would mislead. */
  get endsWithLoop(): boolean {
    return this.turn === undefined && this.steps.at(-1)?.turn !== undefined;
  }

  private execute(step: Step): unknown {
    step.turn = this.turn;
    if (this.steps.length + 1 === this.snapshotAt) this.snapshot = this.views();
    this.steps.push(step);
    this.isInsideStep = true;
    // Only the run that is drawn takes note. The runner has the tasks' functions call this.
    if (this.snapshotAt > 0) Object.assign(globalThis, { [ON_CALL]: this.callNoter() });
    const value = runStep(step, this.scope);
    this.isInsideStep = false;
    return value;
  }

  private callNoter(): (task: string, name: string) => void {
    const inThisStep: Record<string, string[]> = {};
    return (task, name) => {
      if (!this.isInsideStep) return;
      inThisStep[task] ??= [];
      if (!inThisStep[task].includes(name)) inThisStep[task].push(name);
      this.ran[task] = inThisStep[task];
    };
  }

  private checkInvariants(): void {
    if (this.turn === undefined) this.watcher.check?.();
  }
}

function hasSameItems(actual: unknown[], expected: unknown[]): boolean {
  if (actual.length !== expected.length) return false;
  const sorted = (items: unknown[]): unknown[] =>
    items
      .map((item) => ({ item, key: Array.isArray(item) ? item[0] : item }))
      .map(({ item, key }) => ({ item, order: `${String(key)} ${typeof key}` }))
      .sort((left, right) => Number(left.order > right.order) - Number(left.order < right.order))
      .map(({ item }) => item);
  return isDeepStrictEqual(sorted(actual), sorted(expected));
}
