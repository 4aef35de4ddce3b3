import type { Chapter } from "./course.ts";
import { readText } from "./files.ts";
import { inCourse } from "./paths.ts";
import { hintsSeen, rememberHintsSeen } from "./progress.ts";

export const HINTS_PER_TASK = 3;

/** A task's hints as Markdown: the `<details>` blocks under its heading in `hints.md`. */
export function hintsOf(chapter: Chapter, task: string): string[] {
  const sections = (readText(inCourse("chapters", chapter.name, "hints.md")) ?? "").split(/^## /m);
  const section = sections.find((text) => /^Task (\d+\.\d+)\b/.exec(text)?.[1] === task) ?? "";
  return [...section.matchAll(/<\/summary>(.*?)<\/details>/gs)].map(([, hint]) => hint.trim());
}

/** The hints that the learner has seen, and one more. */
export function revealHint(chapter: Chapter, task: string): string[] {
  const hints = hintsOf(chapter, task).slice(0, hintsSeen(task) + 1);
  rememberHintsSeen(task, hints.length);
  return hints;
}
