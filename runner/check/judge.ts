import type { Settings } from "../../test/harness/settings.ts";
import type { Chapter, Task } from "../course/chapters.ts";
import type { Defect, Place } from "../course/defect.ts";
import { filesInUse } from "../course/imported-files.ts";
import { locate } from "../course/locate.ts";
import { skippedTasks } from "../course/skip-mark.ts";
import { foundationOf, gateFiles } from "../course/suite-files.ts";
import { partOf, referenceTree, type Tree } from "../course/tree.ts";
import { withCallNotes } from "./call-notes.ts";
import { inspect, strayCode } from "./inspect.ts";
import type { TaskResult, Verdict } from "./verdict.ts";
import type { SuiteRun, Workbench } from "./workbench.ts";

export interface JudgeOptions extends Omit<Settings, "breadcrumb"> {
  /** Whether to type-check as well. */
  types?: boolean;
  signal?: AbortSignal;
}

const NOTHING_RAN: SuiteRun = { tests: [], errors: [] };

/** Checks one chapter of `whole`, or only `options.tasks` of it. */
export async function judge(
  bench: Workbench,
  chapter: Chapter,
  whole: Tree,
  { types, signal, ...settings }: JudgeOptions,
): Promise<Verdict> {
  const foundation = foundationOf(chapter, whole);
  const reference = referenceTree(foundation);
  const tree = filesInUse(partOf(whole, foundation), reference);
  const wanted = settings.tasks ?? chapter.tasks.map(({ id }) => id);
  const files = gateFiles(chapter, wanted);

  let defect = inspect(tree, reference);
  let run = NOTHING_RAN;
  if (defect === undefined && files.length > 0) {
    const noted = withCallNotes(chapter, tree);
    const running = bench.run(noted, files, settings, signal);
    const typing = types ? bench.typecheck(noted) : undefined;
    await Promise.allSettled([running, typing]);
    signal?.throwIfAborted();
    run = await running;
    defect = (await typing) ?? crashOf(run, chapter, tree, reference);
  }

  const skipped = skippedTasks(chapter, tree);
  const tasks = chapter.tasks.map((task): TaskResult => {
    const result = resultOf(task, run, tree);
    return result.state === "passed" && skipped.includes(task.id)
      ? { ...result, state: "skipped" }
      : result;
  });
  const passed =
    defect === undefined &&
    tasks.every(
      ({ id, state }) => state === "passed" || state === "skipped" || !wanted.includes(id),
    );
  if (defect?.place !== undefined && defect.kind !== "file") {
    defect = {
      task: taskAt(defect.place, chapter, tree),
      ...defect,
      excerpt: excerpt(defect.place, tree),
    };
  }
  return { passed, seed: settings.seed, tasks, defect };
}

function resultOf(task: Task, run: SuiteRun, tree: Tree): TaskResult {
  const result = { id: task.id, title: task.title, place: placeOf(task, tree) };
  const tests = run.tests.filter((test) => test.task === task.id);
  const failed = tests.find(({ state }) => state === "failed");
  if (failed === undefined) {
    // A task whose tests did not all run, or that has none, has not passed.
    const hasPassed = tests.length > 0 && tests.every(({ state }) => state === "passed");
    return { ...result, state: hasPassed ? "passed" : "not-run" };
  }
  const { name, thrown } = failed;
  const headline = thrown?.message ?? "The test failed.";
  const failure = failed.failure ?? {
    kind: "threw",
    headline,
    detail: "",
    steps: [],
    printed: [],
    pinned: false,
  };
  const thrownAt = thrown?.place && { ...thrown.place, excerpt: excerpt(thrown.place, tree) };
  return {
    ...result,
    place: placeOf(task, tree, failure.kind === "todo" ? undefined : failure.ran?.[0]),
    state: failure.kind === "todo" ? "todo" : "failed",
    test: name,
    failure,
    thrownAt,
  };
}

function crashOf(run: SuiteRun, chapter: Chapter, tree: Tree, reference: Tree): Defect | undefined {
  const outside = "outside any test: as its file was imported, or in a timer or a promise";
  if (run.death !== undefined) {
    const { how } = run.death;
    const task = chapter.tasks.find(({ id }) => id === run.death?.task);
    if (task === undefined) {
      const message = `Your code ${how} ${outside}.`;
      return { kind: "crash", message, place: strayCode(tree, reference) };
    }
    const message = `Your code ${how} in this task's tests. Look for a loop that never ends.`;
    return { kind: "crash", message, task: task.id, place: placeOf(task, tree) };
  }
  const [error] = run.errors;
  if (error === undefined) return undefined;
  const said = [error.message, error.cause?.message].join(" ").trim().slice(0, 400);
  const message = `Something threw ${outside}. ${said}`;
  return { kind: "crash", message, place: error.place ?? strayCode(tree, reference) };
}

/** The function that `ran`, or else the task's first that is still a stub, or else its first. */
function placeOf(task: Task, tree: Tree, ran?: string): Place {
  const places = task.functions.map(({ file, fullName }) => {
    const found = locate(tree, file, fullName);
    if (found === undefined) return { file, line: 1, isStub: false };
    const body = tree.get(found.file)?.slice(found.bodyStart, found.end);
    return { file: found.file, line: found.line, isStub: body?.includes(`TODO ${task.id}`) };
  });
  const { file, line } =
    places[task.functions.findIndex(({ fullName }) => fullName === ran)] ??
    places.find(({ isStub }) => isStub) ??
    places[0];
  return { file, line };
}

/** The task whose function holds this line. */
function taskAt({ file, line }: Place, chapter: Chapter, tree: Tree): string | undefined {
  const text = tree.get(file) ?? "";
  const offset = text.split("\n", line - 1).join("\n").length + 1;
  return chapter.tasks.find(({ functions }) =>
    functions
      .map((it) => locate(tree, it.file, it.fullName))
      .some((found) => found?.file === file && found.line <= line && offset < found.end),
  )?.id;
}

export function excerpt({ file, line }: Place, tree: Tree): string | undefined {
  return tree.get(file)?.split("\n")[line - 1]?.trim().slice(0, 200);
}
