import { structuredPatch } from "diff";
import { printable } from "../../test/harness/literal.ts";
import { colors } from "../system/terminal.ts";
import type { Comparison } from "./comparison.ts";
import { withoutStyle } from "./outline.ts";

/** `context` is how many unchanged lines to show round each change. */
export function diffLines(comparisons: Comparison[], context: number): string[] {
  // Otherwise tabs, or another formatter's taste, would make every line a difference.
  const comparator = (left: string, right: string): boolean =>
    withoutStyle(left) === withoutStyle(right);
  const options = { context, comparator };
  const lines = comparisons.flatMap(({ file, line, own, reference }) =>
    structuredPatch("", "", ended(own), ended(reference), "", "", options).hunks.flatMap((hunk) => [
      "",
      colors.bold(printable(`chapters/${file}:${line + Math.max(0, hunk.oldStart - 1)}`)),
      ...hunk.lines.map(patchLine),
    ]),
  );
  if (lines.length === 0) {
    const isSame = comparisons.every(({ own, reference }) => ended(own) === ended(reference));
    return [`Your code is the same as the reference${isSame ? "" : ", but for its formatting"}.`];
  }
  return [`${colors.red("- yours")}   ${colors.green("+ the reference")}`, ...lines];
}

/** Whether a file ends with a line break does not matter. */
function ended(text: string): string {
  return text === "" ? "" : `${text.trimEnd()}\n`;
}

/** A line of a patch, in the colour of its sign. */
export function patchLine(line: string): string {
  const text = printable(line.replaceAll("\t", "  "));
  if (line.startsWith("-")) return colors.red(text);
  return line.startsWith("+") ? colors.green(text) : text;
}
