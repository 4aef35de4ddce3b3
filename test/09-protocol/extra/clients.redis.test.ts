// Real clients against the parser and the table, behind the least socket that will carry them.
import { execFile } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { Redis } from "ioredis";
import { createClient } from "redis";
import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { newSession } from "#work/09-protocol/context.ts";
import { RespParser } from "#work/09-protocol/resp-parser.ts";
import { resp } from "../../harness/wire.ts";
import { answer, newContext } from "../support/test-context.ts";

const host = "127.0.0.1";
const shared = newContext();
const server = createServer((socket) => {
  const context = { ...shared, session: newSession() };
  const parser = new RespParser();
  socket.on("error", () => socket.destroy());
  socket.on("data", (packet) => {
    socket.write(answer(context, parser, packet));
    if (context.session.closing !== null) socket.end();
  });
});

beforeAll(() => once(server.listen(0, host), "listening"));
afterAll(() => void server.close());
beforeEach(() => shared.store.clear());

function run(program, args, input = "", env = {}) {
  const all = ["-h", host, "-p", `${server.address().port}`, ...args];
  return new Promise((resolve, reject) => {
    const options = { timeout: 20_000, env: { ...process.env, ...env } };
    const done = (error, out, errors) => (error ? reject(error) : resolve(out + errors));
    const { stdin } = execFile(program, all, options, done);
    stdin.on("error", () => {}); // A program that reads no input may have gone already.
    stdin.end(input);
  });
}

test("redis-cli, one-shot, --pipe and --scan", async () => {
  expect(await run("redis-cli", ["set", "a", "€"])).toBe("OK\n");
  const sets = Array.from({ length: 100 }, (_, index) => resp(["SET", `k${index}`, "1"]));
  expect(await run("redis-cli", ["--pipe"], sets.join(""))).toContain("errors: 0, replies: 100");
  const listed = await run("redis-cli", ["--scan", "--pattern", "k?"]);
  expect(new Set(listed.trim().split("\n")).size).toBe(10);
});

test.each([[[]], [["-3"]]])(
  "redis-cli %j reads COMMAND DOCS and takes typed lines",
  async (args) => {
    const typed = "set a 1\nget a\nhelp mset\n";
    const shown = await run("redis-cli", args, typed, {
      FAKETTY: "1",
      REDISCLI_HISTFILE: "/dev/null",
    });
    expect(shown).toContain('"1"');
    expect(shown).toContain("Store several values as one change");
  },
);

test("redis-benchmark", async () => {
  const args = ["-t", "ping,set,get,incr,mset", "-n", "200", "-c", "4", "-P", "4", "--csv"];
  const report = await run("redis-benchmark", args);
  expect(report.trim().split("\n")).toHaveLength(7);
  expect(report).not.toMatch(/error|warning/i);
});

test("ioredis with default options", async () => {
  const client = new Redis(server.address().port, host);
  try {
    await client.set("a", Buffer.of(0xff, 0x0d, 0x0a), "EX", 10);
    expect(await client.getBuffer("a")).toEqual(Buffer.of(0xff, 0x0d, 0x0a));
    const replies = await client.pipeline().incr("n").ttl("a").get("none").exec();
    expect(replies.map(([error, reply]) => error ?? reply)).toEqual([1, 10, null]);
  } finally {
    client.disconnect();
  }
});

test("node-redis with default options", async () => {
  const client = await createClient({ socket: { host, port: server.address().port } }).connect();
  try {
    await client.mSet({ a: "€", b: "" });
    expect(await client.mGet(["a", "b", "c"])).toEqual(["€", "", null]);
    expect(await client.info()).toContain("db0:keys=2");
    await expect(client.incr("a")).rejects.toThrow("not an integer");
  } finally {
    client.destroy();
  }
});
