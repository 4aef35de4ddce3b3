import { emitKeypressEvents, type Key } from "node:readline";
import { COLUMNS, clip } from "../../test/harness/text.ts";
import { colors, print } from "./terminal.ts";
import { windowOn } from "./window.ts";

/** Tells the reader of a pipe that the last page is final. */
export const WAITING = "Waiting for a save.";
/** One save can bring two pages in a row, so a note on a terminal outlasts the first. */
const NOTE_MS = 10_000;
const CLEAR_SCREEN = "\x1b[H\x1b[2J\x1b[3J";

/** How many lines each key scrolls. */
const SCROLLS: Record<string, number> = { up: -1, down: 1, pageup: -8, pagedown: 8, space: 8 };

/** For a command that stays open. A terminal is redrawn; a pipe gets each new page after the last. */
export class Screen {
  private page: string[] = [];
  private busy: string | undefined;
  private offset = 0;
  /** What a pipe has had from the check under way, which often ends with the same page. */
  private printed: string | undefined;
  private notes: string[] = [];
  private readonly isTerminal = process.stdout.isTTY && process.env.TERM !== "dumb";

  /** `keys` gives those that the footer offers, each with what it does. */
  constructor(private readonly keys: () => string[][]) {
    process.stdout.on("resize", () => this.draw());
  }

  /** Adds lines below the pages to come, until they have been there long enough to be read. */
  note(lines: string[]): void {
    this.notes.push(...lines.map(colors.yellow), "");
  }

  /** Shows `page`, or keeps the one that is up. `busy` says what is still going on. */
  show(page: string[] | undefined, busy?: string): void {
    if (page !== undefined) this.offset = 0;
    this.update(page, busy);
  }

  /** Shows `page` with `more` under it. If they do not both fit, it is `more` that is in view. */
  showUnder(page: string[], more: string[]): void {
    this.offset = Number.POSITIVE_INFINITY;
    this.update([...page, "", ...more], undefined);
  }

  /** Hands over each key that does not scroll, until q, Ctrl-C or Ctrl-D. */
  onKeys(handle: (key: string) => void): Promise<void> {
    const { stdin } = process;
    emitKeypressEvents(stdin);
    if (stdin.isTTY) stdin.setRawMode(true);
    return new Promise((resolve) => {
      stdin.on("keypress", (_text, { name = "", ctrl }: Key) => {
        if (ctrl ? name === "c" || name === "d" : name === "q") {
          if (stdin.isTTY) stdin.setRawMode(false);
          process.stdout.write("\n");
          resolve();
        } else if (this.isTerminal && Object.hasOwn(SCROLLS, name)) {
          this.offset += SCROLLS[name];
          this.draw();
        } else if (!ctrl) {
          handle(name);
        }
      });
    });
  }

  private update(page: string[] | undefined, busy: string | undefined): void {
    this.page = page ?? this.page;
    this.busy = busy;
    if (this.isTerminal) {
      this.draw();
      const shown = [...this.notes];
      if (busy === undefined && shown.length > 0) setTimeout(() => this.forget(shown), NOTE_MS);
    } else {
      const text = page?.join("\n");
      if (text !== undefined && text !== this.printed) print([text, ""]);
      this.printed = busy === undefined ? undefined : (text ?? this.printed);
      if (busy === undefined) print([...this.notes.splice(0), WAITING, ""]);
    }
  }

  private draw(): void {
    if (!this.isTerminal) return;
    // A terminal that does not know its size says 0.
    const rows = process.stdout.rows || Number.POSITIVE_INFINITY;
    const columns = process.stdout.columns || COLUMNS;
    const page = [...this.page, "", ...this.notes];
    const { lines, offset, below } = windowOn(page, rows - 1, columns, this.offset);
    this.offset = offset;
    const more = [offset > 0 && `↑ ${offset}`, below > 0 && `↓ ${below}`].filter(Boolean);
    const scroll = more.length === 0 ? "" : colors.cyan(`${more.join(" ")} more  `);
    const keys = this.keys().map(([key, action]) => `${colors.bold(key)} ${action}`);
    const footer = `  ${scroll}${this.busy === undefined ? keys.join("  ") : colors.dim(this.busy)}`;
    process.stdout.write(CLEAR_SCREEN + [...lines, clip(footer, columns - 1)].join("\n"));
  }

  private forget(shown: string[]): void {
    this.notes = this.notes.filter((line) => !shown.includes(line));
  }
}
