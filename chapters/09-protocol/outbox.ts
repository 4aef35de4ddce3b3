import { bytesOf } from "../07-aof/text.ts";

/** Text is turned into bytes once there is this much, so that no string grows without bound. */
const PIECE_LENGTH = 16 * 1024;

/** Gathers a batch of replies, so that they can leave in one write. */
export class Outbox {
  /** Set for good once `size` has passed `maxBytes`. A reply is then cut short: hang up. */
  isFull = false;
  private pieces: Buffer[] = [];
  private pieceBytes = 0;
  /** V8 joins strings without copying them, so small replies are cheapest to gather as text. */
  private text = "";

  constructor(readonly maxBytes: number = Number.POSITIVE_INFINITY) {}

  /** How many bytes wait. In the last 16 KiB of text, each character counts as one. */
  get size(): number {
    return this.pieceBytes + this.text.length;
  }

  /** Adds the bytes that `text` stands for, unless the outbox is full. */
  add(text: string): void {
    if (this.isFull) return;
    this.text += text;
    if (this.text.length >= PIECE_LENGTH) this.seal();
    if (this.size > this.maxBytes) this.isFull = true;
  }

  /** Hands over all that waits, and leaves the outbox empty. */
  take(): Buffer {
    if (this.text !== "") this.seal();
    const { pieces } = this;
    this.pieces = [];
    this.pieceBytes = 0;
    return pieces.length === 1 ? pieces[0] : Buffer.concat(pieces);
  }

  private seal(): void {
    const piece = bytesOf(this.text);
    this.pieces.push(piece);
    this.pieceBytes += piece.length;
    this.text = "";
  }
}
