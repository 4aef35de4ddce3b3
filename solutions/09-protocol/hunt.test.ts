// Your own tests of the parsers, however the bytes are split. Run them with `npm run hunt 9`.
import fc from "fast-check";
import { expect, test } from "vitest";
import { FrameParser } from "#work/09-protocol/frame-parser.ts";
import type { Parser } from "#work/09-protocol/parser.ts";
import { RespParser } from "#work/09-protocol/resp-parser.ts";

/** Feeds the chunks in turn, and takes every whole command after each, as a server does. */
function read(parser: Parser, chunks: Iterable<Buffer>): { commands: string[][]; error?: string } {
  const commands: string[][] = [];
  for (const chunk of chunks) {
    parser.feed(chunk);
    for (let words = parser.next(); words !== null; words = parser.next()) commands.push(words);
  }
  return { commands, error: parser.error?.text };
}

/** A command as a client sends it in RESP. */
function resp(words: string[]): string {
  const bulks = words.map((word) => `$${Buffer.byteLength(word)}\r\n${word}\r\n`);
  return `*${words.length}\r\n${bulks.join("")}`;
}

test("an example: a command in one chunk, in each framing", () => {
  const get = [["GET", "a"]];
  expect(read(new RespParser(), [Buffer.from(resp(["GET", "a"]))]).commands).toEqual(get);
  expect(read(new FrameParser(), [Buffer.from("\0\0\0\x05GET a")]).commands).toEqual(get);
});

/** Helper: cuts `text` into chunks of these sizes, over and over. */
function* split(text: string, sizes: number[]): Generator<Buffer> {
  const bytes = Buffer.from(text);
  for (let at = 0, turn = 0; at < bytes.length; turn++) {
    const size = sizes[turn % sizes.length];
    yield bytes.subarray(at, at + size);
    at += size;
  }
}

/** Helper: small chunks, so that a cut falls in every kind of place. */
const chunkSizes = fc.array(fc.integer({ min: 1, max: 12 }), { minLength: 1 });

/** Helper: commands with awkward words, and now and then with none. */
const command = fc.array(fc.constantFrom("GET", "", "ä", "\r\n", "*1"), { maxLength: 3 });

/** To write: for any bytes, even some that are refused, the split changes nothing. */
test("RESP reads the same however it is split", () => {
  const others = fc.constantFrom("PING\r\n", "\r\n", "*1\r\n$1\r\nabc", "*1\r\n$x\r\n");
  const streams = fc.array(fc.oneof(command.map(resp), others)).map((parts) => parts.join(""));
  fc.assert(
    fc.property(streams, chunkSizes, (text, sizes) => {
      const whole = read(new RespParser(), [Buffer.from(text)]);
      expect(read(new RespParser(), split(text, sizes))).toEqual(whole);
    }),
  );
});

/** To write: two runs can agree and both be wrong, so also expect the commands that you encoded. */
test("the commands that were sent come out", () => {
  fc.assert(
    fc.property(fc.array(command), (sent) => {
      const { commands } = read(new RespParser(), [Buffer.from(sent.map(resp).join(""))]);
      expect(commands).toEqual(sent.filter((words) => words.length > 0));
    }),
  );
});

/** To write: the caller may overwrite a chunk as soon as it has been fed. */
test("changing a chunk after it is fed changes nothing", () => {
  function* wiped(chunks: Iterable<Buffer>): Generator<Buffer> {
    for (const chunk of chunks) {
      yield chunk;
      chunk.fill(0);
    }
  }
  const frames = fc.string().map((body) => `\0\0\0${String.fromCharCode(body.length)}${body}`);
  fc.assert(
    fc.property(frames, chunkSizes, (text, sizes) => {
      const kept = read(new FrameParser(), split(text, sizes));
      expect(read(new FrameParser(), wiped(split(text, sizes)))).toEqual(kept);
    }),
  );
});
