import { readText } from "../system/files.ts";
import { inCourse } from "../system/paths.ts";
import { type Chapter, taskNamed } from "./chapters.ts";
import { hintsSeen, rememberHintsSeen } from "./progress.ts";

export const HINTS_PER_TASK = 3;

/** All that is under a task's heading in `hints.md`. */
export function hintSection(chapter: Chapter, task: string): string {
  const sections = (readText(inCourse("chapters", chapter.name, "hints.md")) ?? "").split(/^## /m);
  return sections.find((text) => taskNamed(text) === task)?.replace(/.*/, "") ?? "";
}

/** A task's hints as Markdown: the `<details>` blocks of its section. */
export function hintsOf(chapter: Chapter, task: string): string[] {
  const blocks = hintSection(chapter, task).matchAll(/<\/summary>(.*?)<\/details>/gs);
  return [...blocks].map(([, hint]) => hint.trim());
}

/** The hints that the learner has seen, and one more. */
export function revealHint(chapter: Chapter, task: string): string[] {
  const hints = hintsOf(chapter, task).slice(0, hintsSeen(task) + 1);
  rememberHintsSeen(task, hints.length);
  return hints;
}
