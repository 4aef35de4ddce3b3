import { type Context, newSession, type Session } from "../09-protocol/context.ts";
import { writeFrameReply, writeResp } from "../09-protocol/encode.ts";
import { execute } from "../09-protocol/execute.ts";
import { FrameParser } from "../09-protocol/frame-parser.ts";
import type { Limits } from "../09-protocol/limits.ts";
import type { Parser } from "../09-protocol/parser.ts";
import type { ErrorReply } from "../09-protocol/reply.ts";
import { RespParser } from "../09-protocol/resp-parser.ts";
import type { BatchClock } from "./batch-clock.ts";
import { Replies } from "./replies.ts";
import type { Server } from "./server.ts";
import type { Socket } from "./socket.ts";

/** The most commands that one client runs in one turn. */
export const BATCH_COMMANDS = 1024;
/** How much input may wait for a client that is not blocked. */
export const READ_AHEAD_BYTES = 1024 * 1024;

/** One client: the bytes that it has sent, the replies that it is owed, and how it is keeping up. */
export class Connection {
  /** There is none until the first byte has come. */
  parser: Parser | null = null;
  readonly replies: Replies;
  readonly session: Session;
  /** Something has arrived since the parser last ran out of commands. */
  isBehind = false;
  /** A write gave false, and "drain" has not come since. */
  isBlocked = false;
  /** The socket has been paused, and not resumed. */
  isPaused = false;
  /** The client has said that it will send no more. */
  isInputOver = false;
  /** The socket has been ended or destroyed, so nothing more may be written to it. */
  isClosed = false;
  /** When bytes last came or went, by `clock.monotonic()`. */
  activeAt: number;
  readonly clock: BatchClock;
  readonly limits: Limits;
  private readonly context: Context;

  constructor(
    private readonly server: Server,
    readonly socket: Socket,
    id: number,
  ) {
    const { store, host, limits, clock, config } = server;
    this.session = newSession(id);
    this.context = { store, host, limits, session: this.session };
    this.clock = clock;
    this.limits = limits;
    this.activeAt = clock.monotonic();
    this.replies = new Replies((out, reply) => {
      if (this.parser instanceof FrameParser) writeFrameReply(out, reply);
      else writeResp(out, reply, this.session.protocol);
    }, config["max-output-bytes"]);
  }

  /** Whether the next turn should run a batch for it. */
  get isReady(): boolean {
    return this.isBehind && !this.isBlocked && !this.isClosed;
  }

  /**
   * Task 10.2. Feeds `chunk` to the parser, which the connection's first byte chooses, and sets
   * `isBehind` and `activeAt`. It runs nothing. An empty chunk is ignored, as is every chunk once
   * the session is closing.
   */
  receive(chunk: Buffer): void {
    throw new Error("TODO 10.2");
  }

  /**
   * Task 10.3. Passes waiting commands to `answer`, all at one "now", until `BATCH_COMMANDS` have
   * run, `replies` is full or the session is closing. If they run out first, it clears `isBehind`;
   * then a parser's error is the last reply, and that or the end of input closes with "flush".
   */
  runBatch(): void {
    throw new Error("TODO 10.3");
  }

  /**
   * Task 10.4. Sends the held replies, if any, in one write, and sets `isBlocked` and `activeAt`.
   * If the session is closing with "flush", it then ends the socket. With "drop", it sends nothing
   * and calls `drop`. On a closed connection it does nothing.
   */
  flush(): void {
    throw new Error("TODO 10.4");
  }

  /**
   * Task 10.5. Pauses or resumes the socket, and sets `isPaused`. It is paused just while the
   * connection is open, is behind, and holds its allowance of input or more. That is half the input
   * limit if it is blocked, and otherwise the less of that and `READ_AHEAD_BYTES`.
   */
  throttle(): void {
    throw new Error("TODO 10.5");
  }

  /** Runs one command, and holds its reply. */
  answer(args: string[]): void {
    this.server.stats.commands++;
    const reply = execute(this.context, args);
    if (reply !== undefined) this.replies.add(reply);
  }

  /** The client will send no more. It is still owed a reply to each whole command. */
  endOfInput(): void {
    this.isInputOver = true;
    this.isBehind = true;
  }

  /** The socket has sent all that was written to it. */
  drained(): void {
    this.isBlocked = false;
    this.activeAt = this.clock.monotonic();
  }

  /** Closes politely, between turns: the client still gets all that was written, and `farewell`. */
  hangUp(farewell?: ErrorReply): void {
    if (farewell !== undefined) this.replies.add(farewell);
    this.session.closing ??= "flush";
    this.flush();
    this.throttle();
  }

  /** Closes at once. Replies that have not left are lost, and waiting commands never run. */
  drop(): void {
    this.session.closing = "drop";
    this.isClosed = true;
    this.socket.destroy();
  }
}
