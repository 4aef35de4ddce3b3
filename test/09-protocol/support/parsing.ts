// What the tests of both parsers share.
import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { textOf } from "#work/07-aof/text.ts";
import { looksIn, WORK_PER_BYTE } from "../../harness/byte-costs.ts";
import { budget, fail } from "../../harness/failure.ts";
import { oneOf } from "../../harness/keys.ts";
import { brief } from "../../harness/literal.ts";
import { raw } from "../../harness/steps.ts";
import type { Trace } from "../../harness/trace.ts";
import { bytes, cut } from "../../harness/wire.ts";
import { Feeder, quoted } from "./rig.ts";

export type ParserName = "FrameParser" | "RespParser";

/** A command as it is sent, and the words that it stands for. A character is one byte. */
export interface Sent {
  text: string;
  words: string[];
}

/** The sizes of the first few pieces. */
export const splits: fc.Arbitrary<number[]> = fc.array(oneOf([1, 2, 3, 4, 5, 7, 9, 12, 20]), {
  maxLength: 8,
});

export function newParser(t: Trace, name: ParserName, limits?: object): Feeder {
  if (limits) t.run`const parser = new ${raw(name)}(${limits})`;
  else t.run`const parser = new ${raw(name)}()`;
  return new Feeder(t, "parser");
}

export function expectWait(t: Trace): void {
  t.expect`parser.next()`.toBe(null, "No whole command is held, so the parser must wait.");
  if (t.scope.parser.error === null) return;
  fail("The parser refused bytes that were only unfinished.", "expected a wait, got a refusal");
}

export function expectRefusal(t: Trace, problem: string, headline: string): void {
  t.expect`parser.next()`.toBe(null, headline);
  t.expect`parser.error?.text`.toBe(`ERR Protocol error: ${problem}`, headline);
}

/** Feeds the commands in pieces. Each must come out as soon as its last byte has gone in. */
export function expectCommands(t: Trace, name: ParserName, sent: Sent[], sizes: number[]): void {
  const feeder = newParser(t, name);
  const handedOut: [got: unknown, wanted: string[]][] = [];
  let unread = 0;
  let next = 0;
  for (const piece of cut(sent.map(({ text }) => text).join(""), sizes)) {
    feeder.feed(piece);
    unread += piece.length;
    for (; next < sent.length && sent[next].text.length <= unread; next++) {
      unread -= sent[next].text.length;
      const wanted = sent[next].words.map((word) => textOf(bytes(word)));
      if (wanted.length === 0) continue;
      const got = t.run`parser.next()`;
      handedOut.push([got, wanted]);
      if (isDeepStrictEqual(got, wanted)) continue;
      const headline =
        got === null
          ? "A whole command has come, and the parser did not hand it out."
          : "The command that came out is not the one that was sent.";
      fail(headline, `expected ${brief(wanted)}, got ${brief(got)}`);
    }
    expectWait(t);
  }
  for (const [got, wanted] of handedOut) {
    if (isDeepStrictEqual(got, wanted)) continue;
    const detail = `expected it still to be ${brief(wanted)}, got ${brief(got)}`;
    fail("A command changed after it was handed out. Each needs an array of its own.", detail);
  }
}

/** Any bytes at all must give the same commands and the same error, whole or in pieces. */
export function expectSameOutcome(
  t: Trace,
  name: ParserName,
  text: string,
  sizes: number[],
  limits: object,
): void {
  const [whole, split] = [[], sizes].map((pieceSizes, run) => {
    if (run === 0) t.run`let parser = new ${raw(name)}(${limits})`;
    else t.run`parser = new ${raw(name)}(${limits})`;
    const feeder = new Feeder(t, "parser");
    const outcome: unknown[] = [];
    for (const piece of cut(text, pieceSizes)) {
      if (t.scope.parser.error !== null) break;
      feeder.feed(piece);
      for (let args = t.run`parser.next()`; args !== null; args = t.run`parser.next()`) {
        outcome.push(args);
      }
    }
    t.watch({ views: () => feeder.views() });
    return [...outcome, t.scope.parser.error?.text];
  });
  if (isDeepStrictEqual(whole, split)) return;
  const detail = `expected ${brief(whole)}, got ${brief(split)}`;
  fail("The same bytes gave another result when they were split.", detail);
}

/** Another client's PING comes and goes while only `at` bytes of a command have come. */
export function expectNothingShared(
  t: Trace,
  name: ParserName,
  mine: Sent,
  theirs: string,
  at: number,
): void {
  const feeder = newParser(t, name);
  t.run`const other = new ${raw(name)}()`;
  feeder.feed(mine.text.slice(0, at));
  expectWait(t);
  t.run`other.feed(bytes(${quoted(theirs)}))`;
  const headline =
    "Two parsers got in each other's way. Each must keep its bookmark in its own fields.";
  t.expect`other.next()`.toBe(["PING"], headline);
  feeder.feed(mine.text.slice(at));
  t.expect`parser.next()`.toBe(mine.words, headline);
}

/** Commands with no words are skipped, however many come in a row. */
export function expectManySkipped(t: Trace, name: ParserName, empty: string, ping: string): void {
  t.run`const parser = new ${raw(name)}()`;
  t.run`parser.feed(bytes(${quoted(empty)}.repeat(50000) + ${quoted(ping)}))`;
  t.expect`parser.next()`.toBe(
    ["PING"],
    "A whole command is held, after many that have no words. Read it before you drop it.",
  );
}

/** Feeds `piece` again and again, asking for a command each time, and bounds the bytes looked at. */
export function expectLinearTrickle(t: Trace, feeder: Feeder, piece: string, count: number): void {
  let looks = 0;
  t.loop(count, () => {
    feeder.feed(piece);
    looks += looksIn(t.scope.parser.inbox, () => expectWait(t));
  });
  const headline = "The parser goes over the same bytes again each time that more arrive.";
  budget(headline, "bytes looked at", looks, WORK_PER_BYTE * feeder.pieces.join("").length);
}

/** A short command must cost little, however much is held behind it. */
export function expectCheapPipeline(t: Trace, name: ParserName, ping: string): void {
  const feeder = newParser(t, name);
  feeder.note(ping.repeat(1000));
  t.run`parser.feed(bytes(${ping}.repeat(1000)))`;
  let looks = 0;
  t.loop(20, () => {
    looks += looksIn(t.scope.parser.inbox, () =>
      t.expect`parser.next()`.toBe(["PING"], "Commands must come out one at a time."),
    );
  });
  const headline =
    "To read one command, the parser went over the bytes behind it. Decode only what you take.";
  budget(headline, "bytes looked at", looks, WORK_PER_BYTE * 20 * ping.length);
}
