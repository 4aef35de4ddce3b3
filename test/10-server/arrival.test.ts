import fc from "fast-check";
import { FrameParser } from "#work/09-protocol/frame-parser.ts";
import { RespParser } from "#work/09-protocol/resp-parser.ts";
import { fail } from "../harness/failure.ts";
import { raw } from "../harness/steps.ts";
import { suite } from "../harness/suite.ts";
import type { Trace } from "../harness/trace.ts";
import { changesOnly, look } from "./support/checks.ts";
import { startConnection, TOOLS } from "./support/rig.ts";

const { task, example, property, large } = suite({ ...TOOLS, FrameParser, RespParser });

/** A reading of the monotonic clock that fits neither 32 bits nor a whole number. */
const AFTER_FIFTY_DAYS = 4_320_000_000.5;
const LIMITS = {
  "max-key-bytes": 10,
  "max-value-bytes": 20,
  "max-arguments": 30,
  "max-line-bytes": 40,
  "max-input-bytes": 50,
};

/** `text` arrives when the monotonic clock reads `elapsed`. */
function expectTaken(t: Trace, text: string, elapsed: number): void {
  const held = (t.scope.connection.parser?.held ?? 0) + text.length;
  t.run`server.fakeClock.elapsed = ${elapsed}`;
  changesOnly(t, "receive", ["isBehind", "activeAt", "parser?.held"], () => {
    t.run`connection.receive(bytes(${text}))`;
  });
  look(t)`connection.parser?.held`.toBe(
    held,
    "Feed every chunk to the parser, and take nothing out.",
  );
  look(t)`connection.isBehind`.toBe(true, "Every chunk makes the connection behind.");
  look(t)`connection.activeAt`.toBe(elapsed, "Every chunk sets activeAt to `clock.monotonic()`.");
}

task("10.2", "receive", () => {
  example("a zero byte means frames", (t) => {
    startConnection(t);
    t.run`connection.receive(frame("GET k"))`;
    look(t)`connection.parser instanceof FrameParser`.toBe(true, "A zero byte begins a frame.");
    t.expect`connection.parser.next()`.toBe(
      ["GET", "k"],
      "The parser must be fed the whole chunk.",
    );
  });

  for (const text of ["*1\r\n", "PING\r\n", "\r\n", "0", "\u0001", "é", "$\0\0\0"]) {
    example(`${JSON.stringify(text)} means RESP`, (t) => {
      startConnection(t);
      t.run`connection.receive(bytes(${text}))`;
      look(t)`connection.parser instanceof RespParser`.toBe(
        true,
        "Every first byte but zero means RESP, which takes inline commands too.",
      );
    });
  }

  for (const text of ["\0", "\0\0\u0001\0", "\0GET k\r\n"]) {
    example(`${JSON.stringify(text)} means frames`, (t) => {
      startConnection(t);
      t.run`connection.receive(bytes(${text}))`;
      look(t)`connection.parser instanceof FrameParser`.toBe(
        true,
        "A first byte of zero means frames, whatever follows it.",
      );
    });
  }

  example("only the first byte chooses", (t) => {
    startConnection(t);
    t.run`connection.receive(bytes("*1\r\n$1\r\n"))`;
    t.run`connection.receive(bytes("\0\r\n"))`;
    t.expect`connection.parser.next()`.toBe(["\0"], "A connection keeps its first parser.");
  });

  for (const [first, later] of [
    ["bytes", "frame"],
    ["frame", "bytes"],
  ]) {
    example(`a parser for ${first} is kept when it is empty, and when it has an error`, (t) => {
      startConnection(t, { "max-input-bytes": 12 });
      t.run`connection.receive(${raw(first)}("PING\r\n"))`;
      const { connection } = t.scope;
      const { parser } = connection;
      t.run`connection.parser.next()`;
      for (let chunks = 0; chunks < 3; chunks++) {
        const who = "Even if the parser has an error, receive";
        const receive = () => t.run`connection.receive(${raw(later)}("ECHO 12"))`;
        if (chunks === 0) receive();
        else changesOnly(t, who, ["parser?.held"], receive);
        if (connection.parser === parser) continue;
        fail("The connection's very first byte chooses its parser, for good.", "made a new parser");
      }
    });
  }

  for (const wrap of ["bytes", "frame"]) {
    example(`two connections of ${wrap} share nothing`, (t) => {
      startConnection(t);
      t.run`const other = server.newConnection()`;
      t.run`connection.receive(${raw(wrap)}("GET a\r\n"))`;
      t.run`other.receive(${raw(wrap)}("GET b\r\n"))`;
      look(t)`other.parser === connection.parser`.toBe(false, "Each client needs its own parser.");
    });
  }

  example("bytes are not text", (t) => {
    startConnection(t);
    t.run`connection.receive(Buffer.from([0x41, 0xff, 0xc3]))`;
    look(t)`connection.parser.held`.toBe(3, "Feed the bytes as they are. They need not be text.");
  });

  example("an empty chunk is ignored", (t) => {
    startConnection(t);
    t.run`server.fakeClock.elapsed = 7000`;
    const receive = () => t.run`connection.receive(bytes(""))`;
    changesOnly(t, "An empty chunk", ["parser?.held"], receive);
    look(t)`connection.parser === null`.toBe(true, "An empty chunk has no first byte to go by.");
    t.run`connection.receive(bytes("PI"))`;
    t.run`connection.isBehind = false`;
    t.run`server.fakeClock.elapsed = 8000`;
    changesOnly(t, "An empty chunk", [], receive);
  });

  for (const text of ["SET k 1\r\n", "SE"]) {
    example(`for ${JSON.stringify(text)}, it notes that there is work, and does none`, (t) => {
      startConnection(t);
      expectTaken(t, text, 7000);
      look(t)`server.store.size`.toBe(0, "No command may run before the turn ends.");
      expectTaken(t, text, AFTER_FIFTY_DAYS);
      t.run`connection.isBehind = false`;
      expectTaken(t, text, AFTER_FIFTY_DAYS + 1000);
    });
  }

  example("a blocked client's bytes are taken too", (t) => {
    startConnection(t);
    t.run`connection.isBlocked = true`;
    expectTaken(t, "PING\r\n", 7000);
    t.run`connection.socket.pause(), connection.isPaused = true`;
    expectTaken(t, "PING\r\n", 8000);
  });

  for (const wrap of ["bytes", "frame"]) {
    example(`the parser for ${wrap} keeps the server's limits`, (t) => {
      startConnection(t, LIMITS);
      t.run`connection.receive(${raw(wrap)}("PING"))`;
      for (const [name, limit] of Object.entries(t.scope.server.limits)) {
        look(t)`connection.parser.limits.${raw(name)}`.toBe(
          limit,
          "Give the parser `this.limits`.",
        );
      }
    });
  }

  for (const closing of ["flush", "drop"]) {
    for (const hasParser of [false, true]) {
      example(`closing with ${closing}, ${hasParser ? "with" : "without"} a parser`, (t) => {
        startConnection(t);
        if (hasParser) {
          t.run`connection.receive(bytes("PI"))`;
          t.run`connection.isBehind = false`;
        }
        t.run`connection.session.closing = ${closing}`;
        t.run`server.fakeClock.elapsed = 7000`;
        changesOnly(t, "Once the session is closing, a chunk", ["parser?.held"], () => {
          t.run`connection.receive(bytes("PING\r\n"))`;
          look(t)`connection.parser?.held ?? 0`.toBe(
            hasParser ? 2 : 0,
            "Once the session is closing, ignore every chunk. Its commands will never run.",
          );
        });
      });
    }
  }

  property(
    "it does not matter where the bytes are split",
    fc.record({ isFramed: fc.boolean(), cut: fc.nat(9) }),
    (t, { isFramed, cut }) => {
      startConnection(t);
      if (isFramed) t.run`const all = frame("GET k")`;
      else t.run`const all = bytes("GET k\r\n")`;
      t.run`connection.receive(all.subarray(0, ${cut}))`;
      t.run`connection.receive(all.subarray(${cut}))`;
      t.expect`connection.parser.next()`.toBe(["GET", "k"], "A split command must come out whole.");
    },
    { runs: 20, pinned: [0, 1, 4].map((cut) => ({ isFramed: true, cut })) },
  );

  large("a long pipeline arrives, in one large chunk and many small ones", (t) => {
    startConnection(t);
    t.run`connection.receive(Buffer.alloc(3000000, "PING\r\n"))`;
    t.run`for (let i = 0; i < 20000; i++) connection.receive(bytes("PING\r\n"))`;
    look(t)`connection.parser.held`.toBe(
      3_120_000,
      "Feed the parser all that arrives, however much it holds already.",
    );
  });
});
