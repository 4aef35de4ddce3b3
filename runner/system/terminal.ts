import { createInterface } from "node:readline";
import picocolors from "picocolors";
import { UsageError } from "./errors.ts";

/** Colour is for people at a terminal. No view relies on it. */
export const colors = picocolors.createColors(wantsColor());

function wantsColor(): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  if (FORCE_COLOR) return FORCE_COLOR !== "0";
  return process.stdout.isTTY === true && TERM !== "dumb";
}

export function print(lines: string[]): void {
  process.stdout.write(`${lines.join("\n")}\n`);
}

/** Says what is going on, on a line that the next output replaces. A pipe gets nothing. */
export function showBusy(text: string): void {
  if (!process.stdout.isTTY || process.env.TERM === "dumb") return;
  process.stdout.write(`\r\x1b[K${colors.dim(text)}\r`);
}

/** `word` as it must be typed into this system's shell. */
export function shellWord(word: string): string {
  if (/^[\w./:-]+$/.test(word)) return word;
  return process.platform === "win32" ? `"${word}"` : `'${word.replaceAll("'", "'\\''")}'`;
}

/** Asks a question that takes yes or no. */
export async function agrees(question: string): Promise<boolean> {
  const lines = createInterface({ input: process.stdin, terminal: false });
  process.stdout.write(question);
  for await (const answer of lines) return /^y(es)?$/i.test(answer.trim());
  process.stdout.write("\n");
  throw new UsageError("nobody answered, so nothing was changed; add --yes to go ahead");
}
