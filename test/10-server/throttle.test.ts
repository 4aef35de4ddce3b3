import fc from "fast-check";
import { raw } from "../harness/steps.ts";
import { suite } from "../harness/suite.ts";
import type { Trace } from "../harness/trace.ts";
import { changesOnly, look } from "./support/checks.ts";
import { run, start, startConnection, TOOLS } from "./support/rig.ts";

const { task, example, property } = suite(TOOLS);

const MIB = 1024 * 1024;

interface Load {
  limit: number;
  held: number;
  isBehind: boolean;
  isBlocked: boolean;
  isClosed: boolean;
  isInputOver: boolean;
}

/** Only the count of held bytes is planted, so that no test has to send megabytes. */
function throttleUnder(t: Trace, { limit, held, ...flags }: Load): void {
  const allowance = flags.isBlocked ? limit / 2 : Math.min(limit / 2, MIB);
  const { connection } = t.scope;
  t.run`connection.parser.held = ${held}`;
  for (const [flag, value] of Object.entries(flags)) {
    if (connection[flag] !== value) t.run`connection.${raw(flag)} = ${value}`;
  }
  changesOnly(t, "throttle", [], () => t.run`connection.throttle()`);
  let why = `The allowance is ${allowance} bytes while it is ${flags.isBlocked ? "" : "not "}blocked.`;
  why += ` With ${held} held, the socket must be ${held >= allowance ? "paused" : "resumed"}.`;
  if (!flags.isBehind) why = "A connection that waits for the rest of a command must be read.";
  if (flags.isClosed) why = "A closed connection must be read, to learn when its client has gone.";
  const isPaused = held >= allowance && flags.isBehind && !flags.isClosed;
  look(t)`connection.socket.isPaused`.toBe(isPaused, why);
}

task("10.5", "throttle", () => {
  example("a client that has sent nothing is read", (t) => {
    startConnection(t);
    t.run`connection.endOfInput()`;
    t.run`connection.throttle()`;
    look(t)`connection.socket.isPaused`.toBe(false, "With no parser, nothing is held.");
  });

  example("a client that runs ahead is paused until the server has caught up", (t) => {
    startConnection(t, { "max-input-bytes": 24 });
    t.run`connection.receive(bytes("PING\r\nPING\r\n"))`;
    t.run`connection.throttle()`;
    look(t)`connection.socket.isPaused`.toBe(true, "At half the input limit, it must be paused.");
    t.run`connection.runBatch()`;
    t.run`connection.throttle()`;
    look(t)`connection.socket.isPaused`.toBe(false, "Once it has caught up, it must be resumed.");
  });

  example("a blocked client may finish writing its pipeline", (t) => {
    startConnection(t);
    t.run`connection.socket.stopReading()`;
    run(t, "PING\r\n");
    t.run`connection.flush()`;
    t.run`connection.receive(Buffer.alloc(2 ** 20, "PING\r\n"))`;
    t.run`connection.throttle()`;
    look(t)`connection.socket.isPaused`.toBe(
      false,
      "This client may not read until it has written everything. Pause it now, and both wait for ever.",
    );
  });

  example("each connection is paused apart", (t) => {
    start(t, "ab", { "max-input-bytes": 12 });
    t.run`a.send("PING\r\n")`;
    t.run`b.send(frame("PING"))`;
    look(t)`[a.isPaused, b.isPaused]`.toBe([true, true], "Each holds half the input limit.");
  });

  example("replies are not input", (t) => {
    startConnection(t, { "max-input-bytes": 24, "max-output-bytes": 7 });
    run(t, "PING\r\nPING\r\n");
    t.run`connection.throttle()`;
    look(t)`connection.socket.isPaused`.toBe(false, "Only `parser.held` uses up the allowance.");
  });

  example("a session that is closing is not yet closed", (t) => {
    startConnection(t, { "max-input-bytes": 24 });
    run(t, "QUIT\r\nPING\r\nPING\r\n");
    t.run`connection.throttle()`;
    look(t)`connection.socket.isPaused`.toBe(
      true,
      "It is behind, holds its allowance, and is not closed. Nothing else counts.",
    );
  });

  const usual = { isBehind: true, isBlocked: false, isClosed: false, isInputOver: false };
  const variants = [
    {},
    { isBlocked: true },
    { isBehind: false },
    { isBehind: false, isBlocked: true },
    { isClosed: true },
    { isClosed: true, isBlocked: true },
    { isInputOver: true },
  ];
  /** Half of these is below, between and above `READ_AHEAD_BYTES` and the default's half. */
  const limits = [100, 1.5 * MIB, 8 * MIB, 1024 * MIB];
  const edgesOf = (limit: number): number[] => [
    ...new Set([Math.min(limit / 2, MIB), limit / 2].flatMap((edge) => [edge - 1, edge])),
    limit,
  ];
  const load = (limit: number) =>
    fc.record({
      held: fc.constantFrom(0, ...edgesOf(limit)),
      isBehind: fc.constantFrom(true, true, false),
      isBlocked: fc.boolean(),
      isClosed: fc.constantFrom(false, false, false, true),
      isInputOver: fc.constantFrom(false, false, false, true),
    });
  /** Each load is met once by a socket that is being read, and once by one that is paused. */
  const pinned = limits.flatMap((limit) =>
    [0, limit].map((heldBefore) => ({
      limit,
      steps: variants.flatMap((flags) =>
        edgesOf(limit).flatMap((held) => [
          { ...usual, held: heldBefore },
          { ...usual, ...flags, held },
        ]),
      ),
    })),
  );
  property(
    "it is paused just while it holds its allowance",
    fc
      .constantFrom(...limits)
      .chain((limit) =>
        fc.record({ limit: fc.constant(limit), steps: fc.array(load(limit), { maxLength: 6 }) }),
      ),
    (t, { limit, steps }) => {
      startConnection(t, { "max-input-bytes": limit });
      t.run`connection.receive(bytes("P"))`;
      for (const step of steps) throttleUnder(t, { limit, ...step });
    },
    { runs: 10, pinned },
  );
});
