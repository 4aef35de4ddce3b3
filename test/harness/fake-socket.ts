import { EventEmitter } from "node:events";

/** Both ends of a connection, in memory. The server has one end, and the test plays the client. */
export class FakeSocket<Connection = unknown> extends EventEmitter {
  /** The server's record of this client, if it was let in. */
  connection: Connection | null = null;
  /** All that the server has written, a string for each write. */
  readonly writes: string[] = [];
  /** The last write, for when its bytes are not text. */
  lastWrite: Buffer | null = null;
  isPaused = false;
  isEnded = false;
  isDestroyed = false;
  /** What the server did that it must not do. */
  misuse: string | null = null;
  private isReading = true;
  private isFlowing = false;
  private owesDrain = false;
  /** Written, but stuck on the way, because the client is not reading. Node takes no copy either. */
  private readonly stuck: Buffer[] = [];
  private arrived = "";
  /** Sent by the client, but stuck on the way, because the server is not reading. */
  private readonly unread: (Buffer | "end")[] = [];

  constructor(
    readonly name = "a",
    private readonly note: (event: string) => void = () => {},
  ) {
    super();
    this.on("newListener", (event) => {
      if (event === "data") this.isFlowing = true;
    });
  }

  // What the client does.

  send(bytes: string | Buffer): void {
    this.unread.push(Buffer.from(bytes));
    this.deliver();
  }

  /** Closes the client's sending half. It can still read. */
  endInput(): void {
    this.unread.push("end");
    this.deliver();
  }

  /** What has reached the client since it last looked. */
  read(): string {
    const text = this.arrived;
    this.arrived = "";
    return text;
  }

  /** From now on, every write gives false. */
  stopReading(): void {
    this.isReading = false;
  }

  /** Takes what is stuck, and reads on from now. */
  startReading(): void {
    this.isReading = true;
    if (this.isDestroyed) return;
    this.arrived += this.stuck.splice(0).join("");
    const { owesDrain } = this;
    this.owesDrain = false;
    if (owesDrain && !this.isEnded) this.emit("drain");
  }

  close(): void {
    this.isDestroyed = true;
    this.emit("close");
  }

  /** The client vanishes. As in Node, the error is thrown if nothing listens for it. */
  reset(): void {
    this.isDestroyed = true;
    this.emit("error", new Error('read ECONNRESET, and nothing listens for "error"'));
    this.close();
  }

  /** Hands the server what it has not read, for as long as it is reading. */
  deliver(): void {
    while (this.isFlowing && !this.isPaused && !this.isDestroyed && this.unread.length > 0) {
      const next = this.unread.shift();
      if (next === "end") this.emit("end");
      else this.emit("data", next);
    }
  }

  /** How many of the client's sends the server has not taken. */
  get unreadSends(): number {
    return this.unread.length;
  }

  get state(): "open" | "ended" | "destroyed" {
    if (this.isDestroyed) return "destroyed";
    return this.isEnded ? "ended" : "open";
  }

  // What the server does.

  write(bytes: Buffer): boolean {
    if (this.state !== "open") this.misuse ??= `a write to ${this.name}, which was ${this.state}`;
    const text = String(bytes);
    this.writes.push(text);
    this.lastWrite = bytes;
    this.note(`write to ${this.name}`);
    if (this.isReading) this.arrived += text;
    else this.stuck.push(bytes);
    this.owesDrain = !this.isReading;
    return this.isReading;
  }

  pause(): void {
    this.isPaused = true;
  }

  resume(): void {
    this.isPaused = false;
    this.isFlowing = true;
  }

  end(): void {
    if (this.state === "open") this.note(`end ${this.name}`);
    this.isEnded = true;
  }

  destroy(): void {
    if (!this.isDestroyed) this.note(`destroy ${this.name}`);
    this.isDestroyed = true;
  }
}
