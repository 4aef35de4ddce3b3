import { writeFileSync } from "node:fs";
import inspector from "node:inspector";
import type fc from "fast-check";
import { describe, inject, test } from "vitest";
import { describeFailure } from "./attempt.ts";
import { liftTimeLimit } from "./guard.ts";
import { type Finding, tryExample, tryLarge, tryProperty } from "./search.ts";
import type { Settings } from "./settings.ts";
import type { Scope } from "./steps.ts";
import type { Trace } from "./trace.ts";

export interface PropertyOptions<Input> {
  /** Inputs that every run tries first, so that no known mistake gets by on luck. */
  pinned?: Input[];
  /** How many random inputs follow them. */
  runs?: number;
}

export interface Suite {
  /** The tests of one task. They run in order, and stop at the first failure. */
  task(id: string, title: string, define: () => void): void;
  example(name: string, body: (t: Trace) => void): void;
  /**
   * An example at a size that a lab or the server reaches. It comes last in its task, and the
   * watcher runs it only after that task's first verdict.
   */
  large(name: string, body: (t: Trace) => void): void;
  /** If an input has a list called `steps`, shrinking also tries leaving each of them out. */
  property<Input>(
    name: string,
    inputs: fc.Arbitrary<Input>,
    body: (t: Trace, input: Input) => void,
    options?: PropertyOptions<NoInfer<Input>>,
  ): void;
}

const DEFAULT_RUNS = 60;
const settings: Settings = inject("kvbook");
const failedTasks = new Set<string>();
let hasHung = false;

/** The runner tests a copy of the code, in which no breakpoint is set, so it keeps its guard. */
const isDebugged = !settings.breadcrumb && inspector.url() !== undefined;
if (isDebugged) liftTimeLimit();

/** Makes the functions that a suite is written with. Its steps can name all that is in `imports`. */
export function suite(imports: Scope): Suite {
  let currentTask = "";

  function define(name: string, find: () => Finding | undefined): void {
    const id = currentTask;
    test(name, isDebugged ? { timeout: 0 } : {}, async (context) => {
      // Every later task would probably hang too, and each hang takes seconds to confirm.
      if (hasHung || failedTasks.has(id)) context.skip();
      dropBreadcrumb(`${id} ${name}`);
      const finding = find();
      dropBreadcrumb(`after ${id} ${name}`);
      if (finding === undefined) return;

      failedTasks.add(id);
      hasHung = finding.problem.kind === "hang";
      const failure = {
        ...describeFailure(finding, finding.pinned),
        shrunk: finding.shrunk,
        ran: finding.trace.ran[id],
      };
      Object.assign(context.task.meta, { failure });
      const error = new Error(failure.headline);
      if (!settings.breadcrumb) {
        // Plain vitest has no runner behind it to draw the failure, so the message is the drawing.
        const { failureLines } = await import("./failure-text.ts");
        error.message = `${failureLines(failure).join("\n")}\n\nSeed: ${settings.seed}`;
      }
      error.stack = `Error: ${error.message}\n${ownFrames(finding.problem.stack)}`;
      throw error;
    });
  }

  return {
    task(id, title, defineTests) {
      if (settings.tasks !== undefined && !settings.tasks.includes(id)) return;
      describe(`${id} ${title}`, () => {
        currentTask = id;
        defineTests();
      });
    },
    example(name, body) {
      define(name, () => tryExample({ imports, body }));
    },
    large(name, body) {
      if (settings.largeOf?.includes(currentTask) === false) return;
      define(name, () => tryLarge({ imports, body }));
    },
    property(name, inputs, body, { pinned = [], runs = DEFAULT_RUNS } = {}) {
      define(name, () =>
        tryProperty({
          inputs,
          caseFor: (input) => ({ imports, body: (t) => body(t, input) }),
          pinned,
          runs: settings.pinnedOnly ? 0 : runs,
          seed: settings.seed,
          shrink: !settings.quick,
        }),
      );
    },
  };
}

function dropBreadcrumb(text: string): void {
  if (settings.breadcrumb) writeFileSync(settings.breadcrumb, text);
}

/** The frames of a stack that lie in a chapter's code. */
function ownFrames(stack: string): string {
  const isOwn = (line: string): boolean =>
    /^\s+at .*[\\/]\d\d-[^\\/]+[\\/][^\\/]/.test(line) &&
    !/node_modules|[\\/]test[\\/](\d\d-|harness)/.test(line);
  return stack.split("\n").filter(isOwn).join("\n");
}
