export const NEWLINE = 0x0a;
/** An inbox that runs empty keeps a buffer up to this size, and lets a larger one go. */
const KEPT_BYTES = 128 * 1024;

/** The bytes that have arrived and have not been read yet. */
export class Inbox {
  /** The held bytes are those from `start` up to `end`. The rest is room, with rubbish in it. */
  bytes: Buffer = Buffer.alloc(0);
  start = 0;
  end = 0;
  /** How many of the held bytes, counted from `start`, are known not to be a newline. */
  searched = 0;

  get size(): number {
    return this.end - this.start;
  }

  /**
   * Task 9.1. Copies `chunk` in behind the held bytes. If there is no room for it there, the held
   * bytes move first, and so seldom that each byte that is pushed pays for only a few moves.
   */
  push(chunk: Buffer): void {
    if (this.end + chunk.length > this.bytes.length) {
      const { size } = this;
      const roomier = Buffer.alloc(2 * (size + chunk.length));
      this.bytes.copy(roomier, 0, this.start, this.end);
      this.bytes = roomier;
      this.start = 0;
      this.end = size;
    }
    this.end += chunk.copy(this.bytes, this.end);
  }

  /**
   * Task 9.3. The index in `bytes` of the first newline that is held, or -1. It takes nothing, and
   * does not look again at bytes that an earlier call has ruled out.
   */
  findNewline(): number {
    for (let index = this.start + this.searched; index < this.end; index++) {
      if (this.bytes[index] === NEWLINE) return index;
      this.searched++;
    }
    return -1;
  }

  /** Forgets the first `count` held bytes. Read them first: this may replace `bytes`. */
  drop(count: number): void {
    this.start += count;
    this.searched = Math.max(0, this.searched - count);
    if (this.start < this.end) return;
    this.start = this.end = 0;
    if (this.bytes.length > KEPT_BYTES) this.bytes = Buffer.alloc(0);
  }
}
