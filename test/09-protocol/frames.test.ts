import fc from "fast-check";
import { FrameParser } from "#work/09-protocol/frame-parser.ts";
import { oneOf } from "../harness/keys.ts";
import { suite } from "../harness/suite.ts";
import { bytes, frame } from "../harness/wire.ts";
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

const { task, example, property, large } = suite({ FrameParser, bytes });

const BODIES = ["a", "GET a", "", " SET  a b ", "\xc3\xa4", "a\nb \x00\xff", "x".repeat(300)];
const sent = (body) => ({
  text: frame(body),
  words: body.split(" ").filter((word) => word !== ""),
});

task("9.2", "FrameParser", () => {
  example("one whole frame", (t) => expectCommands(t, "FrameParser", [sent("GET a")], []));

  property(
    "gives the same commands however the bytes are split",
    fc.record({ steps: fc.array(oneOf(BODIES), { maxLength: 5 }), sizes: splits }),
    (t, { steps, sizes }) => expectCommands(t, "FrameParser", steps.map(sent), sizes),
    {
      pinned: [
        ...[1, 3, 4, 5].map((size) => ({ steps: ["\xc3\xa4"], sizes: [size] })),
        { steps: ["a", "GET a"], sizes: [] },
        { steps: ["a", "GET a"], sizes: [7] },
        { steps: ["a", "GET a"], sizes: [12] },
        { steps: BODIES, sizes: [9] },
        ...["\ta\tb\r\n", '"a b"', "x".repeat(200)].map((body) => ({
          steps: [body, "a"],
          sizes: [],
        })),
        { steps: ["x".repeat(4096)], sizes: [4099] },
      ],
    },
  );

  example("an empty frame is taken at once", (t) => {
    newParser(t, "FrameParser").feed(frame(""));
    expectWait(t);
    t.expect`parser.held`.toBe(0, "A frame with an empty body is whole, and must be taken.");
  });

  example("a large frame does not upset the next", (t) => {
    const feeder = newParser(t, "FrameParser");
    feeder.feed(frame("x".repeat(4096)));
    t.expect`parser.next()?.[0].length`.toBe(4096, "A body of exactly 4,096 bytes is allowed.");
    feeder.feed("\x00");
    expectWait(t);
  });

  example("half a length is not read", (t) => {
    const feeder = newParser(t, "FrameParser");
    feeder.feed(frame("a") + frame("b"));
    t.run`parser.next(), parser.next()`;
    t.run`parser.inbox.bytes.fill(0xff)`;
    feeder.feed("\x00\x00\x00");
    expectWait(t);
  });

  for (const length of [
    "\x00\x00\x10\x01",
    "\x00\x01\x00\x00",
    "\x01\x00\x00\x00",
    "\xff\xff\xff\xff",
  ]) {
    example(`a length of ${bytes(length).readUInt32BE()} is refused at once`, (t) => {
      newParser(t, "FrameParser").feed(length);
      const headline = "A length over 4,096 must be refused without waiting for the body.";
      expectRefusal(t, "too big frame", headline);
    });
  }

  for (const rest of ["", "x".repeat(4097)]) {
    example(`a long frame is refused after a good one, with ${rest.length} bytes of body`, (t) => {
      newParser(t, "FrameParser").feed(`${frame("a")}\x00\x00\x10\x01${rest}`);
      t.expect`parser.next()`.toBe(["a"], "The frame before a bad one must come out.");
      expectRefusal(t, "too big frame", "A length over 4,096 must be refused, in any frame.");
    });
  }

  example("an unfinished frame stays in the inbox", (t) => {
    newParser(t, "FrameParser").feed(frame("ab").slice(0, -1));
    expectWait(t);
    t.expect`parser.inbox.size`.toBe(5, "Until the whole frame is held, parse must take nothing.");
  });

  example("two parsers share nothing", (t) =>
    expectNothingShared(t, "FrameParser", sent("GET a"), frame("PING"), 6),
  );

  property(
    "any bytes give one result, whole or split",
    fc.record({ steps: fc.array(oneOf([..."\x00\x01\x03a \xff", "\x00\x00\x00"])), sizes: splits }),
    (t, { steps, sizes }) =>
      expectSameOutcome(t, "FrameParser", steps.join(""), sizes, { maxValueBytes: 2 }),
  );

  example("a frame that trickles in is read once", (t) => {
    const feeder = newParser(t, "FrameParser");
    feeder.feed("\x00\x00\x10\x00");
    expectLinearTrickle(t, feeder, "x", 200);
  });

  example("a frame costs nothing for those behind it", (t) =>
    expectCheapPipeline(t, "FrameParser", frame("PING")),
  );

  large("very many empty frames are skipped", (t) =>
    expectManySkipped(t, "FrameParser", frame(""), frame("PING")),
  );
});
