import wrapAnsi from "wrap-ansi";

export interface Window {
  lines: string[];
  /** How far it is scrolled, and how many lines lie below it. */
  offset: number;
  below: number;
}

/** A page's title and headline, which stay in view, come within this many lines that are not blank. */
const MOST_PINNED = 4;

/** The part of `page` that fits. Blank lines go first, and then what lies under the headline scrolls. */
export function windowOn(page: string[], rows: number, columns: number, wanted: number): Window {
  const options = { hard: true, wordWrap: false, trim: false };
  const all = page.flatMap((line) => wrapAnsi(line, columns, options).split("\n"));
  if (all.length <= rows) return { lines: all, offset: 0, below: 0 };

  const lines = all.filter((line) => line !== "");
  const title = lines.slice(0, MOST_PINNED - 1).findIndex((line) => line.includes("✗"));
  const pinned = Math.min(title + 2, Math.floor(rows / 2));
  const hidden = Math.max(0, lines.length - rows);
  const offset = Math.min(Math.max(0, wanted), hidden);
  return { lines: lines.toSpliced(pinned, offset).slice(0, rows), offset, below: hidden - offset };
}
