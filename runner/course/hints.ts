import { readText } from "../system/files.ts";
import { inCourse } from "../system/paths.ts";
import type { Chapter } from "./chapters.ts";
import { hintsSeen, rememberHintsSeen } from "./progress.ts";

export const HINTS_PER_TASK = 3;

function hintsText({ name }: Chapter): string {
  return readText(inCourse("chapters", name, "hints.md")) ?? "";
}

/** "Bug 1", "Bug 2" and so on. */
export function bugsWithHints(chapter: Chapter): string[] {
  return hintsText(chapter).match(/(?<=^## )Bug \d+/gm) ?? [];
}

/** All that is under a heading of `hints.md`. `subject` begins that heading: "Task 2.3" or "Bug 4". */
export function hintSection(chapter: Chapter, subject: string): string {
  const isIt = (text: string): boolean => /^\w+ \d+(\.\d+)?/.exec(text)?.[0] === subject;
  return hintsText(chapter).split(/^## /m).find(isIt)?.replace(/.*/, "") ?? "";
}

/** A subject's hints as Markdown: the `<details>` blocks of its section. */
export function hintsOf(chapter: Chapter, subject: string): string[] {
  const blocks = hintSection(chapter, subject).matchAll(/<\/summary>(.*?)<\/details>/gs);
  return [...blocks].map(([, hint]) => hint.trim());
}

/** The hints that the learner has seen, and one more. */
export function revealHint(chapter: Chapter, subject: string): string[] {
  const key = subject.startsWith("Task ") ? subject.slice(5) : `${chapter.number} ${subject}`;
  const hints = hintsOf(chapter, subject).slice(0, hintsSeen(key) + 1);
  rememberHintsSeen(key, hints.length);
  return hints;
}
