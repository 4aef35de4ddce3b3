import { deepStrictEqual } from "node:assert";
import { connect } from "node:net";
import fc from "fast-check";
import { bytes, readReplies, resp, type WireReply } from "../../harness/wire.ts";
import { KEYS, randomBytes, randomCommands } from "./random-commands.ts";

/** Sends bytes on a new connection, and gives all that comes back before the server hangs up. */
export type Peer = (request: Buffer) => Promise<Buffer>;

export interface Peers {
  ours: Peer;
  redis: Peer;
}

/** How far the two servers' clocks may be apart. */
const SLACK_SECONDS = 30;
const QUIET_MS = 20_000;

/** A server that the test has started on this loopback port. */
export function peerAt(port: number): Peer {
  return (request) =>
    new Promise((resolve, reject) => {
      const chunks: Buffer[] = [];
      const socket = connect({ port, host: "127.0.0.1", timeout: QUIET_MS });
      socket.on("data", (chunk) => chunks.push(chunk));
      socket.on("timeout", () => socket.destroy(new Error("The server did not hang up")));
      socket.on("error", reject);
      socket.on("close", () => resolve(Buffer.concat(chunks)));
      socket.write(request);
    });
}

/** Runs `commands` on both servers, from empty, and throws at the first reply that differs. */
export async function compareCommands(
  { ours, redis }: Peers,
  commands: string[][],
  protocol: 2 | 3,
): Promise<void> {
  // DBSIZE counts dead keys that nothing has noticed, so EXISTS notices them first.
  const settled = commands.flatMap((words) =>
    /^dbsize$/i.test(words[0]) ? [["exists", ...KEYS], words] : [words],
  );
  const contents = [["mget", ...KEYS], ...KEYS.map((key) => ["pttl", key])];
  const all = [["flushall"], ["hello", `${protocol}`], ...settled, ...contents, ["quit"]];
  const request = bytes(all.map(resp).join(""));
  const [got, wanted] = (await Promise.all([ours(request), redis(request)])).map(readReplies);
  deepStrictEqual([got.length, wanted.length], [all.length, all.length], "one reply a command");
  all.forEach((words, index) => {
    const name = words[0].toLowerCase();
    if (isSameTime(name, got[index], wanted[index])) return;
    deepStrictEqual(
      { words, reply: comparable(name, got[index]) },
      { words, reply: comparable(name, wanted[index]) },
    );
  });
}

/** Sends raw bytes, and then QUIT, to both servers. What comes back must be the same bytes. */
export async function compareBytes({ ours, redis }: Peers, text: string): Promise<void> {
  const request = bytes(`${text}QUIT\r\n`);
  const [got, wanted] = await Promise.all([ours(request), redis(request)]);
  deepStrictEqual(got.toString("latin1"), wanted.toString("latin1"));
}

export function checkCommands(
  peers: Peers,
  protocol: 2 | 3,
  options: { seed: number; numRuns: number },
): Promise<void> {
  const same = (commands: string[][]): Promise<void> => compareCommands(peers, commands, protocol);
  return fc.assert(fc.asyncProperty(randomCommands, same), options);
}

export function checkBytes(
  peers: Peers,
  options: { seed: number; numRuns: number },
): Promise<void> {
  const same = (text: string): Promise<void> => compareBytes(peers, text);
  return fc.assert(fc.asyncProperty(randomBytes, same), options);
}

function isSameTime(name: string, got: WireReply, wanted: WireReply): boolean {
  if ((name !== "ttl" && name !== "pttl") || got.mark !== ":" || wanted.mark !== ":") return false;
  const [left, right] = [Number(got.body), Number(wanted.body)];
  const slack = name === "ttl" ? SLACK_SECONDS : SLACK_SECONDS * 1000;
  return left > 0 && right > 0 && Math.abs(left - right) <= slack;
}

/** Takes out what may differ: the order of keys, and the server's name, version and client id. */
function comparable(name: string, reply: WireReply): WireReply {
  const { mark, body } = reply;
  if (!Array.isArray(body)) return reply;
  if (name === "scan") return { mark, body: body.map((part) => comparable("keys", part)) };
  if (name === "keys") {
    return { mark, body: body.toSorted((a, b) => (String(a.body) < String(b.body) ? -1 : 1)) };
  }
  if (name !== "hello") return reply;
  const isOwn = (index: number): boolean =>
    ["server", "version", "id"].includes(String(body[index - 1]?.body));
  return { mark, body: body.map((item, index) => (isOwn(index) ? { ...item, body: "" } : item)) };
}
