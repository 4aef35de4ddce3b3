import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { expect, inject, test } from "vitest";
import { bytesOf, textOf } from "#work/07-aof/text.ts";
import { writeFrameReply, writeResp } from "#work/09-protocol/encode.ts";
import { FrameParser } from "#work/09-protocol/frame-parser.ts";
import { Outbox } from "#work/09-protocol/outbox.ts";
import { error, map, OK } from "#work/09-protocol/reply.ts";
import { RespParser } from "#work/09-protocol/resp-parser.ts";
import { bytes, cut, frame, latin1, readReplies, resp } from "../../harness/wire.ts";
import { answer, newContext } from "../support/test-context.ts";
import { randomBytes, randomCommands } from "./random-commands.ts";

const { seed } = inject("kvbook");
const anyBytes = fc.uint8Array({ maxLength: 40 }).map(latin1);
const sizes = fc.array(fc.integer({ min: 1, max: 30 }), { maxLength: 30, size: "max" });

/** The commands that come out, and then the error if there is one. */
function outcome(parser, pieces) {
  const found = [];
  for (const piece of pieces) {
    parser.feed(bytes(piece));
    for (let args = parser.next(); args !== null; args = parser.next()) found.push(args);
  }
  return parser.error ? [...found, parser.error.text.replace("ERR Protocol error: ", "")] : found;
}

/** Good input with a few of its bytes changed. */
function damaged(good) {
  const changes = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 2 });
  return fc.tuple(good, changes).map(([text, list]) => {
    const buffer = bytes(text);
    for (const [at, byte] of list) buffer[at % buffer.length] = byte;
    return latin1(buffer);
  });
}

const respInput = fc.oneof(
  anyBytes,
  damaged(randomBytes),
  damaged(randomCommands.map((commands) => commands.slice(0, 6).map(resp).join(""))),
);
const frameInput = damaged(fc.array(anyBytes).map((bodies) => bodies.map(frame).join("")));

test.each([
  ["RESP", RespParser, respInput],
  ["frames", FrameParser, frameInput],
])("fuzz: %s give one outcome however they are split", (_, Parser, input) => {
  const limits = { maxLineBytes: 24, maxValueBytes: 30, maxArguments: 7 };
  const isSame = fc.property(input, sizes, (text, pieceSizes) => {
    const whole = outcome(new Parser(limits), [text]);
    expect(outcome(new Parser(limits), cut(text, pieceSizes))).toEqual(whole);
  });
  fc.assert(isSame, { seed, numRuns: 700 });
});

test("fuzz: whatever is sent, each command gets exactly one reply", () => {
  const oneEach = fc.property(respInput, (text) => {
    const replies = readReplies(answer(newContext(), new RespParser(), bytes(text)));
    expect(replies.length).toBe(outcome(new RespParser(), [text]).length);
  });
  fc.assert(oneEach, { seed, numRuns: 300 });
});

test.each([
  [{ maxArguments: 2 }, resp(["a", "b"]), "*3\r\n", "invalid multibulk length"],
  [{ maxArguments: 2 }, "a b\n", "a b c\n", "too many arguments"],
  [{ maxValueBytes: 3 }, resp(["abc"]), "*1\r\n$4\r\n", "invalid bulk length"],
  [{ maxValueBytes: 3 }, "\xff\xff\xff\n", "a\xe2\x82\xac\n", "too big argument"],
  [{ maxLineBytes: 4 }, "abcd\n", "abcde", "too big inline request"],
  [{ maxLineBytes: 4 }, "abc\r\n", "abcde\n", "too big inline request"],
  [{ maxLineBytes: 4 }, resp(["a"]), "*1111", "too big mbulk count string"],
  [{ maxLineBytes: 4 }, resp(["a"]), "*1\r\n$1111", "too big bulk count string"],
  [{ maxInputBytes: 11 }, resp(["a"]), "*2\r\n$1\r\na\r\n$", "too much unread input"],
])("at %j, %j passes and %j is refused", (limits, allowed, refused, problem) => {
  const parser = new RespParser(limits);
  const pieces = [allowed, allowed, ...refused, "a\n"];
  expect(outcome(parser, pieces)).toEqual([expect.any(Array), expect.any(Array), problem]);
  expect([parser.held, parser.inbox.size]).toEqual([0, 0]);
});

test.each([0, -1, 1.5, Number.NaN, "9"])("%s is no limit", (maxArguments) => {
  expect(() => new RespParser({ maxArguments })).toThrow(/maxArguments must be a whole number/);
});

test("held counts the arguments already read, and not the empty commands", () => {
  const parser = new RespParser();
  outcome(parser, ["PING\r\n\r\n*0\r\n", "*2\r\n$1\r\na\r\n$"]);
  expect(parser.held).toBe(12);
});

test.each([
  [' a\t"b c"  \r\n', [["a", "b c"]]],
  ['"\\x41\\n\\q\\xff" ""\n', [["A\nq\udcff", ""]]],
  ["a'b\\'\\n'\n", [["ab'\\n"]]],
  ['"a\n', ["unbalanced quotes in request"]],
  ['"a"b\n', ["unbalanced quotes in request"]],
  ["*1\n", ["invalid multibulk length"]],
  ["*01\r\n", ["invalid multibulk length"]],
])("%j reads as %j", (text, wanted) => {
  expect(outcome(new RespParser(), [text])).toEqual(wanted);
});

test("a short key keeps neither its packet nor a large inbox in memory", () => {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc");
  const used = () => {
    collect();
    collect();
    const { heapUsed, external } = process.memoryUsage();
    return heapUsed + external;
  };
  const before = used();
  const kept = Array.from({ length: 40 }, (_, index) => {
    const parser = new RespParser();
    parser.feed(bytes(resp(["GET", `a key of some length ${index}`, "x".repeat(1_000_000)])));
    return { parser, key: parser.next()[1] };
  });
  expect(used() - before).toBeLessThan(8_000_000);
  expect(kept[39].key).toBe("a key of some length 39");
});

function framed(reply) {
  const out = new Outbox();
  writeFrameReply(out, reply);
  return textOf(out.take());
}

test.each([
  [OK, "+OK\n"],
  ["value", "+value\n"],
  ["", "+\n"],
  [null, "-ERR key not found\n"],
  [-2, ":-2\n"],
  [["a", [null]], "*2\n+a\n*1\n-ERR key not found\n"],
  [map({ a: 1 }), "*2\n+a\n:1\n"],
  ["a\r\n+OK\\n", "+a\\r\\n+OK\\\\n\n"],
  [error("ERR a\n+OK"), "-ERR a\\n+OK\n"],
])("the frame reply for %j is %j", (reply, text) => {
  expect(framed(reply)).toBe(text);
});

test("a long frame reply is not cut inside a character", () => {
  const value = `a${"😀".repeat(70_000)}`;
  expect(framed(value) === `+${value}\n`).toBe(true);
});

test("an outbox gathers a batch in order, and is then empty", () => {
  const out = new Outbox();
  const values = ["a", "€".repeat(20_000), "\udcff", "b"];
  for (const value of values) writeResp(out, value, 2);
  const bodies = readReplies(out.take()).map(({ body }) => body);
  expect(bodies).toEqual(values.map((value) => latin1(bytesOf(value))));
  expect([out.size, out.take().length]).toEqual([0, 0]);
});

test("a small command cannot ask for a boundless reply", () => {
  const reply = Array(100_000).fill("x".repeat(1_000_000));
  for (const write of [writeResp, writeFrameReply]) {
    const out = new Outbox(3_000_000);
    write(out, reply, 2);
    expect(out.isFull).toBe(true);
    expect(out.size).toBeLessThan(4_100_000);
  }
});
