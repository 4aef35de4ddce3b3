import { Inbox } from "./inbox.ts";
import { type Limits, limitsOf } from "./limits.ts";
import { type ErrorReply, error } from "./reply.ts";
import { isOver } from "./words.ts";

/** Turns one connection's bytes into commands. A command is its name and then its arguments. */
export abstract class Parser {
  readonly inbox = new Inbox();
  readonly limits: Limits;
  /** How many bytes have been fed and have not yet come out as a command. */
  held = 0;
  /** Set for good once the bytes make no sense, or pass a limit. Send it, and hang up. */
  error: ErrorReply | null = null;

  private readonly isTooBig = (word: string): boolean => isOver(word, this.limits.maxValueBytes);

  constructor(limits: Partial<Limits> = {}) {
    this.limits = limitsOf(limits);
  }

  /** Takes a copy of the bytes that have arrived. It parses nothing. */
  feed(chunk: Buffer): void {
    if (this.error !== null) return;
    if (this.held + chunk.length > this.limits.maxInputBytes) {
      this.refuse("too much unread input");
      return;
    }
    this.held += chunk.length;
    this.inbox.push(chunk);
  }

  /** The next command, or `null` if no whole one is held. After a `null`, look at `error`. */
  next(): string[] | null {
    while (this.error === null) {
      const command = this.parse();
      if (command === null) break;
      this.held = this.inbox.size;
      if (command.length > this.limits.maxArguments) return this.refuse("too many arguments");
      if (command.some(this.isTooBig)) return this.refuse("too big argument");
      if (command.length > 0) return command;
    }
    return null;
  }

  /** Reads one command, which may be empty, or gives `null` if it must wait or has refused. */
  protected abstract parse(): string[] | null;

  /** Gives up on this connection. Nobody can say where its next command would begin. */
  protected refuse(problem: string): null {
    this.error = error(`ERR Protocol error: ${problem}`);
    this.inbox.drop(this.inbox.size);
    this.held = 0;
    return null;
  }
}
