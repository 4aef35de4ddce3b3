import stringWidth from "string-width";
import wrapAnsi from "wrap-ansi";

/** Everything the course prints fits a terminal this wide. */
export const COLUMNS = 80;

export function wrap(text: string, columns: number): string[] {
  return wrapAnsi(text, columns, { hard: true }).split("\n");
}

/** Cuts a line that is too wide. */
export function clip(line: string, columns: number): string {
  if (stringWidth(line) <= columns) return line;
  return `${wrapAnsi(line, columns - 1, { hard: true, wordWrap: false, trim: false }).split("\n")[0]}…`;
}

export function padEnd(line: string, columns: number): string {
  return line + " ".repeat(Math.max(0, columns - stringWidth(line)));
}

export function widest(lines: string[]): number {
  return Math.max(0, ...lines.map((line) => stringWidth(line)));
}

export function indent(lines: string[], columns = 2): string[] {
  return lines.map((line) => (line === "" ? "" : " ".repeat(columns) + line));
}

/** Folds a line of code between its tokens, so that it still runs. */
export function foldCode(line: string, columns: number): string[] {
  if (stringWidth(line) <= columns) return [line];
  const margin = /^ */.exec(line)?.[0] ?? "";
  const [first, ...words] = line.match(/(?:"(?:\\.|[^"\\])*"|[^ "])+/g) ?? [""];
  const lines = [margin + first];
  for (const word of words) {
    const last = lines[lines.length - 1];
    // A line break before `=>`, or after `return`, would change what the code means.
    const mustJoin = word === "=>" || /\b(return|throw)$/.test(last);
    if (mustJoin || stringWidth(`${last} ${word}`) <= columns - 3)
      lines[lines.length - 1] += ` ${word}`;
    else lines.push(`${margin}  ${word}`);
  }
  return lines;
}
