import fc from "fast-check";
import { RespParser } from "#work/09-protocol/resp-parser.ts";
import { budget } from "../harness/failure.ts";
import { oneOf } from "../harness/keys.ts";
import { suite } from "../harness/suite.ts";
import { bytes, resp } from "../harness/wire.ts";
import {
  expectCheapPipeline,
  expectCommands,
  expectLinearTrickle,
  expectManySkipped,
  expectNothingShared,
  expectRefusal,
  expectSameOutcome,
  expectWait,
  newParser,
  splits,
} from "./support/parsing.ts";

const { task, example, property, large } = suite({ RespParser, bytes });

const WORDS = [
  "a",
  "GET",
  "",
  "a\r\nb",
  "*foo",
  "\xc3\xa4",
  "\xe2\x82\xac",
  "\xff\x00",
  "$1\r\n",
  " a ",
];
/** Commands that are not arrays of words, and what they stand for. */
const OTHERS = {
  "PING\r\n": ["PING"],
  'a "b c"\n': ["a", "b c"],
  "$1\r\n": ["$1"],
  " *1\n": ["*1"],
  "\n": [],
  "\r\n": [],
  "*0\r\n": [],
  "*-1\r\n": [],
};
const command = fc.oneof(fc.array(oneOf(WORDS), { maxLength: 3 }), oneOf(Object.keys(OTHERS)));
const sent = (step) =>
  Array.isArray(step) ? { text: resp(step), words: step } : { text: step, words: OTHERS[step] };
const SCRAPS = [...'*$012-a "\r\n\xff', "\r\n", "*1\r\n", "*2\r\n", "$1\r\n", "$0\r\n", "a\r\n"];

task("9.4", "RespParser", () => {
  example("one whole command", (t) => expectCommands(t, "RespParser", [sent(["GET", "a"])], []));

  property(
    "gives the same commands however the bytes are split",
    fc.record({ steps: fc.array(command, { maxLength: 4 }), sizes: splits }),
    (t, { steps, sizes }) => expectCommands(t, "RespParser", steps.map(sent), sizes),
    {
      pinned: [
        ...WORDS.map((word) => ({ steps: [[word], "PING\r\n"], sizes: [] })),
        ...[1, 3, 4, 5, 7, 9].map((size) => ({ steps: [["\xc3\xa4"]], sizes: [size] })),
        { steps: [["a"]], sizes: [9, 1] },
        { steps: [[""]], sizes: [7, 1] },
        { steps: [["a", "GET"]], sizes: [12] },
        { steps: [["a"], ["GET", "a"]], sizes: [20] },
        {
          steps: [
            ["a", "", "a"],
            ["", ""],
          ],
          sizes: [],
        },
        { steps: [["a"], "PING\r\n", ["a"]], sizes: Array(30).fill(1) },
        { steps: [["a\r\nb", "*foo"]], sizes: Array(30).fill(1) },
        { steps: [["*foo"]], sizes: [7, 1] },
        { steps: ["PING\r\n", ["a"]], sizes: [2] },
        { steps: [...Object.keys(OTHERS), ["a"]], sizes: [] },
      ],
    },
  );

  for (const ending of ["bc", "\rc", "b\n", "\n\r"]) {
    for (const head of ["*1\r\n$1\r\na", "*1\r\n$0\r\n", "*3\r\n$0\r\n\r\n$1\r\na"]) {
      const headline = "The data must be followed by CR and LF.";
      example(`${JSON.stringify(head + ending)} is refused`, (t) => {
        newParser(t, "RespParser").feed(head + ending);
        expectRefusal(t, "expected CRLF after bulk data", headline);
      });

      example(`${JSON.stringify(head + ending)} is refused after a wait`, (t) => {
        const feeder = newParser(t, "RespParser");
        feeder.feed(head);
        expectWait(t);
        feeder.feed(ending);
        expectRefusal(
          t,
          "expected CRLF after bulk data",
          `${headline} Check that after a wait too.`,
        );
      });
    }
  }

  for (const at of [4, 13, 17]) {
    example(`two parsers share nothing, ${at} bytes into a command`, (t) =>
      expectNothingShared(t, "RespParser", sent(["GET", "a"]), resp(["PING"]), at),
    );
  }

  for (const [text, problem] of [
    ["*x\r\n", "invalid multibulk length"],
    ["*3\r\n", "invalid multibulk length"],
    ["*1\r\n$6\r\n", "invalid bulk length"],
    ["*1\r\n$-1\r\n", "invalid bulk length"],
    ["*1\r\nGET\r\n", "expected '$', got 'G'"],
    ['"a\r\n', "unbalanced quotes in request"],
  ]) {
    example(`${JSON.stringify(text)} is refused at once`, (t) => {
      newParser(t, "RespParser", { maxArguments: 2, maxValueBytes: 5 }).feed(text);
      expectRefusal(
        t,
        problem,
        "A bad line must be refused. The given readers do that, and you return null.",
      );
    });
  }

  example("an empty inbox is not a command", (t) => {
    const feeder = newParser(t, "RespParser");
    expectWait(t);
    feeder.feed("*1\r\n$1\r\na\r\n");
    t.expect`parser.next()`.toBe(["a"], "Asking too early must do no harm.");
  });

  example("a large value comes out whole", (t) => {
    newParser(t, "RespParser").feed(resp(["x".repeat(140_000)]));
    t.expect`parser.next()?.[0].length`.toBe(
      140_000,
      "Read the data before you drop it: drop lets a large buffer go.",
    );
  });

  example("a long word is decoded like a short one", (t) => {
    newParser(t, "RespParser").feed(resp([`${"x".repeat(70_000)}\xc3\xa4\xff`]));
    t.expect`parser.next()?.[0].slice(70000)`.toBe("ä\udcff", "Decode every word with textOf.");
  });

  property(
    "any bytes give one result, whole or split",
    fc.record({ steps: fc.array(oneOf(SCRAPS)), sizes: splits }),
    (t, { steps, sizes }) =>
      expectSameOutcome(t, "RespParser", steps.join(""), sizes, { maxLineBytes: 6 }),
  );

  example("a declared length allocates nothing", (t) => {
    const feeder = newParser(t, "RespParser");
    const before = process.memoryUsage().arrayBuffers;
    feeder.feed("*1000000\r\n$60000000\r\nab");
    expectWait(t);
    const headline = "A length is only a claim. Allocate nothing until the bytes have come.";
    const megabytes = Math.floor((process.memoryUsage().arrayBuffers - before) / 1e6);
    budget(headline, "megabytes allocated", megabytes, 1);
    budget(headline, "places in args", t.scope.parser.args.length, 0);
  });

  for (const [what, head, piece] of [
    ["value", "*1\r\n$9000\r\n", "xy"],
    ["list of arguments", "*9000\r\n", "$1\r\na\r\n"],
    ["inline command", "ECHO ", "xy"],
  ]) {
    example(`a long ${what} that trickles in is read once`, (t) => {
      const feeder = newParser(t, "RespParser");
      feeder.feed(head);
      expectLinearTrickle(t, feeder, piece, 120);
    });
  }

  example("a command costs nothing for those behind it", (t) =>
    expectCheapPipeline(t, "RespParser", resp(["PING"])),
  );

  large("very many empty commands are skipped", (t) =>
    expectManySkipped(t, "RespParser", "*0\r\n", resp(["PING"])),
  );

  large("a long word may be cut inside a character", (t) => {
    t.run`const parser = new RespParser()`;
    t.run`const text = "€".repeat(400000)`;
    t.run`const all = Buffer.from("*1\r\n$1200000\r\n" + text + "\r\n")`;
    t.run`for (let at = 0; at < all.length; at += 65536) parser.next(), parser.feed(all.subarray(at, at + 65536))`;
    t.expect`parser.next()?.[0] === text`.toBe(true, "Decode a word only when it is whole.");
  });

  large("a command may have very many words, at once or one by one", (t) => {
    t.run`const parser = new RespParser()`;
    const headline = "Every word must come out, however many there are.";
    t.run`parser.feed(bytes("*140000\r\n" + "$0\r\n\r\n".repeat(140000)))`;
    t.expect`parser.next()?.length`.toBe(140_000, headline);
    t.run`const word = bytes("$0\r\n\r\n")`;
    t.run`parser.feed(bytes("*140000\r\n"))`;
    t.run`for (let i = 0; i < 140000; i++) parser.next(), parser.feed(word)`;
    t.expect`parser.next()?.length`.toBe(140_000, headline);
  });
});
