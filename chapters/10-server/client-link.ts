import { once } from "node:events";
import { connect, type Socket } from "node:net";
import { errorCode } from "../07-aof/errors.ts";
import { bytesOf, textOf } from "../07-aof/text.ts";
import { error, type Reply, status } from "../09-protocol/reply.ts";
import { addressText, messageOf, ProgramError } from "./command-line.ts";

const CRLF = Buffer.from("\r\n");
const CONNECT_MS = 10_000;

export class HungUpError extends ProgramError {}

/** The client's end of a connection. It sends one command at a time, and reads RESP2 and RESP3. */
export class Link {
  /** What has come and is not yet read. Chunks are joined only once there are enough. */
  private chunks: Buffer[] = [];
  private size = 0;
  private wake = (): void => {};

  static async open(host: string, port: number): Promise<Link> {
    const address = addressText(host, port);
    const link = new Link(connect({ host, port, noDelay: true }), address);
    try {
      await once(link.socket, "connect", { signal: AbortSignal.timeout(CONNECT_MS) });
      return link;
    } catch (thrown) {
      link.close();
      const code = errorCode(thrown);
      if (code === "ECONNREFUSED") {
        throw new ProgramError(`Nothing is listening on ${address}. Start a server: npm run serve`);
      }
      const why = code === "ABORT_ERR" ? "no answer" : (code ?? messageOf(thrown));
      throw new ProgramError(`Cannot connect to ${address} (${why}).`);
    }
  }

  private constructor(
    private readonly socket: Socket,
    private readonly address: string,
  ) {
    socket.on("data", (chunk) => {
      this.chunks.push(chunk);
      this.size += chunk.length;
      this.wake();
    });
    socket.on("error", () => socket.destroy());
    socket.on("close", () => this.wake());
  }

  /** Whether the connection has closed, and all that came on it has been read. */
  get isOver(): boolean {
    return this.socket.destroyed && this.size === 0;
  }

  ask(words: string[]): Promise<Reply> {
    const parts = words
      .map(bytesOf)
      .flatMap((word) => [Buffer.from(`$${word.length}\r\n`), word, CRLF]);
    this.socket.write(Buffer.concat([Buffer.from(`*${words.length}\r\n`), ...parts]));
    return this.readReply();
  }

  close(): void {
    this.chunks = [];
    this.size = 0;
    this.socket.destroy();
  }

  private async readReply(): Promise<Reply> {
    const line = await this.readLine();
    const [mark, text] = [line[0], line.slice(1)];
    if (mark === "+") return status(text);
    if (mark === "-") return error(text);
    if (mark === ":" && /^-?\d+$/.test(text)) return BigInt(text);
    if (/^(_|[$*]-1)$/.test(line)) return null;
    if (!/^[$=*~%]\d+$/.test(line)) {
      this.close();
      throw new ProgramError(`What ${this.address} sent is not a reply that this client knows.`);
    }
    const length = Number(text);
    if (mark === "$" || mark === "=") {
      const body = textOf(await this.read(length + CRLF.length), 0, length);
      return mark === "$" ? body : { kind: "verbatim", text: body.slice("txt:".length) };
    }
    if (mark === "%") {
      const entries: [Reply, Reply][] = [];
      while (entries.length < length)
        entries.push([await this.readReply(), await this.readReply()]);
      return { kind: "map", entries };
    }
    const items: Reply[] = [];
    while (items.length < length) items.push(await this.readReply());
    return items;
  }

  private async readLine(): Promise<string> {
    for (let wanted = CRLF.length; ; wanted = this.size + 1) {
      const end = (await this.peek(wanted)).indexOf(CRLF);
      if (end !== -1) return textOf(await this.read(end + CRLF.length), 0, end);
    }
  }

  private async read(count: number): Promise<Buffer> {
    const bytes = await this.peek(count);
    this.chunks[0] = bytes.subarray(count);
    this.size -= count;
    return bytes;
  }

  /** All that is unread, once there are at least `count` bytes of it. */
  private async peek(count: number): Promise<Buffer> {
    while (this.size < count) {
      if (this.socket.destroyed) {
        this.close();
        throw new HungUpError(`${this.address} closed the connection before it had replied.`);
      }
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
    }
    if (this.chunks.length > 1) this.chunks = [Buffer.concat(this.chunks)];
    return this.chunks[0];
  }
}
