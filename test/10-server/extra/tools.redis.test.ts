import { afterAll, beforeAll, expect, inject, test } from "vitest";
import {
  checkBytes,
  checkCommands,
  type Peers,
  peerAt,
} from "../../09-protocol/extra/differential.ts";
import { type RedisServer, startRedis } from "../../harness/redis-server.ts";
import { resp } from "../../harness/wire.ts";
import {
  cleanUp,
  HOST,
  newFolder,
  onTerminal,
  run,
  type Served,
  serve,
  serveCommand,
  start,
} from "./server-process.ts";

const { seed } = inject("kvbook");
let ours: Served;
let redis: RedisServer;
let peers: Peers;

const tool = (name, ...words) => [name, "-h", HOST, "-p", `${ours.port}`, ...words];
const cli = (...words) => tool("redis-cli", ...words);
const says = (stdout) => ({ code: 0, stdout, stderr: "" });

beforeAll(async () => {
  redis = await startRedis();
  ours = await serve(serveCommand(newFolder(), "--aof-rewrite-min-size", "64kb"));
  peers = { ours: peerAt(ours.port), redis: peerAt(redis.port) };
}, 100_000);
afterAll(() => Promise.all([cleanUp(), redis?.stop()]));

test("redis-cli sends one command, in RESP2 or RESP3, or the lines of a pipe", async () => {
  expect(await run(cli("set", "name", "Zoë b"))).toEqual(says("OK\n"));
  expect(await run(cli("-3", "get", "name"))).toEqual(says("Zoë b\n"));
  expect(await run(cli("-e", "incr", "name"))).toMatchObject({ code: 1 });
  expect(await run(cli(), 'set n "41"\nincr n\n')).toEqual(says("OK\n42\n"));
});

test("redis-cli works at its prompt", async () => {
  const session = onTerminal(["env", "REDISCLI_HISTFILE=/dev/null", ...cli()]);
  const { child, printed, ended } = start(session);
  // It throws away what is typed before its prompt is up.
  await printed(/\d> /);
  child.stdin.write("incrby typed 7\r");
  await printed(/\(integer\) 7[\s\S]*\d> /);
  child.stdin.write("mget typed missing\r");
  await printed(/1\) "7"\s+2\) \(nil\)[\s\S]*\d> /);
  child.stdin.write("quit\r");
  expect((await ended).code).toBe(0);
});

test("redis-cli --pipe loads keys, and --scan finds them all", async () => {
  const keys = Array.from({ length: 5000 }, (_, index) => `piped:${index}`);
  const piped = await run(cli("--pipe"), keys.map((key) => resp(["set", key, "1"])).join(""));
  expect(piped).toEqual(says(expect.stringContaining("errors: 0, replies: 5000")));
  const { stdout } = await run(cli("--scan", "--pattern", "piped:*"));
  expect(new Set(stdout.trim().split("\n"))).toEqual(new Set(keys));
});

test.each(["1", "16"])("redis-benchmark runs with no warning, %s to a batch", async (depth) => {
  await run(cli("flushall"));
  const flags = ["-t", "ping,set,get,incr,mset", "-n", "1600", "-c", "10", "-P", depth, "--csv"];
  const { code, stdout, stderr } = await run(tool("redis-benchmark", ...flags));
  expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
  const names = stdout.match(/(?<=^")[A-Z_]+/gm);
  expect(names).toEqual(["PING_INLINE", "PING_MBULK", "SET", "GET", "INCR", "MSET"]);
  expect(await run(cli("get", "counter:__rand_int__"))).toEqual(says("1600\n"));
});

test.each([2, 3])("over sockets, random commands get Redis's replies in RESP%i", (protocol) =>
  checkCommands(peers, protocol, { seed: seed + 10 + protocol, numRuns: 200 }),
);

test("over sockets, inline commands and broken headers get Redis's replies", () =>
  checkBytes(peers, { seed: seed + 10, numRuns: 400 }));
