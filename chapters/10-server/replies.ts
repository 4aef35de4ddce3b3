import { Outbox } from "../09-protocol/outbox.ts";
import { error, type Reply } from "../09-protocol/reply.ts";

/** A batch ends once its replies come to this many bytes, or to the output limit if that is less. */
export const BATCH_BYTES = 64 * 1024;
/** In either framing, a string takes at most this many bytes for each character, and this many more. */
const BYTES_PER_CHARACTER = 3;
const MARK_BYTES = 16;

export type Encoder = (out: Outbox, reply: Reply) => void;

/** One client's replies, as bytes, from when their commands run until they may be sent. */
export class Replies {
  private readonly outbox = new Outbox();
  /** What comes before the outbox's bytes. */
  private pieces: Buffer[] = [];
  private pieceBytes = 0;

  constructor(
    private readonly encode: Encoder,
    private readonly maxBytes: number,
  ) {}

  get size(): number {
    return this.pieceBytes + this.outbox.size;
  }

  /** Whether there is enough for one batch. */
  get isFull(): boolean {
    return this.size >= Math.min(BATCH_BYTES, this.maxBytes);
  }

  /** Adds a reply, or an error in its place if it alone is over the output limit. */
  add(reply: Reply): void {
    if (this.isSureToFit(reply)) {
      this.encode(this.outbox, reply);
      return;
    }
    // A full outbox takes no more, so even a reply of terabytes costs only about the limit.
    const trial = new Outbox(this.maxBytes);
    this.encode(trial, reply);
    if (trial.isFull) {
      this.encode(this.outbox, error(`ERR reply is too big: the limit is ${this.maxBytes} bytes`));
      return;
    }
    for (const piece of [this.outbox.take(), trial.take()]) {
      this.pieces.push(piece);
      this.pieceBytes += piece.length;
    }
  }

  /** Hands over all that is held, and holds nothing. */
  take(): Buffer {
    const last = this.outbox.take();
    if (this.pieces.length === 0) return last;
    const all = Buffer.concat([...this.pieces, last]);
    this.pieces = [];
    this.pieceBytes = 0;
    return all;
  }

  private isSureToFit(reply: Reply): boolean {
    if (typeof reply === "string") {
      return BYTES_PER_CHARACTER * reply.length + MARK_BYTES <= this.maxBytes;
    }
    if (typeof reply !== "object" || reply === null) return true;
    return !Array.isArray(reply) && (reply.kind === "status" || reply.kind === "error");
  }
}
