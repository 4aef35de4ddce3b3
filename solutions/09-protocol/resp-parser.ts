import { textOf } from "../07-aof/text.ts";
import { NEWLINE } from "./inbox.ts";
import { splitInline } from "./inline.ts";
import { Parser } from "./parser.ts";

export const STAR = 0x2a;
export const RETURN = 0x0d;
const DOLLAR = 0x24;
const MINUS = 0x2d;
const ZERO = 0x30;

/** Reads Redis's protocol. Its three fields are its bookmark in a command that has partly come. */
export class RespParser extends Parser {
  /** The arguments of that command that have been read. */
  args: string[] = [];
  /** How many more it needs. Between commands this is 0. */
  missing = 0;
  /** The length of the next argument, once its header has been read, and otherwise `null`. */
  bulkLength: number | null = null;

  /**
   * Task 9.4. Reads on as far as the held bytes go, and returns the command if that finishes one,
   * or else `null`. A command that does not begin with `STAR` is inline.
   */
  protected parse(): string[] | null {
    if (this.missing === 0) {
      if (this.inbox.size === 0) return null;
      if (this.inbox.bytes[this.inbox.start] !== STAR) return this.readInline();
      const count = this.readCount();
      if (count === null) return null;
      this.missing = count;
    }
    for (; this.missing > 0; this.missing--) {
      const argument = this.readBulk();
      if (argument === null) return null;
      this.args.push(argument);
    }
    const command = this.args;
    this.args = [];
    return command;
  }

  /**
   * Task 9.4. Reads one argument, such as `$3\r\nGET\r\n`, or gives `null` if it must wait. If the
   * two bytes after the data are not CR and LF, it refuses with "expected CRLF after bulk data".
   */
  protected readBulk(): string | null {
    this.bulkLength ??= this.readLength();
    const { inbox, bulkLength } = this;
    if (bulkLength === null || inbox.size < bulkLength + 2) return null;
    const end = inbox.start + bulkLength;
    if (inbox.bytes[end] !== RETURN || inbox.bytes[end + 1] !== NEWLINE) {
      return this.refuse("expected CRLF after bulk data");
    }
    const argument = textOf(inbox.bytes, inbox.start, end);
    inbox.drop(bulkLength + 2);
    this.bulkLength = null;
    return argument;
  }

  // Each reader below takes one whole line out of the inbox. It gives `null`, and takes nothing,
  // if the line has not all come. It also gives `null` if it has refused the line.

  /** Reads a header such as `*3\r\n`. A negative count is an empty command, and reads as 0. */
  protected readCount(): number | null {
    const newline = this.findLine("too big mbulk count string");
    if (newline === -1) return null;
    const count = this.takeNumber(newline);
    if (count <= this.limits.maxArguments) return Math.max(count, 0);
    return this.refuse("invalid multibulk length");
  }

  /** Reads a header such as `$3\r\n`. */
  protected readLength(): number | null {
    const newline = this.findLine("too big bulk count string");
    if (newline === -1) return null;
    const { bytes, start } = this.inbox;
    if (bytes[start] !== DOLLAR) {
      return this.refuse(`expected '$', got '${textOf(bytes, start, start + 1)}'`);
    }
    const length = this.takeNumber(newline);
    if (length >= 0 && length <= this.limits.maxValueBytes) return length;
    return this.refuse("invalid bulk length");
  }

  /** Reads a command as a person would type it, such as `SET a "b c"\r\n`. */
  protected readInline(): string[] | null {
    const newline = this.findLine("too big inline request");
    if (newline === -1) return null;
    const { bytes, start } = this.inbox;
    const words = splitInline(bytes.subarray(start, newline));
    this.inbox.drop(newline + 1 - start);
    return words ?? this.refuse("unbalanced quotes in request");
  }

  /** Where the line ends, or -1. A long line is refused whether or not its end has come. */
  private findLine(tooLong: string): number {
    const { inbox } = this;
    const newline = inbox.findNewline();
    const length = newline === -1 ? inbox.size : newline - inbox.start;
    if (length <= this.limits.maxLineBytes) return newline;
    this.refuse(tooLong);
    return -1;
  }

  /** Takes a header, and gives its number. That is `NaN`, which fails every test, if it has none. */
  private takeNumber(newline: number): number {
    const { bytes, start } = this.inbox;
    const number = bytes[newline - 1] === RETURN ? numberIn(bytes, start + 1, newline - 1) : NaN;
    this.inbox.drop(newline + 1 - start);
    return number;
  }
}

/** Redis allows one spelling of each number: no "+1", "01" or "-0". This makes no string. */
function numberIn(bytes: Buffer, start: number, end: number): number {
  const first = bytes[start] === MINUS ? start + 1 : start;
  if (first === end || (bytes[first] === ZERO && end - start > 1)) return NaN;
  let number = 0;
  for (let index = first; index < end; index++) {
    const digit = bytes[index] - ZERO;
    if (digit < 0 || digit > 9) return NaN;
    number = number * 10 + digit;
  }
  if (number > 2 ** 63) return NaN;
  return first === start ? number : -number;
}
