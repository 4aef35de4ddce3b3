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

/** To write: for any bytes, even some that are refused, the split changes nothing. */
test.todo("RESP reads the same however it is split");

/** To write: two runs can agree and both be wrong, so also expect the commands that you encoded. */
test.todo("the commands that were sent come out");

/** To write: the caller may overwrite a chunk as soon as it has been fed. */
test.todo("changing a chunk after it is fed changes nothing");
