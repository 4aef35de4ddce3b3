import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import Redis from "ioredis";
import { createClient } from "redis";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { splitInline } from "#work/09-protocol/inline.ts";
import { Link } from "#work/10-server/client-link.ts";
import { replyLines } from "#work/10-server/client-view.ts";
import { peerAt } from "../../09-protocol/extra/differential.ts";
import { freePort } from "../../harness/redis-server.ts";
import { bytes, frame, latin1, resp } from "../../harness/wire.ts";
import {
  cleanUp,
  HOST,
  KVBOOK,
  newFolder,
  onTerminal,
  run,
  serve,
  start,
} from "./server-process.ts";

const EVERY_BYTE = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
const MAX_CLIENTS = 8;
const CONFIG = `port 0\r\ndir = "my data"\r\nmax-clients ${MAX_CLIENTS}\r\nmax-key-bytes 100\r
max-value-bytes 256kb\r\nmax-arguments 50\r\nmax-line-bytes 1kb\r\nmax-input-bytes 4mb\r
max-output-bytes 1mb\r\n`;
let folder: string;
let port: number;
/** Stays connected, to show that what another client does leaves it alone. */
let bystander: Link;

const exchange = async (text) => latin1(await peerAt(port)(bytes(text)));
const client = (...words) => [...KVBOOK, "client", "--host", HOST, "--port", `${port}`, ...words];

beforeAll(async () => {
  folder = newFolder();
  writeFileSync(join(folder, "kv.conf"), `\ufeff${CONFIG}`, "utf16le");
  ({ port } = await serve([...KVBOOK, "serve", "kv.conf", "--solutions"], folder));
  bystander = await Link.open(HOST, port);
}, 100_000);
afterAll(cleanUp);

test("the config file and its data folder are found from where the user is", async () => {
  expect(await bystander.ask(["config", "get", "dir"])).toEqual(["dir", join(folder, "my data")]);
});

test("ioredis works with its default options", async () => {
  const redis = new Redis(port, HOST);
  const errors = [];
  redis.on("error", (error) => errors.push(error));
  expect(await redis.set("io:bytes", EVERY_BYTE, "EX", 1000)).toBe("OK");
  expect(await redis.getBuffer("io:bytes")).toEqual(EVERY_BYTE);
  expect(await redis.ttl("io:bytes")).toBeGreaterThan(800);
  const pipeline = redis.pipeline();
  for (let count = 0; count < 2000; count++) pipeline.incr("io:count");
  expect(await pipeline.exec()).toEqual(Array.from({ length: 2000 }, (_, at) => [null, at + 1]));
  await expect(redis.incr("io:bytes")).rejects.toThrow("ERR value is not an integer");
  const pages = await redis.scanStream({ match: "io:*" }).toArray();
  expect(new Set(pages.flat())).toEqual(new Set(["io:bytes", "io:count"]));
  expect(await redis.quit()).toBe("OK");
  expect(errors).toEqual([]);
});

test("node-redis works with its default options", async () => {
  const redis = createClient({ url: `redis://${HOST}:${port}` });
  const errors = [];
  await redis.on("error", (error) => errors.push(error)).connect();
  expect(await redis.set("node:name", "Zoë 🦀")).toBe("OK");
  expect(await redis.mGet(["node:name", "missing"])).toEqual(["Zoë 🦀", null]);
  expect(await Promise.all([1, 2, 3].map((by) => redis.incrBy("node:sum", by)))).toEqual([1, 3, 6]);
  await expect(redis.incr("node:name")).rejects.toThrow("ERR value is not an integer");
  const keys = [];
  for await (const page of redis.scanIterator({ MATCH: "node:*" })) keys.push(...page);
  expect(new Set(keys)).toEqual(new Set(["node:name", "node:sum"]));
  await redis.close();
  expect(errors).toEqual([]);
});

test("a client of frames shares the port and the keys, and may close its side first", async () => {
  const socket = connect({ host: HOST, port, noDelay: true });
  const frames = ["SET framed yes", "GET framed", "GET missing", "EXISTS framed"].map(frame);
  for (const byte of bytes(frames.join(""))) {
    await new Promise((resolve) => socket.write(Buffer.of(byte), resolve));
  }
  const replies = Buffer.concat(await socket.end().toArray());
  expect(latin1(replies)).toBe("+OK\n+yes\n-ERR key not found\n:1\n");
  expect(await bystander.ask(["get", "framed"])).toBe("yes");
});

describe("past a limit, one client gets an error and another goes on", () => {
  const big = "x".repeat(256 * 1024);
  test.each([
    ["key", `GET ${"k".repeat(101)}\r\nQUIT\r\n`, /^-ERR key is too long.*\r\n\+OK/],
    ["value", `*2\r\n$4\r\nECHO\r\n$${big.length + 1}\r\n`, /^-ERR .*invalid bulk length/],
    ["arguments", "*51\r\n", /^-ERR .*invalid multibulk length/],
    ["line", "x".repeat(1100), /^-ERR .*too big inline request/],
    ["frame", "\0\0\x10\x01", /^-ERR .*too big frame/],
    [
      "input",
      resp(["mset", ...Array(12).fill(["k", big]).flat(), ...Array(6).fill(big)]),
      /^-ERR .*too much unread input/,
    ],
    [
      "output",
      `${resp(["set", "big", big])}MGET big big big big\r\nQUIT\r\n`,
      /^\+OK\r\n-ERR reply is too big/,
    ],
  ])("%s", async (_, request, wanted) => {
    expect(await exchange(request)).toMatch(wanted);
    expect(await bystander.ask(["echo", big])).toBe(big);
  });

  test("clients", async () => {
    const count = async () => /connected_clients:(\d+)/.exec(await bystander.ask(["info"]))[1];
    await expect.poll(count, { timeout: 30_000 }).toBe("1");
    const links = [];
    while (links.length < MAX_CLIENTS - 1) links.push(await Link.open(HOST, port));
    for (const link of links) expect(await link.ask(["echo", "in"])).toBe("in");
    expect(await exchange("PING\r\n")).toBe("-ERR max number of clients reached\r\n");
    for (const link of links) link.close();
    await expect.poll(count, { timeout: 30_000 }).toBe("1");
  });

  test("one that reads no replies holds nobody up", async () => {
    await bystander.ask(["set", "big", big]);
    const socket = connect({ host: HOST, port }).pause();
    await once(socket, "connect");
    socket.write("GET big\r\n".repeat(4000));
    const info = () => bystander.ask(["info", "clients"]);
    await expect.poll(info, { timeout: 30_000 }).toContain("slow_readers:1");
    socket.destroy();
  });
});

test.each(["POST", "GET"])("an HTTP %s is dropped before its body can run", async (method) => {
  const request = `${method} / HTTP/1.1\r\nHost: localhost\r\n\r\nSET forged 1\r\n`;
  expect(await exchange(request)).not.toContain("+OK");
  expect(await bystander.ask(["get", "forged"])).toBe(null);
});

describe.concurrent("the client command", () => {
  test("sends its words as they are, and exits with 1 for an error reply", async () => {
    const [good, bad] = await Promise.all([
      run(client("mset", "two words", "-1", "--help", "--port")),
      run(client("incr", "a", "b")),
    ]);
    expect(good).toEqual({ code: 0, stdout: "OK\n", stderr: "" });
    expect(await bystander.ask(["mget", "two words", "--help"])).toEqual(["-1", "--port"]);
    const stdout = "(error) ERR wrong number of arguments for 'incr' command\n";
    expect(bad).toEqual({ code: 1, stdout, stderr: "" });
  });

  test("reads a pipe with redis-cli's quoting, and goes on after a bad line", async () => {
    const lines = [
      '\xef\xbb\xbfset p "\\x1b[2J\\n"',
      "",
      "set 'it\\'s' \xff",
      'get "p',
      'mget p "it\'s" no',
    ];
    expect(await run(client(), bytes(lines.join("\r\n")))).toEqual({
      code: 1,
      stdout: 'OK\nOK\n1) "\\x1b[2J\\n"\n2) "\\xff"\n3) (nil)\n',
      stderr: expect.stringMatching(/^Line 4\. Not sent: .*\n$/),
    });
  });

  test("says so when nothing listens", async () => {
    const free = await freePort();
    const stderr = `Nothing is listening on ${HOST}:${free}. Start a server: npm run serve\n`;
    const outcome = await run([...KVBOOK, "client", "-p", `${free}`, "ping"]);
    expect(outcome).toEqual({ code: 1, stdout: "", stderr });
  });

  test("gives a terminal a prompt with history", async () => {
    const isLinux = process.platform === "linux";
    // Other systems have another `script`, so there the same keys go through a pipe.
    const { child, printed, ended } = start(isLinux ? onTerminal(client()) : client());
    if (isLinux) await printed(/127\.0\.0\.1:\d+> /);
    child.stdin.write("incr typed\r");
    await printed(/\(integer\) 1/);
    child.stdin.write(isLinux ? "\x1b[A\r" : "incr typed\r");
    await printed(/\(integer\) 2/);
    child.stdin.write("exit\r");
    expect((await ended).code).toBe(0);
  });
});

test("a printed string has no control characters, and can be typed back in", async () => {
  const [value] = splitInline(bytes(`"${EVERY_BYTE.toString("hex").replace(/../g, "\\x$&")}"`));
  const sent = `${value}\u009b\u202e Zoë`;
  const [line] = replyLines(await bystander.ask(["echo", sent]));
  expect(line).toMatch(/^[ -~]+ Zoë"$/);
  expect(splitInline(Buffer.from(line))).toEqual([sent]);
  expect(replyLines(await bystander.ask(["\x1b[2J"]))[0]).toContain("unknown command '\\x1b[2J'");
});

test("nested replies and those of RESP3 are laid out as in redis-cli", async () => {
  expect(replyLines(["0", ["a", 1n], []])).toEqual([
    '1) "0"',
    '2) 1) "a"',
    "   2) (integer) 1",
    "3) (empty array)",
  ]);
  const link = await Link.open(HOST, port);
  expect(replyLines(await link.ask(["hello", "3"]))).toContain('3# "proto" => (integer) 3');
  expect(await link.ask(["get", "missing"])).toBe(null);
  expect(replyLines(await link.ask(["info", "replication"]))).toEqual([
    "# Replication",
    "role:master",
  ]);
  link.close();
});
