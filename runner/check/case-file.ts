import type { FailingCase } from "../../test/harness/failure.ts";
import { stepLines } from "../../test/harness/failure-text.ts";
import { importsFor } from "../course/auto-import.ts";
import type { Chapter } from "../course/chapters.ts";
import { readText, writeText } from "../system/files.ts";
import { CACHE, inCourse } from "../system/paths.ts";
import type { TaskResult } from "./verdict.ts";

/** The last failing case, whole, as a program that runs on the learner's code. */
export const CASE_FILE = `${CACHE}/case.ts`;
/** The same case as data, for the book to step through. */
const CASE_DATA = `${CACHE}/case.json`;

export function saveCase(chapter: Chapter, task: TaskResult | undefined): void {
  if (task?.failure === undefined || task.failure.steps.length === 0) return;
  const steps = stepLines(task.failure).join("\n");
  const lines = [
    `// The last case that failed, from task ${task.id}. To run it: F5, or npm run debug`,
    "// The next failure replaces this file, so copy it if you want to change it.",
    ...importsFor(steps, chapter, ".."),
    "",
    steps,
    "",
  ];
  writeText(inCourse(CASE_FILE), lines.join("\n"));

  const { headline, detail, steps: source } = task.failure;
  const saved: FailingCase = {
    chapter: chapter.name,
    task: task.id,
    headline,
    detail,
    steps: source,
  };
  writeText(inCourse(CASE_DATA), `${JSON.stringify(saved)}\n`);
}

/** The last failing case. One that is missing or damaged is simply not known. */
export function recallCase(): FailingCase | undefined {
  try {
    const saved: FailingCase = JSON.parse(readText(inCourse(CASE_DATA)) ?? "");
    const texts = [saved.chapter, saved.task, saved.headline, saved.detail, ...saved.steps];
    const isWhole = Array.isArray(saved.steps) && texts.every((it) => typeof it === "string");
    return isWhole ? saved : undefined;
  } catch {
    return undefined;
  }
}
