import { judge } from "../check/judge.ts";
import type { TaskResult } from "../check/verdict.ts";
import { type Workbench, withWorkbenches } from "../check/workbench.ts";
import { type Chapter, chapters } from "../course/chapters.ts";
import type { Defect } from "../course/defect.ts";
import { isSkipped } from "../course/skip-mark.ts";
import { foundationOf } from "../course/suite-files.ts";
import {
  HUNT,
  isSameTree,
  overlay,
  partOf,
  referenceTree,
  starterTree,
  type Tree,
} from "../course/tree.ts";
import { hasHunt, ownHunt } from "../hunt/files.ts";
import { runHunt } from "../hunt/hunt.ts";
import { isBegun } from "../hunt/progress.ts";
import { type Score, scoreOfHunt } from "../hunt/score.ts";
import { type ChapterGrade, type Grades, type Mark, scoreOf, type TaskGrade } from "./grades.ts";

/** The seed is fixed, so that two learners get the same cases, and a second run the same grades. */
export const GRADING_SEED = 1;

type Marks = Pick<ChapterGrade, "tasks" | "defect">;

/** Grades every chapter of `submission`. There is no gate, and no cache. */
export function gradeAll(
  submission: Tree,
  seed: number,
  onGrade?: (chapter: Chapter) => void,
): Promise<Grades> {
  const work = new Map([...submission].filter(([file]) => !file.endsWith(`/${HUNT}`)));
  return withWorkbenches(async (benches) => {
    const graded: ChapterGrade[] = [];
    for (const chapter of chapters()) {
      onGrade?.(chapter);
      const unsound = graded.filter(({ state }) => state !== "passed").map((it) => it.chapter);
      const grade = await gradeChapter(benches[0], chapter, work, unsound, seed);
      graded.push({ ...grade, hunt: await gradeHunt(benches, chapter, submission) });
    }
    return { seed, chapters: graded };
  });
}

async function gradeHunt(
  benches: Workbench[],
  chapter: Chapter,
  submission: Tree,
): Promise<Score | undefined> {
  if (!hasHunt(chapter)) return undefined;
  const own = ownHunt(chapter, submission);
  if (!isBegun(chapter, own)) return { state: "todo", caught: 0 };
  return scoreOfHunt(await runHunt(benches, chapter, own));
}

/** A mistake costs marks once: the reference stands in for each `unsound` earlier chapter. */
async function gradeChapter(
  bench: Workbench,
  chapter: Chapter,
  work: Tree,
  unsound: Chapter[],
  seed: number,
): Promise<ChapterGrade> {
  const own = partOf(work, [chapter]);
  const unrun = markWithoutRunning(chapter, own);
  if (unrun !== undefined) {
    const tasks = chapter.tasks.map(({ id, title }) => ({ id, title, state: unrun }));
    return { chapter, state: unrun, tasks, standIns: [], sameAsReference: false };
  }

  const gradeWith = async (swapped: Chapter[]): Promise<ChapterGrade> => {
    const tree = overlay(work, referenceTree(swapped));
    const marks = await markTasks(bench, chapter, tree, seed);
    const used = foundationOf(chapter, tree).filter((it) => swapped.includes(it));
    return {
      chapter,
      state: stateOf(marks),
      ...marks,
      standIns: used.map(({ name }) => name),
      sameAsReference: isSameTree(own, referenceTree([chapter])),
    };
  };
  const first = await gradeWith(unsound);
  // The chapter may use something that the learner added to an earlier one, and the reference lacks.
  const theirs = unsound.filter(
    (it) => first.standIns.includes(it.name) && !markWithoutRunning(it, partOf(work, [it])),
  );
  if (first.state !== "failed" || theirs.length === 0) return first;
  const second = await gradeWith(unsound.filter((it) => !theirs.includes(it)));
  const gain = scoreOf([second]).earned - scoreOf([first]).earned;
  return gain > 0 || (gain === 0 && first.defect && !second.defect) ? second : first;
}

function markWithoutRunning(chapter: Chapter, own: Tree): Mark | undefined {
  if (own.size === 0) return "missing";
  if (isSkipped(chapter, own)) return "skipped";
  return isSameTree(own, starterTree(chapter)) ? "todo" : undefined;
}

/** A hang or a crash ends a run early, so the tasks that it did not reach are run again. */
async function markTasks(
  bench: Workbench,
  chapter: Chapter,
  tree: Tree,
  seed: number,
): Promise<Marks> {
  const marked = new Map<string, TaskGrade>();
  let fault: Defect | undefined;
  for (let types = true; marked.size < chapter.tasks.length; types = false) {
    const tasks = chapter.tasks.map(({ id }) => id).filter((id) => !marked.has(id));
    const verdict = await judge(bench, chapter, tree, { seed, tasks, types });
    const { defect } = verdict;
    const open = verdict.tasks.filter(({ id }) => tasks.includes(id));
    const crashed = defect?.kind === "crash" ? defect.task : undefined;
    const reached = open.filter(({ id, state }) => state !== "not-run" || id === crashed);
    // A type error hides a crash, which the next run will show. Otherwise nothing more can run.
    const isStuck = reached.length === 0 && defect?.kind !== "type";
    for (const task of isStuck ? open : reached) marked.set(task.id, gradeOf(task, defect));
    if (!open.some(({ id, state }) => id === crashed && state === "not-run")) fault ??= defect;
  }
  return { tasks: chapter.tasks.map(({ id }) => marked.get(id) as TaskGrade), defect: fault };
}

function gradeOf(task: TaskResult, defect: Defect | undefined): TaskGrade {
  const { state } = task;
  return state === "not-run" ? { ...task, state: "failed", defect } : { ...task, state };
}

function stateOf({ tasks, defect }: Marks): Mark {
  if (defect !== undefined || tasks.some(({ state }) => state === "failed")) return "failed";
  if (tasks.some(({ state }) => state === "todo")) return "todo";
  return tasks.some(({ state }) => state === "skipped") ? "skipped" : "passed";
}
