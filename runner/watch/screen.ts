import { colors, print } from "../system/terminal.ts";

const KEYS = [
  ["h", "hint"],
  ["d", "diff this task"],
  ["l", "chapters"],
  ["r", "run again"],
  ["q", "quit"],
];
/** Tells the reader of a pipe that the last page is final. */
export const WAITING = "Waiting for a save.";
/** One save can bring two pages in a row, so a note on a terminal outlasts the first. */
const NOTE_MS = 10_000;
const CLEAR_SCREEN = "\x1b[H\x1b[2J\x1b[3J";

/** The watcher's display. A terminal is redrawn; a pipe gets each new page after the last. */
export class Screen {
  private page: string[] = [];
  /** What a pipe has had from the check under way, which often ends with the same page. */
  private printed: string | undefined;
  private notes: string[] = [];

  /** Adds lines below the pages to come, until they have been there long enough to be read. */
  note(lines: string[]): void {
    this.notes.push(...lines.map(colors.yellow), "");
  }

  /** Shows `page`, or keeps the one that is up. `busy` says what is still going on. */
  show(page: string[] | undefined, busy?: string): void {
    this.page = page ?? this.page;
    if (process.stdout.isTTY && process.env.TERM !== "dumb") {
      const keys = KEYS.map(([key, action]) => `${colors.bold(key)} ${action}`).join("   ");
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
