import type { Failure } from "../../test/harness/failure.ts";
import type { Chapter } from "../course/chapters.ts";
import type { Defect, Place } from "../course/defect.ts";
import type { Outcome } from "../course/progress.ts";

export interface TaskResult {
  id: string;
  title: string;
  /** A task is skipped if its tests pass, but its code is the reference's, put there by `skip`. */
  state: "passed" | "skipped" | "failed" | "todo" | "not-run";
  place: Place;
  /** The name of the test that failed. */
  test?: string;
  failure?: Failure;
  /** Where the learner's code threw, if it did. */
  thrownAt?: Place & { excerpt?: string };
}

/** All that one check of one chapter found. Every view is drawn from this. */
export interface Verdict {
  /** Whether nothing is wrong. Some tasks may still be skipped. */
  passed: boolean;
  seed: number;
  tasks: TaskResult[];
  defect?: Defect;
  /** Earlier chapters, by name. With the reference in their place, the failing task passes. */
  blame?: string[];
}

export type ChapterState = "passed" | "current" | "skipped" | "locked";

/** Where the learner stands with one chapter. */
export interface Standing {
  chapter: Chapter;
  state: ChapterState;
  passedTasks: string[];
  /** Present if the chapter was checked just now, and not taken from the cache. */
  verdict?: Verdict;
}

/** The task to work on. */
export function firstOpenTask({ tasks }: Verdict): TaskResult | undefined {
  return (
    tasks.find(({ state }) => state === "failed" || state === "todo") ??
    tasks.find(({ state }) => state === "not-run")
  );
}

/** A chapter with a skipped task opens the next, and yet has not passed. */
export function stateOf(chapter: Chapter, { passed, passedTasks }: Outcome): ChapterState {
  if (!passed) return "current";
  return passedTasks.length === chapter.tasks.length ? "passed" : "skipped";
}

/** The task whose failing case to show. A type error hides none, but any other defect does. */
export function failingTask(verdict: Verdict): TaskResult | undefined {
  const task = firstOpenTask(verdict);
  const isHidden = verdict.defect !== undefined && verdict.defect.kind !== "type";
  return task?.state === "failed" && !isHidden ? task : undefined;
}
