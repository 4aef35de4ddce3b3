import { editing, type Mistake, mistake } from "../../harness/catalogue.ts";

const inbox = editing("inbox.ts");
const frames = editing("frame-parser.ts");
const resp = editing("resp-parser.ts");

const ROOM = "2 * (size + chunk.length)";
const DECODE = "textOf(inbox.bytes, inbox.start, end)";

/** Mistakes in the inbox and the two parsers. */
export const parserMistakes: Mistake[] = [
  mistake("9.1", "makes just enough room", inbox.swap(ROOM, "size + chunk.length")),
  mistake(
    "9.1",
    "doubles for ever",
    inbox.swap(ROOM, "2 * (this.end + chunk.length) + this.bytes.length"),
  ),
  mistake(
    "9.1",
    "slides down whenever that fits",
    inbox.swap(
      `Buffer.alloc(${ROOM})`,
      `size + chunk.length <= this.bytes.length ? this.bytes : Buffer.alloc(${ROOM})`,
    ),
  ),
  mistake(
    "9.1",
    "keeps the caller's chunk, and not a copy",
    inbox.swap(
      "push(chunk: Buffer): void {",
      `push(chunk: Buffer): void {
        if (this.size === 0) {
          [this.bytes, this.start, this.end] = [chunk, 0, chunk.length];
          return;
        }`,
    ),
  ),
  mistake(
    "9.2",
    "reads half a length",
    frames.swap("inbox.size < LENGTH_BYTES)", "inbox.size === 0)"),
  ),
  mistake(
    "9.2",
    "forgets that the length takes room",
    frames.swap("inbox.size < LENGTH_BYTES + length", "inbox.size < length"),
  ),
  mistake("9.2", "reads a signed length", frames.swap("readUInt32BE", "readInt32BE")),
  mistake(
    "9.3",
    "searches from the start each time",
    inbox.rewrite(
      "findNewline",
      `for (let index = this.start; index < this.end; index++) {
        if (this.bytes[index] === NEWLINE) return index;
      }
      return -1;`,
    ),
  ),
  mistake(
    "9.3",
    "searches the rubbish past the end",
    inbox.rewrite("findNewline", "return this.bytes.indexOf(NEWLINE, this.start + this.searched);"),
  ),
  mistake(
    "9.4",
    "does not wait for the CRLF",
    resp.swap("inbox.size < bulkLength + 2", "inbox.size < bulkLength"),
  ),
  mistake(
    "9.4",
    "takes a length of 0 for none",
    resp.swap("bulkLength === null ||", "!bulkLength ||"),
  ),
  mistake(
    "9.4",
    "forgets the length between packets",
    resp.swap("this.bulkLength ??=", "this.bulkLength ="),
  ),
  mistake(
    "9.4",
    "decodes a byte as a character",
    resp.swap(DECODE, 'inbox.bytes.toString("latin1", inbox.start, end)'),
  ),
  mistake(
    "9.4",
    "slices each word from the whole packet",
    resp.swap(
      DECODE,
      `/^[ -~]*$/.test(${DECODE}) ? inbox.bytes.toString("latin1").slice(inbox.start, end) : ${DECODE}`,
    ),
  ),
  mistake(
    "9.4",
    "makes room for the declared length",
    resp.swap(
      "const { inbox, bulkLength } = this;",
      `const { inbox, bulkLength } = this;
        Object.assign(this, { data: Buffer.allocUnsafe(bulkLength ?? 0) });`,
    ),
  ),
  mistake("9.4", "waits after a count of 0", resp.swap("if (count === null)", "if (!count)")),
  mistake(
    "9.4",
    "does not check the CRLF if it had to wait",
    resp.swap(
      "this.bulkLength ??=",
      "const hasWaited = this.bulkLength !== null; this.bulkLength ??=",
    ),
    resp.swap(
      "if (inbox.bytes[end] !== RETURN || inbox.bytes[end + 1] !== NEWLINE)",
      "if (!hasWaited && (inbox.bytes[end] !== RETURN || inbox.bytes[end + 1] !== NEWLINE))",
    ),
  ),
  mistake(
    "9.1",
    "adds at most 1 MiB of room",
    inbox.swap(ROOM, "size + chunk.length + Math.min(size + chunk.length, 2 ** 20)"),
  ),
  mistake(
    "9.1",
    "shares one small buffer among all inboxes",
    inbox.swap(
      `Buffer.alloc(${ROOM})`,
      `this.bytes.length === 0 && chunk.length < 8 ? FIRST : Buffer.alloc(${ROOM})`,
    ),
    inbox.append("const FIRST = Buffer.alloc(8);"),
  ),
  mistake(
    "9.1",
    "moves searched along with the bytes",
    inbox.swap(
      "this.bytes = roomier;",
      "this.bytes = roomier; this.searched = Math.max(0, this.searched - this.start);",
    ),
  ),
  mistake(
    "9.2",
    "reads three bytes of the length",
    frames.swap("readUInt32BE(inbox.start)", "readUIntBE(inbox.start + 1, 3)"),
  ),
  mistake(
    "9.2",
    "skips empty frames by recursion",
    frames.swap(
      "length); return words;",
      "length); return words.length > 0 || inbox.size === 0 ? words : this.parse();",
    ),
  ),
  mistake(
    "9.3",
    "searches only 64 KiB",
    inbox.swap("index < this.end;", "index < Math.min(this.end, this.start + 65537);"),
  ),
  mistake(
    "9.3",
    "takes searched for an index",
    inbox.rewrite(
      "findNewline",
      `for (let index = Math.max(this.start, this.searched); index < this.end; index++) {
        if (this.bytes[index] === NEWLINE) return index;
      }
      this.searched = this.size;
      return -1;`,
    ),
  ),
  mistake(
    "9.3",
    "loops over a view of all the held bytes",
    inbox.rewrite(
      "findNewline",
      `const held = this.bytes.subarray(this.start, this.end);
      for (let at = 0; at < held.length; at++) if (held[at] === NEWLINE) return this.start + at;
      return -1;`,
    ),
  ),
  mistake(
    "9.4",
    "copies args for each word",
    resp.swap("this.args.push(argument);", "this.args = this.args.concat(argument);"),
  ),
  mistake(
    "9.4",
    "spreads the words into a call",
    resp.swap("const command = this.args;", "const command = Array.of(...this.args);"),
  ),
  mistake(
    "9.4",
    "skips empty commands by recursion",
    resp.swap(
      "this.missing = count;",
      "if (count === 0) return this.parse(); this.missing = count;",
    ),
  ),
  mistake(
    "9.4",
    "shares its words among all parsers",
    resp.swap("this.args.push(argument);", "words.push(argument);"),
    resp.swap("const command = this.args;", "const command = words.splice(0);"),
    resp.swap("this.missing = count;", "this.missing = count; words.length = 0;"),
    resp.append("const words: string[] = [];"),
  ),
  mistake(
    "9.4",
    "copies the held bytes at each call",
    resp.swap(
      "const { inbox, bulkLength } = this;",
      "const { inbox, bulkLength } = this; Buffer.concat([inbox.bytes.subarray(inbox.start, inbox.end)]);",
    ),
  ),
];
