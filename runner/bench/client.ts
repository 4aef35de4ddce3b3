import { once } from "node:events";
import { connect, type Socket } from "node:net";
import { keyFor, valueFor } from "./keys-and-values.ts";

export const HOST = "127.0.0.1";
const BATCH = 2000;

function encode(words: string[]): string {
  let text = `*${words.length}\r\n`;
  for (const word of words) text += `$${word.length}\r\n${word}\r\n`;
  return text;
}

/** The text of the one reply in `input`, or `undefined` if some of it has yet to come. */
export function replyIn(input: string): string | undefined {
  const end = input.indexOf("\r\n");
  if (end === -1) return undefined;
  const line = input.slice(1, end);
  if (input[0] === "-") throw new Error(`The server answered: ${line}`);
  if (input[0] !== "$") return line;
  if (line === "-1") return "(nil)";
  const stop = end + 2 + Number(line);
  return input.length < stop + 2 ? undefined : input.slice(end + 2, stop);
}

/** A RESP client that does little, so that a time is the server's. One request is out at a time. */
export class Client {
  private input = "";
  private isClosed = false;
  private wake: () => void = () => {};

  static async connect(port: number): Promise<Client> {
    const socket = connect({ host: HOST, port, noDelay: true });
    await once(socket, "connect");
    return new Client(socket);
  }

  private constructor(private readonly socket: Socket) {
    socket.on("data", (chunk: Buffer) => {
      this.input += chunk.toString("latin1");
      this.wake();
    });
    // An error is followed by "close", which is what a waiting request is told of.
    socket.on("error", () => {});
    socket.on("close", () => {
      this.isClosed = true;
      this.wake();
    });
  }

  /** For a command that has no reply. */
  send(...words: string[]): void {
    this.socket.write(encode(words), "latin1");
  }

  call(...words: string[]): Promise<string> {
    this.send(...words);
    return this.read(replyIn);
  }

  async expect(expected: string, ...words: string[]): Promise<void> {
    const reply = await this.call(...words);
    if (reply !== expected) throw new Error(`${words.join(" ")} gave ${reply}, not ${expected}.`);
  }

  async info(section: string): Promise<Record<string, string>> {
    const lines = (await this.call("INFO", section)).split("\r\n");
    return Object.fromEntries(lines.map((line) => line.split(":")));
  }

  /** Pipelines `count` commands, each of which must get the one line `reply`. */
  async each(count: number, command: (index: number) => string[], reply: string): Promise<void> {
    for (let from = 0; from < count; from += BATCH) {
      const size = Math.min(BATCH, count - from);
      const commands = Array.from({ length: size }, (_, at) => encode(command(from + at)));
      const expected = `${reply}\r\n`.repeat(size);
      this.socket.write(commands.join(""), "latin1");
      await this.read((input) => {
        if (expected.startsWith(input)) return input === expected ? input : undefined;
        const wrong = input.split("\r\n").find((line) => line !== reply);
        throw new Error(`${command(from)[0]} gave ${wrong}, not ${reply}.`);
      });
    }
  }

  /** Stores the keys that the table's benchmark uses. */
  fill(keys: number): Promise<void> {
    return this.each(keys, (index) => ["SET", keyFor(index), valueFor(index)], "+OK");
  }

  /** Checks the number of keys, and the values of a sample of them. */
  async check(keys: number): Promise<void> {
    await this.expect(String(keys), "DBSIZE");
    for (let index = keys - 1; index >= 0; index -= Math.ceil(keys / 200)) {
      await this.expect(valueFor(index), "GET", keyFor(index));
    }
  }

  /** Whether a rewrite of the log has finished, and none is under way. It throws if one failed. */
  async hasRewritten(): Promise<boolean> {
    const info = await this.info("persistence");
    if (info.aof_last_bgrewrite_status !== "ok") throw new Error("The rewrite failed.");
    return Number(info.aof_rewrites) > 0 && info.aof_rewrite_in_progress === "0";
  }

  close(): void {
    this.socket.destroy();
  }

  private async read(parse: (input: string) => string | undefined): Promise<string> {
    for (;;) {
      const reply = parse(this.input);
      if (reply !== undefined) {
        this.input = "";
        return reply;
      }
      if (this.isClosed) throw new Error("The server closed the connection.");
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
    }
  }
}
