import type { Context } from "#work/09-protocol/context.ts";
import type { Inbox } from "#work/09-protocol/inbox.ts";
import type { Parser } from "#work/09-protocol/parser.ts";
import type { RespParser } from "#work/09-protocol/resp-parser.ts";
import { unmetered } from "../../harness/byte-costs.ts";
import { invariant } from "../../harness/failure.ts";
import { brief } from "../../harness/literal.ts";
import { raw } from "../../harness/steps.ts";
import type { Trace } from "../../harness/trace.ts";
import { entryItem, type FactsView, type View } from "../../harness/views.ts";
import { latin1 } from "../../harness/wire.ts";

const NOTHING_LOST = invariant("Nothing lost, nothing twice");
const ROOM_FOLLOWS = invariant("Room follows the bytes");
const NO_NEWLINE_SKIPPED = invariant("No newline is skipped");

const FREE_ROOM = 64 * 1024;
const ROOM_PER_BYTE = 4;
/** Narrow enough for the pictures before and after a step to stand side by side. */
const COLUMNS = 25;

/** Bytes, one to a character, as they would be written between quotes. */
export function escaped(text: string): string {
  return text.replace(/[^ -~]|["\\]/g, (byte) => {
    if ('\r\n"\\'.includes(byte)) return JSON.stringify(byte).slice(1, -1);
    return `\\x${byte.charCodeAt(0).toString(16).padStart(2, "0")}`;
  });
}

/** What to put in a step's gap for these bytes, so that they read as bytes. */
export function quoted(text: string): unknown {
  if (text.length > 50 || /^[ -~\r\n]*$/.test(text) || escaped(text).length > 50) return text;
  return raw(`"${escaped(text)}"`);
}

/** The end of what was fed, with a bar wherever it was split. */
function piecesText(pieces: string[]): string {
  const cells = pieces.slice(-COLUMNS).flatMap((piece) => ["│", ...piece.slice(-COLUMNS)]);
  let text = "";
  for (const cell of cells.slice(1).reverse()) {
    const longer = (cell === "│" ? cell : escaped(cell)) + text;
    if (longer.length >= COLUMNS) return `…${text}`;
    text = longer;
  }
  return text || "(nothing)";
}

function heldBy({ bytes, start, end }: Inbox): string {
  return latin1(unmetered(bytes).subarray(start, end));
}

function clipped(text: string): string {
  const shown = escaped(text.slice(0, COLUMNS + 1));
  return shown.length > COLUMNS ? `${shown.slice(0, COLUMNS - 1)}…` : shown || "(nothing)";
}

function boundsHold({ bytes, start, end }: Inbox): boolean {
  return Number.isInteger(start + end) && 0 <= start && start <= end && end <= bytes.length;
}

/** Feeds an inbox or a parser, and keeps its own note of what went in. */
export class Feeder {
  readonly pieces: string[] = [];
  /** For a bare inbox, how many bytes it should hold. A parser takes what it likes. */
  private size = 0;
  private mostHeld = 0;
  private readonly inbox: Inbox;
  private readonly parser: Parser | undefined;

  /** Call it after the step that declares `inbox` or `parser`. */
  constructor(
    private readonly t: Trace,
    name: "inbox" | "parser",
  ) {
    this.parser = name === "parser" ? t.scope.parser : undefined;
    this.inbox = this.parser?.inbox ?? t.scope.inbox;
    t.watch({ check: () => this.check(), views: () => this.views() });
  }

  feed(text: string): void {
    this.note(text);
    if (this.parser) this.t.run`parser.feed(bytes(${quoted(text)}))`;
    else this.t.run`inbox.push(bytes(${quoted(text)}))`;
  }

  /** Says what the next step is going to feed. */
  note(text: string): void {
    this.pieces.push(text);
    this.size = (this.parser ? this.inbox.size : this.size) + text.length;
    this.mostHeld = Math.max(this.mostHeld, this.size);
  }

  drop(count: number): void {
    this.size -= count;
    this.t.run`inbox.drop(${count})`;
  }

  check(): void {
    const { inbox } = this;
    const { start, end, searched, bytes } = inbox;
    NOTHING_LOST.require(
      boundsHold(inbox),
      () => `expected 0 <= start <= end <= ${bytes.length}, got start ${start}, end ${end}`,
    );
    const fed = this.pieces.join("");
    const wanted = fed.slice(Math.max(0, fed.length - (this.parser ? inbox.size : this.size)));
    const held = heldBy(inbox);
    // What stands in for lost bytes is whatever the memory held, and is not worth showing.
    NOTHING_LOST.require(
      held === wanted,
      () => `expected the inbox to hold ${clipped(wanted)}, got ${held.length} other bytes`,
    );
    const room = Math.max(FREE_ROOM, ROOM_PER_BYTE * this.mostHeld);
    ROOM_FOLLOWS.require(
      bytes.length <= room,
      () => `expected a buffer of at most ${room} bytes, got ${bytes.length}`,
    );
    const most = held.includes("\n") ? held.indexOf("\n") : held.length;
    NO_NEWLINE_SKIPPED.require(
      searched >= 0 && searched <= most,
      () => `expected searched to be from 0 to ${most}, got ${searched}`,
    );
  }

  views(): View[] {
    const { inbox, parser } = this;
    const facts: FactsView["facts"] = [
      ["fed", piecesText(this.pieces)],
      ["holds", boundsHold(inbox) ? clipped(heldBy(inbox)) : "✗ start or end is wrong"],
    ];
    if (parser === undefined) {
      facts.push(["place", `${inbox.start} to ${inbox.end} of ${inbox.bytes.length}`]);
      facts.push(["searched", String(inbox.searched)]);
    } else if ("missing" in parser) {
      const { args, missing, bulkLength } = parser as RespParser;
      facts.push(["args", brief(args, COLUMNS)]);
      facts.push(["missing", `${missing}, bulkLength ${bulkLength}`]);
    }
    if (parser?.error) facts.push(["refused", clipped(parser.error.text.replace(/^.*?: /, ""))]);
    return [{ kind: "facts", title: `${parser ? "parser" : "inbox"} (│ is a split)`, facts }];
  }
}

/** The keys of a store in the order of their deadlines. It lets none of them expire. */
export function storeViews({ store }: Context): View[] {
  const { values, deadlines, clock } = store.keyspace;
  const keys = [...values].map(([key, value]) => ({
    ...entryItem({ key, value }),
    deadline: deadlines.get(key) ?? null,
  }));
  return [{ kind: "deadlines", title: "store", now: clock.now(), keys }];
}
