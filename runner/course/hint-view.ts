import { marked } from "marked";
import { COLUMNS, indent, wrap } from "../../test/harness/text.ts";
import { colors } from "../system/terminal.ts";
import { HINTS_PER_TASK } from "./hints.ts";

/** The hints that have been revealed so far. */
export function hintLines(task: string, hints: string[]): string[] {
  if (hints.length === 0) return [`Task ${task} has no hints: its hints.md is missing or damaged.`];
  const lines = hints.flatMap((hint, index) => [
    colors.bold(`Task ${task}, hint ${index + 1} of ${HINTS_PER_TASK}`),
    ...indent(markdownLines(hint)),
    "",
  ]);
  const isLast = hints.length >= HINTS_PER_TASK;
  const next = isLast ? `The answer: npm run diff ${task}` : "Ask again for the next hint.";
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
