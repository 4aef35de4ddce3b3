import { type Catalogue, editing, mistake } from "../harness/catalogue.ts";
import { alternatives } from "./catalogue/alternatives.ts";

const inbox = editing("inbox.ts");
const frames = editing("frame-parser.ts");
const resp = editing("resp-parser.ts");
const encode = editing("encode.ts");
const execute = editing("execute.ts");
const strings = editing("string-commands.ts");
const glob = editing("glob.ts");

const ROOM = "2 * (size + chunk.length)";
const DECODE = "textOf(inbox.bytes, inbox.start, end)";

export default {
  mistakes: [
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
      inbox.rewrite(
        "findNewline",
        "return this.bytes.indexOf(NEWLINE, this.start + this.searched);",
      ),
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
    mistake("9.5", "counts characters", encode.swap("byteLengthOf(reply)", "reply.length")),
    mistake("9.5", "lets an error forge a reply", encode.swap('.replace(/[\\r\\n]/g, " ")', "")),
    mistake(
      "9.6",
      "takes a negative arity as exact",
      execute.swap(
        "args.length !== arity && (arity > 0 || args.length < -arity)",
        "args.length !== Math.abs(arity)",
      ),
    ),
    mistake(
      "9.6",
      "runs the body of an HTTP request",
      execute.swap("if (context.session.closing !== null) return undefined;", ""),
    ),
    mistake(
      "9.6",
      "lets a full disk throw",
      execute.swap("return replyToThrown(thrown);", "throw thrown;"),
    ),
    mistake(
      "9.7",
      "takes the empty string for missing",
      strings.rewrite("get", "return store.get(args[1]) || null;"),
    ),
    mistake(
      "9.7",
      "commits each pair by itself",
      strings.swap(
        "store.commit(records);",
        "for (const record of records) store.commit([record]);",
      ),
    ),
    mistake(
      "9.7",
      "counts a key twice",
      strings.swap("[...new Set(args.slice(1))]", "args.slice(1)"),
    ),
    mistake(
      "9.7",
      "loses the deadline",
      strings.swap("String(sum), deadline: store.deadline(key)", "String(sum), deadline: null"),
    ),
    mistake(
      "9.7",
      "adds as numbers",
      strings.swap("integer + amount", "BigInt(Number(integer) + Number(amount))"),
    ),
    mistake(
      "9.8",
      "skips what a failed try had matched",
      glob.swap("at = ++runEnd;", "runEnd = ++at;"),
    ),
    mistake(
      "9.8",
      "tries every run for every star",
      glob.rewrite(
        "matches",
        `const from = (next: number, at: number): boolean => {
        const token = tokens[next];
        if (token === undefined) return at === key.length;
        if (token !== "*") return at < key.length && token.has(key[at]) && from(next + 1, at + 1);
        for (let end = at; end <= key.length; end++) if (from(next + 1, end)) return true;
        return false;
      };
      return from(0, 0);`,
      ),
    ),
  ],
  alternatives,
  bugs: [
    "9.2 reads half a length",
    "9.4 does not wait for the CRLF",
    "9.3 searches the rubbish past the end",
    "9.4 waits after a count of 0",
    "9.4 takes a length of 0 for none",
    "9.4 does not check the CRLF if it had to wait",
    "9.1 keeps the caller's chunk, and not a copy",
  ],
} satisfies Catalogue;
