import fc from "fast-check";
import { afterAll, beforeAll, expect, inject, test } from "vitest";
import { COMMANDS } from "#work/09-protocol/command-table.ts";
import { RespParser } from "#work/09-protocol/resp-parser.ts";
import { seededRandom } from "../../harness/random.ts";
import { startRedis } from "../../harness/redis-server.ts";
import { bytes, readReplies, resp } from "../../harness/wire.ts";
import { answer, newContext } from "../support/test-context.ts";
import {
  checkBytes,
  checkCommands,
  compareBytes,
  compareCommands,
  peerAt,
} from "./differential.ts";

const { seed } = inject("kvbook");
const random = seededRandom(seed);
let server = null;
let peers = null;

/** The parser and the table with no socket, fed in pieces of random sizes. */
async function ours(request) {
  const context = newContext();
  context.clock.wall = Date.now();
  const parser = new RespParser();
  const replies = [];
  for (let start = 0; start < request.length; ) {
    const end = start + Math.ceil(random() * 60);
    replies.push(answer(context, parser, request.subarray(start, end)));
    start = end;
  }
  return Buffer.concat(replies);
}

beforeAll(async () => {
  server = await startRedis();
  peers = { ours, redis: peerAt(server.port) };
}, 60_000);
afterAll(() => server?.stop());

test.each([2, 3])("random commands get Redis's replies in RESP%i", (protocol) =>
  checkCommands(peers, protocol, { seed: seed + protocol, numRuns: 400 }),
);

test("inline commands and broken headers get Redis's replies", () =>
  checkBytes(peers, { seed, numRuns: 1000 }));

test("patterns match the keys that they match in Redis", async () => {
  const text = (units, maxLength) => fc.string({ unit: fc.constantFrom(...units), maxLength });
  const cases = fc.tuple(
    fc.array(text("abc-]^\\", 4), { minLength: 30, maxLength: 30 }),
    fc.array(text("***?[[]]^--\\abc", 7), { minLength: 30, maxLength: 30 }),
  );
  const same = ([keys, patterns]) => {
    const fill = ["mset", ...keys.flatMap((key) => [key, "1"])];
    return compareCommands(peers, [fill, ...patterns.map((pattern) => ["keys", pattern])], 2);
  };
  await fc.assert(fc.asyncProperty(cases, same), { seed, numRuns: 150 });
});

test("times overflow where they do in Redis", async () => {
  const most = (2n ** 63n - 1n) / 1000n;
  const lines = [most, most + 1n, -most, -most - 1n, 2n ** 63n - 1n].flatMap((time) => [
    ...["ex", "px", "exat", "pxat"].map((unit) => `set c 1 ${unit} ${time}\nexists c\n`),
    ...["expire", "pexpire", "expireat", "pexpireat"].map((name) => `set c 1\n${name} c ${time}\n`),
  ]);
  await compareBytes(peers, `flushall\n${lines.join("")}`);
});

test("an HTTP request gets no reply from either", async () => {
  for (const peer of [ours, peers.redis]) {
    const reply = await peer(bytes("POST / HTTP/1.1\r\nHost: localhost\r\n\r\nSET a 1\r\n"));
    expect(reply.length).toBe(0);
  }
});

test("each command has Redis's arity and key positions", async () => {
  const names = [...COMMANDS.keys()].filter((name) => name !== "client|setinfo");
  const request = bytes(resp(["command", "info", ...names]) + resp(["quit"]));
  const [got, wanted] = await Promise.all(
    [ours, peers.redis].map(async (peer) => {
      const [{ body }] = readReplies(await peer(request));
      return body.map((info) => [info.body.length, ...[0, 1, 3, 4, 5].map((at) => info.body[at])]);
    }),
  );
  expect(got).toEqual(wanted);
});
