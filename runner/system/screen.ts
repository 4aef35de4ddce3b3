import { emitKeypressEvents, type Key } from "node:readline";
import { colors, print } from "./terminal.ts";

/** Tells the reader of a pipe that the last page is final. */
export const WAITING = "Waiting for a save.";
/** One save can bring two pages in a row, so a note on a terminal outlasts the first. */
const NOTE_MS = 10_000;
const CLEAR_SCREEN = "\x1b[H\x1b[2J\x1b[3J";

/** The display of a command that stays open. A terminal is redrawn; a pipe gets each new page after the last. */
export class Screen {
  private page: string[] = [];
  /** What a pipe has had from the check under way, which often ends with the same page. */
  private printed: string | undefined;
  private notes: string[] = [];

  /** `keys` are those that the footer offers, each with what it does. */
  constructor(private readonly keys: string[][]) {}

  /** Adds lines below the pages to come, until they have been there long enough to be read. */
  note(lines: string[]): void {
    this.notes.push(...lines.map(colors.yellow), "");
  }

  /** Shows `page`, or keeps the one that is up. `busy` says what is still going on. */
  show(page: string[] | undefined, busy?: string): void {
    this.page = page ?? this.page;
    if (process.stdout.isTTY && process.env.TERM !== "dumb") {
      const keys = this.keys.map(([key, action]) => `${colors.bold(key)} ${action}`).join("   ");
      const footer = `  ${busy === undefined ? keys : colors.dim(busy)}`;
      process.stdout.write(CLEAR_SCREEN + [...this.page, "", ...this.notes, footer].join("\n"));
      const shown = [...this.notes];
      if (busy === undefined && shown.length > 0) setTimeout(() => this.forget(shown), NOTE_MS);
    } else {
      const text = page?.join("\n");
      if (text !== undefined && text !== this.printed) print([text, ""]);
      this.printed = busy === undefined ? undefined : (text ?? this.printed);
      if (busy === undefined) print([...this.notes.splice(0), WAITING, ""]);
    }
  }

  private forget(shown: string[]): void {
    this.notes = this.notes.filter((line) => !shown.includes(line));
  }
}

/** Hands over each key until q, Ctrl-C or Ctrl-D. */
export function onKeys(handle: (key: string) => void): Promise<void> {
  const { stdin } = process;
  emitKeypressEvents(stdin);
  if (stdin.isTTY) stdin.setRawMode(true);
  return new Promise((resolve) => {
    stdin.on("keypress", (_text, { name = "", ctrl }: Key) => {
      const isQuit = ctrl ? name === "c" || name === "d" : name === "q";
      if (!isQuit) return ctrl ? undefined : handle(name);
      if (stdin.isTTY) stdin.setRawMode(false);
      process.stdout.write("\n");
      resolve();
    });
  });
}
