import fc from "fast-check";
import { budget } from "../harness/failure.ts";
import { raw } from "../harness/steps.ts";
import { suite } from "../harness/suite.ts";
import type { Trace } from "../harness/trace.ts";
import { startConnection, TOOLS } from "./support/rig.ts";

const { task, example, property } = suite(TOOLS);

function run(t: Trace, text: string): void {
  t.run`connection.receive(bytes(${text}))`;
  t.run`connection.runBatch()`;
}

function expectHeld(t: Trace, replies: string, headline: string): void {
  t.expect`String(connection.replies.take())`.toBe(replies, headline);
}

task("10.3", "runBatch", () => {
  example("it runs the whole commands, in order, and holds their replies", (t) => {
    startConnection(t);
    run(t, "SET k 1\r\nGET k\r\nPI");
    t.expect`connection.socket.writes`.toBe([], "A batch sends nothing. Its replies are held.");
    expectHeld(t, "+OK\r\n$1\r\n1\r\n", "Each whole command must be answered, in order.");
    t.expect`connection.isBehind`.toBe(false, "With no whole command left, it is not behind.");
    run(t, "NG\r\n");
    expectHeld(t, "+PONG\r\n", "Half a command must wait for its other half.");
  });

  example("a batch has one now", (t) => {
    startConnection(t);
    t.run`server.fakeClock.msPerNow = 1`;
    run(t, "SET k 1 PX 50\r\nPTTL k\r\n");
    expectHeld(t, "+OK\r\n:50\r\n", "Time must stand still from a batch's start to its end.");
    t.run`server.fakeClock.advance(50)`;
    run(t, "PTTL k\r\n");
    expectHeld(t, ":-2\r\n", "The next batch must see the new time.");
  });

  example("a long pipeline takes several batches", (t) => {
    startConnection(t);
    t.run`connection.receive(bytes("PING\r\n".repeat(1030)))`;
    t.run`connection.runBatch()`;
    const { commands } = t.scope.server.stats;
    budget("One client must not keep the others waiting.", "commands in a batch", commands, 1024);
    t.expect`server.stats.commands`.toBe(1024, "A batch runs BATCH_COMMANDS if that many wait.");
    t.expect`connection.isBehind`.toBe(true, "While commands are left, it is still behind.");
    t.run`connection.runBatch()`;
    t.expect`server.stats.commands`.toBe(1030, "No command may be lost between two batches.");
  });

  example("large replies end a batch early", (t) => {
    startConnection(t);
    t.run`server.store.keyspace.set("k", "v".repeat(40000))`;
    run(t, "GET k\r\nGET k\r\nGET k\r\n");
    const { commands } = t.scope.server.stats;
    budget("A batch must end once `replies.isFull`.", "commands in this batch", commands, 2);
    t.expect`connection.isBehind`.toBe(true, "While commands are left, it is still behind.");
    t.run`connection.replies.take()`;
    t.run`connection.runBatch()`;
    t.expect`server.stats.commands`.toBe(3, "No command may be lost between two batches.");
  });

  example("nothing runs after QUIT", (t) => {
    startConnection(t);
    run(t, "QUIT\r\nPING\r\n*x\r\n");
    expectHeld(t, "+OK\r\n", "Once the session is closing, the batch is over.");
  });

  example("a web page's request stays dropped", (t) => {
    startConnection(t);
    t.run`connection.endOfInput()`;
    run(t, "POST / HTTP/1.1\r\n");
    t.expect`connection.session.closing`.toBe("drop", "Once it is closing, the batch is over.");
  });

  example("a protocol error is the last reply", (t) => {
    startConnection(t);
    run(t, "PING\r\n*x\r\nPING\r\n");
    expectHeld(
      t,
      "+PONG\r\n-ERR Protocol error: invalid multibulk length\r\n",
      "The commands before a protocol error are answered, and then comes the error, once.",
    );
    t.expect`connection.session.closing`.toBe("flush", "A protocol error closes the session.");
  });

  example("a client that sends no more is answered first", (t) => {
    startConnection(t, { "max-output-bytes": 7 });
    t.run`connection.receive(bytes("PING\r\nPING\r\nPI"))`;
    t.run`connection.endOfInput()`;
    t.run`connection.runBatch()`;
    t.expect`connection.session.closing`.toBe(
      null,
      "A half-closed client stays while commands wait.",
    );
    for (let batch = 0; batch < 2; batch++) {
      expectHeld(t, "+PONG\r\n", "A client that has stopped sending is still owed its replies.");
      t.run`connection.runBatch()`;
    }
    t.expect`connection.session.closing`.toBe("flush", "With nothing more to come, it closes.");
  });

  example("a half-closed client's last command may fill the batch", (t) => {
    startConnection(t, { "max-output-bytes": 7 });
    t.run`connection.receive(bytes("PING\r\n"))`;
    t.run`connection.endOfInput()`;
    t.run`connection.runBatch()`;
    t.expect`connection.isBehind || connection.session.closing === "flush"`.toBe(
      true,
      "This client would never be closed. Stay behind until `parser.next()` gives null.",
    );
  });

  example("a client may leave without a word", (t) => {
    startConnection(t);
    t.run`connection.endOfInput()`;
    t.run`connection.runBatch()`;
    t.expect`connection.session.closing`.toBe("flush", "With nothing more to come, it closes.");
  });

  property(
    "batches of any size answer each command once",
    fc.record({ limit: fc.integer({ min: 1, max: 20 }), count: fc.integer({ min: 1, max: 8 }) }),
    (t, { limit, count }) => {
      startConnection(t, { "max-output-bytes": limit });
      t.run`connection.receive(bytes("INCR n\r\n".repeat(${count})))`;
      const replies = Array.from({ length: count }, (_, index) => `:${index + 1}\r\n`);
      while (replies.length > 0) {
        t.run`connection.runBatch()`;
        const batch = replies.splice(0, Math.ceil(limit / 4)).join("");
        expectHeld(t, batch, "A batch must go on until `replies.isFull`, and no further.");
      }
    },
    { runs: 20, pinned: [{ limit: 5, count: 5 }] },
  );
});

task("10.4", "flush", () => {
  example("a batch's replies leave in one write", (t) => {
    startConnection(t);
    run(t, "PING\r\nPING\r\n");
    t.run`server.fakeClock.advance(70)`;
    t.run`connection.flush()`;
    t.expect`connection.socket.writes`.toBe(["+PONG\r\n+PONG\r\n"], "Send it all in one write.");
    t.expect`connection.isBlocked`.toBe(false, "A write that gives true blocks nothing.");
    t.expect`connection.activeAt`.toBe(570, "activeAt must be the monotonic clock's reading.");
    t.expect`connection.socket.state`.toBe("open", "Only a session that is closing is closed.");
  });

  example("with nothing to say, it says nothing", (t) => {
    startConnection(t);
    t.run`server.fakeClock.advance(70)`;
    t.run`connection.flush()`;
    t.expect`connection.socket.writes`.toBe([], "With no replies held, there must be no write.");
    t.expect`connection.activeAt`.toBe(500, "With no write, activeAt must stay as it was.");
  });

  example("a write that gives false blocks the connection", (t) => {
    startConnection(t);
    t.run`connection.socket.stopReading()`;
    run(t, "PING\r\n");
    for (let flushes = 0; flushes < 2; flushes++) {
      t.run`connection.flush()`;
      t.expect`connection.isBlocked`.toBe(true, 'A write that gives false blocks until "drain".');
    }
    t.run`connection.socket.startReading()`;
    t.expect`connection.socket.read()`.toBe(
      "+PONG\r\n",
      "Even with a false, the bytes were taken.",
    );
  });

  example("QUIT is answered, and then the socket ends", (t) => {
    startConnection(t);
    t.run`connection.socket.stopReading()`;
    run(t, "QUIT\r\n");
    t.run`connection.flush()`;
    t.run`connection.socket.startReading()`;
    t.expect`connection.socket.read()`.toBe(
      "+OK\r\n",
      "A slow reader must get its last reply too.",
    );
    t.expect`connection.socket.state`.toBe("ended", 'Closing with "flush" ends the socket.');
    t.expect`connection.isClosed`.toBe(true, "Once its socket is ended, a connection is closed.");
  });

  example("a session can close with nothing held", (t) => {
    startConnection(t);
    t.run`connection.session.closing = "flush"`;
    t.run`connection.flush()`;
    t.expect`connection.socket.state`.toBe("ended", "It must end even with nothing to send.");
    t.run`connection.replies.add("late")`;
    t.run`connection.flush()`;
  });

  example("a web page's request gets no answer", (t) => {
    startConnection(t);
    run(t, "PING\r\nHost: example.com\r\n");
    t.run`connection.flush()`;
    t.expect`connection.socket.writes`.toBe([], 'Closing with "drop" sends nothing.');
    t.expect`[connection.socket.state, connection.isClosed]`.toBe(
      ["destroyed", true],
      'Closing with "drop" must call `drop`.',
    );
  });

  example("a client that has vanished gets no write", (t) => {
    startConnection(t);
    run(t, "PING\r\n");
    t.run`connection.socket.reset()`;
    t.run`connection.flush()`;
    t.expect`connection.socket.writes`.toBe([], "A closed connection must be left alone.");
  });
});

const MIB = 1024 * 1024;

interface Load {
  limit: number;
  held: number;
  isBehind: boolean;
  isBlocked: boolean;
  isClosed: boolean;
}

/** Only the count of held bytes is planted, so that no test has to send megabytes. */
function throttleUnder(t: Trace, { limit, held, ...flags }: Load): void {
  const allowance = flags.isBlocked ? limit / 2 : Math.min(limit / 2, MIB);
  const { connection } = t.scope;
  t.run`connection.parser.held = ${held}`;
  for (const [flag, value] of Object.entries(flags)) {
    if (connection[flag] !== value) t.run`connection.${raw(flag)} = ${value}`;
  }
  t.run`connection.throttle()`;
  let why = `With ${held} bytes held of an allowance of ${allowance}, it must`;
  why += held >= allowance ? " be paused." : " be read.";
  if (!flags.isBehind) why = "A connection that waits for the rest of a command must be read.";
  if (flags.isClosed) why = "A closed connection must be read, to learn when its client has gone.";
  const isPaused = held >= allowance && flags.isBehind && !flags.isClosed;
  t.expect`connection.socket.isPaused`.toBe(isPaused, why);
}

task("10.5", "throttle", () => {
  example("a client that has sent nothing is read", (t) => {
    startConnection(t);
    t.run`connection.endOfInput()`;
    t.run`connection.throttle()`;
    t.expect`connection.socket.isPaused`.toBe(false, "With no parser, nothing is held.");
  });

  example("a client that runs ahead is paused until the server has caught up", (t) => {
    startConnection(t, { "max-input-bytes": 24 });
    t.run`connection.receive(bytes("PING\r\nPING\r\n"))`;
    t.run`connection.throttle()`;
    t.expect`connection.socket.isPaused`.toBe(true, "At half the input limit, it must be paused.");
    t.run`connection.runBatch()`;
    t.run`connection.throttle()`;
    t.expect`connection.socket.isPaused`.toBe(false, "Once it has caught up, it must be resumed.");
  });

  example("a blocked client may finish writing its pipeline", (t) => {
    startConnection(t);
    t.run`connection.socket.stopReading()`;
    run(t, "PING\r\n");
    t.run`connection.flush()`;
    t.run`connection.receive(Buffer.alloc(2 ** 20, "PING\r\n"))`;
    t.run`connection.throttle()`;
    t.expect`connection.socket.isPaused`.toBe(
      false,
      "This client may not read until it has written everything. Pause it now, and both wait for ever.",
    );
  });

  const edges = [49, 50, 51, MIB - 1, MIB, 4 * MIB - 1, 4 * MIB];
  const usual = { isBehind: true, isBlocked: false, isClosed: false };
  const load = fc.record({
    held: fc.constantFrom(0, ...edges),
    isBehind: fc.constantFrom(true, true, false),
    isBlocked: fc.boolean(),
    isClosed: fc.constantFrom(false, false, false, true),
  });
  const variants = [{}, { isBlocked: true }, { isBehind: false }, { isClosed: true }];
  const steps = variants.flatMap((flags) => edges.map((held) => ({ held, ...usual, ...flags })));
  property(
    "it is paused just while it holds its allowance",
    fc.record({ limit: fc.constantFrom(100, 8 * MIB), steps: fc.array(load, { maxLength: 6 }) }),
    (t, { limit, steps }) => {
      startConnection(t, { "max-input-bytes": limit });
      t.run`connection.receive(bytes("P"))`;
      for (const step of steps) throttleUnder(t, { limit, ...step });
    },
    { runs: 20, pinned: [100, 8 * MIB].map((limit) => ({ limit, steps })) },
  );
});
