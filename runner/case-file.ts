import { stepLines } from "../test/harness/failure-text.ts";
import { importsFor } from "./auto-import.ts";
import type { Chapter } from "./course.ts";
import { writeText } from "./files.ts";
import { CACHE, inCourse } from "./paths.ts";
import type { TaskResult } from "./verdict.ts";

/** The last failing case, whole, as a program that runs on the learner's code. */
export const CASE_FILE = `${CACHE}/case.ts`;

export function saveCase(chapter: Chapter, task: TaskResult | undefined): void {
  if (task?.failure === undefined || task.failure.steps.length === 0) return;
  const steps = stepLines(task.failure).join("\n");
  const lines = [
    `// The last case that failed, from task ${task.id}. To run it: npx tsx ${CASE_FILE}`,
    "// The next failure replaces this file, so copy it if you want to change it.",
    ...importsFor(steps, chapter, ".."),
    "",
    steps,
    "",
  ];
  writeText(inCourse(CASE_FILE), lines.join("\n"));
}
