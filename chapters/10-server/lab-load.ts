import { once } from "node:events";
import { connect, type Socket } from "node:net";

export interface Load {
  command: "GET" | "SET";
  clients: number;
  /** How many commands a client sends before it waits for their replies. */
  pipeline: number;
}

export interface Result {
  perSecond: number;
  /** The milliseconds within which this share of the pipelines were answered. */
  percentile(share: number): number;
}

const VALUE = "0123456789abcdef";
const PATIENCE_MS = 20_000;

function encode(words: string[]): string {
  return `*${words.length}\r\n${words.map((word) => `$${word.length}\r\n${word}\r\n`).join("")}`;
}

/** Keeps a server on the loopback `port` busy for `ms`. A GET reads the keys of a SET like it. */
export async function measure(port: number, load: Load, ms: number): Promise<Result> {
  const sockets = Array.from({ length: load.clients }, () =>
    connect({ host: "127.0.0.1", port, noDelay: true }),
  );
  try {
    await Promise.all(sockets.map((socket) => once(socket, "connect")));
    const times: number[] = [];
    const start = performance.now();
    await Promise.all(sockets.map((socket, id) => drive(socket, id, load, start + ms, times)));
    const perSecond = (1000 * times.length * load.pipeline) / (performance.now() - start);
    times.sort((left, right) => left - right);
    return { perSecond, percentile: (share) => times[Math.ceil(share * times.length) - 1] };
  } finally {
    for (const socket of sockets) socket.destroy();
  }
}

/** One client. It checks every byte that comes back, so that errors cannot count as speed. */
function drive(
  socket: Socket,
  id: number,
  load: Load,
  end: number,
  times: number[],
): Promise<void> {
  const isSet = load.command === "SET";
  const commands = Array.from({ length: load.pipeline }, (_, index) =>
    encode([load.command, `key:${id}:${index}`, ...(isSet ? [VALUE] : [])]),
  );
  const request = Buffer.from(commands.join(""));
  const reply = isSet ? "+OK\r\n" : `$${VALUE.length}\r\n${VALUE}\r\n`;
  const expected = Buffer.from(reply.repeat(load.pipeline));
  let received = 0;
  let sentAt = performance.now();
  return new Promise((resolve, reject) => {
    socket.setTimeout(PATIENCE_MS, () => reject(new Error("The server stopped answering")));
    socket.on("error", reject);
    socket.on("close", () => reject(new Error("The server closed a connection")));
    socket.on("data", (chunk: Buffer) => {
      if (!chunk.equals(expected.subarray(received, received + chunk.length))) {
        reject(new Error(`The server answered ${JSON.stringify(String(chunk).slice(0, 100))}`));
        return;
      }
      received = (received + chunk.length) % expected.length;
      if (received > 0) return;
      const now = performance.now();
      times.push(now - sentAt);
      sentAt = now;
      if (now < end) socket.write(request);
      else resolve();
    });
    socket.write(request);
  });
}
