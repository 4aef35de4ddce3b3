import type { Failure } from "./failure.ts";
import { printable } from "./literal.ts";
import type { Picture } from "./picture.ts";
import { COLUMNS, clip, foldCode, indent, padEnd, widest, wrap } from "./text.ts";

/** The runner indents a failure by two columns. */
const WIDTH = COLUMNS - 2;
const GUTTER = 3;
const MOST_STEPS = 14;

/** A failure as lines of text. `wholeCase` names a file that has the steps that do not fit. */
export function failureLines(failure: Failure, wholeCase?: string): string[] {
  const { headline, steps, printed } = failure;
  if (steps.length === 0) return wrap(printable(`${headline} ${failure.detail}`), WIDTH);
  const lines = [
    ...wrap(printable(`${headline} The ${failure.shrunk ? "shortest " : ""}case:`), WIDTH),
    "",
    ...indent(stepLines(failure, wholeCase)),
  ];
  const picture = pictureLines(failure.before, failure.after);
  if (picture.length > 0) lines.push("", ...picture);
  if (printed.length > 0) {
    const shown = printed.map((line) => clip(`  ${printable(line)}`, WIDTH));
    lines.push("", "The last lines that your code printed:", ...shown);
  }
  return lines;
}

/** The steps as code, with what went wrong as a comment on the last. */
export function stepLines({ steps, detail }: Failure, wholeCase?: string): string[] {
  const hidden = wholeCase === undefined ? 0 : steps.length - MOST_STEPS;
  const shown =
    hidden > 1 ? steps.toSpliced(4, hidden, `// … ${hidden} more steps, in ${wholeCase}`) : steps;
  const lines = shown
    .flatMap((step) => step.split("\n"))
    .flatMap((line) => foldCode(line, WIDTH - 2));
  if (detail === "") return lines;
  const comment = printable(detail);
  const joined = `${lines.at(-1)}   // ${comment}`;
  if (widest([joined]) <= WIDTH - 2) return lines.with(-1, joined);
  const wrapped = wrap(comment.replace(/^(expected .{30,}?), got /, "$1\ngot "), WIDTH - 5);
  return [...lines, ...wrapped.map((line) => `// ${line}`)];
}

/** The two pictures side by side if they fit, and otherwise one above the other. */
function pictureLines(before: Picture | undefined, after: Picture | undefined): string[] {
  const titled = (title: string, picture: Picture): string[] => [
    title,
    ...indent(picture).map((line) => clip(line, WIDTH)),
  ];
  if (after === undefined) return [];
  if (before === undefined) return titled("At the last step", after);
  const left = titled("Before the last step", before);
  const right = titled("After it", after);
  const column = Math.max(widest(left) + GUTTER, Math.min(WIDTH / 2, WIDTH - widest(right)));
  if (column + widest(right) > WIDTH) return [...left, "", ...right];
  return Array.from({ length: Math.max(left.length, right.length) }, (_, row) =>
    (padEnd(left[row] ?? "", column) + (right[row] ?? "")).trimEnd(),
  );
}
