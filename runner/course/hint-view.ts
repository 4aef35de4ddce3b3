import { marked } from "marked";
import { COLUMNS, indent, wrap } from "../../test/harness/text.ts";
import { colors } from "../system/terminal.ts";
import type { Chapter } from "./chapters.ts";
import { HINTS_PER_TASK, revealHint } from "./hints.ts";

/** Reveals one more hint about a task, and shows it after the earlier ones. */
export function taskHintLines(chapter: Chapter, id: string): string[] {
  return hintLines(chapter, `Task ${id}`, id);
}

/** The same for any subject. `answer` is what `npm run diff` takes to show its answer. */
export function hintLines(chapter: Chapter, subject: string, answer: string): string[] {
  const hints = revealHint(chapter, subject);
  if (hints.length === 0) return [`${subject} has no hints: its hints.md is missing or damaged.`];
  const lines = hints.flatMap((hint, index) => [
    colors.bold(`${subject}, hint ${index + 1} of ${HINTS_PER_TASK}`),
    ...indent(markdownLines(hint)),
    "",
  ]);
  const isLast = hints.length >= HINTS_PER_TASK;
  const next = isLast ? `The answer: npm run diff ${answer}` : "Ask again for the next hint.";
  return [...lines, colors.dim(next)];
}

function markdownLines(markdown: string): string[] {
  return marked.lexer(markdown).flatMap((token) => {
    if (token.type === "space") return [""];
    if (token.type === "code") return indent(token.text.split("\n"));
    const blocks = token.type === "list" ? token.raw.split(/\n(?=\S)/) : [token.raw];
    return blocks.flatMap((block) => wrap(block.trim().replace(/\s+/g, " "), COLUMNS - 2));
  });
}
