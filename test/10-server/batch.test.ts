import fc from "fast-check";
import { budget } from "../harness/failure.ts";
import { raw } from "../harness/steps.ts";
import { suite } from "../harness/suite.ts";
import type { Trace } from "../harness/trace.ts";
import { changesOnly, look } from "./support/checks.ts";
import { run, startConnection, TOOLS } from "./support/rig.ts";

const { task, example, property, large } = suite(TOOLS);

const STAY = "The commands that a batch does not run must stay in the parser.";

function expectHeld(t: Trace, replies: string, headline: string): void {
  t.expect`String(connection.replies.take())`.toBe(replies, headline);
}

task("10.3", "runBatch", () => {
  example("it runs the whole commands, in order, and holds their replies", (t) => {
    startConnection(t);
    run(t, "SET k 1\r\nGET k\r\nPI");
    look(t)`connection.socket.writes`.toBe([], "A batch sends nothing. Its replies are held.");
    expectHeld(t, "+OK\r\n$1\r\n1\r\n", "Each whole command must be answered, in order.");
    look(t)`connection.isBehind`.toBe(false, "With no whole command left, it is not behind.");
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
    t.run`connection.receive(bytes("PING\r\n".repeat(2050)))`;
    for (const total of [1024, 2048]) {
      t.run`connection.runBatch()`;
      const ran = t.scope.server.stats.commands - (total - 1024);
      budget("One client must not keep the others waiting.", "commands in a batch", ran, 1024);
      look(t)`server.stats.commands`.toBe(
        total,
        "Each batch gives BATCH_COMMANDS commands to `answer`, if that many wait.",
      );
      look(t)`connection.isBehind`.toBe(true, "While commands are left, it is still behind.");
      look(t)`connection.parser.held`.toBe(6 * (2050 - total), STAY);
    }
    t.run`connection.runBatch()`;
    look(t)`server.stats.commands`.toBe(2050, "No command may be lost between two batches.");
  });

  example("a batch that its replies cut short takes nothing from the next", (t) => {
    startConnection(t);
    t.run`server.store.keyspace.put("big", "x".repeat(70000), null)`;
    t.run`connection.receive(bytes("PING\r\nGET big\r\n" + "PING\r\n".repeat(1030)))`;
    t.run`connection.runBatch()`;
    t.run`connection.replies.take()`;
    t.run`connection.runBatch()`;
    look(t)`server.stats.commands`.toBe(2 + 1024, "Each batch counts its commands from 0.");
  });

  example("a long batch has one now too", (t) => {
    startConnection(t);
    t.run`server.fakeClock.msPerNow = 1`;
    t.run`connection.receive(bytes("SET k 1 PX 50\r\n" + "PING\r\n".repeat(1022)))`;
    run(t, "PTTL k\r\n");
    t.expect`String(connection.replies.take()).slice(-5)`.toBe(
      ":50\r\n",
      "One batch runs BATCH_COMMANDS commands, and time stands still from its start to its end.",
    );
  });

  example("large replies end a batch early", (t) => {
    startConnection(t);
    t.run`server.store.keyspace.set("k", "v".repeat(40000))`;
    run(t, "GET k\r\nGET k\r\nGET k\r\n");
    const { commands } = t.scope.server.stats;
    budget("A batch must end once `replies.isFull`.", "commands in this batch", commands, 2);
    look(t)`connection.isBehind`.toBe(true, "While commands are left, it is still behind.");
    look(t)`connection.parser.held`.toBe(7, STAY);
    t.run`connection.replies.take()`;
    t.run`connection.runBatch()`;
    look(t)`server.stats.commands`.toBe(3, "No command may be lost between two batches.");
  });

  example("nothing runs after QUIT", (t) => {
    startConnection(t);
    run(t, "QUIT\r\nPING\r\n*x\r\n");
    expectHeld(t, "+OK\r\n", "Once the session is closing, the batch is over.");
    look(t)`connection.parser.held`.toBe(10, STAY);
  });

  example("a web page's request stays dropped", (t) => {
    startConnection(t);
    t.run`connection.endOfInput()`;
    run(t, "POST / HTTP/1.1\r\n");
    look(t)`connection.session.closing`.toBe("drop", "Once it is closing, the batch is over.");
  });

  example("a protocol error is the last reply", (t) => {
    startConnection(t);
    run(t, "PING\r\n*x\r\nPING\r\n");
    expectHeld(
      t,
      "+PONG\r\n-ERR Protocol error: invalid multibulk length\r\n",
      "The commands before a protocol error are answered, and then comes the error, once.",
    );
    look(t)`connection.session.closing`.toBe("flush", "A protocol error closes the session.");
    look(t)`connection.isBehind`.toBe(false, "Once `parser.next()` gives null, it is not behind.");
  });

  example("a half-closed client is told of its error too", (t) => {
    startConnection(t);
    t.run`connection.receive(bytes("*x\r\n"))`;
    t.run`connection.endOfInput()`;
    changesOnly(
      t,
      "A batch",
      ["isBehind", "session.closing", "replies.size", "parser?.held"],
      () => {
        t.run`connection.runBatch()`;
      },
    );
    look(t)`connection.replies.size > 0`.toBe(true, "A parser's error must be added to `replies`.");
    look(t)`connection.session.closing`.toBe("flush", "A protocol error closes the session.");
  });

  for (const wrap of ["bytes", "frame"]) {
    example(`a parser of ${wrap} may have its error before the batch begins`, (t) => {
      startConnection(t, { "max-input-bytes": 8 });
      t.run`connection.receive(${raw(wrap)}("PING 12345"))`;
      t.run`connection.runBatch()`;
      t.expect`/too much unread input/.test(connection.replies.take())`.toBe(
        true,
        "A parser's error must be added to `replies`, even if the parser holds nothing.",
      );
      look(t)`connection.session.closing`.toBe("flush", "A protocol error closes the session.");
    });
  }

  example("a half-closed client's pipeline may be longer than a batch", (t) => {
    startConnection(t);
    t.run`connection.receive(bytes("PING\r\n".repeat(1025)))`;
    t.run`connection.endOfInput()`;
    t.run`connection.runBatch()`;
    look(t)`connection.session.closing`.toBe(
      null,
      "A half-closed client stays while commands wait.",
    );
    t.run`connection.runBatch()`;
    look(t)`connection.session.closing`.toBe("flush", "With nothing more to come, it closes.");
    look(t)`connection.isBehind`.toBe(false, "Once `parser.next()` gives null, it is not behind.");
  });

  example("a client that sends no more is answered first", (t) => {
    startConnection(t, { "max-output-bytes": 7 });
    t.run`connection.receive(bytes("PING\r\nPING\r\nPI"))`;
    t.run`connection.endOfInput()`;
    t.run`connection.runBatch()`;
    look(t)`connection.session.closing`.toBe(
      null,
      "A half-closed client stays while commands wait.",
    );
    for (let batch = 0; batch < 2; batch++) {
      expectHeld(t, "+PONG\r\n", "A client that has stopped sending is still owed its replies.");
      t.run`connection.runBatch()`;
    }
    look(t)`connection.session.closing`.toBe("flush", "With nothing more to come, it closes.");
  });

  example("a half-closed client's last command may fill the batch", (t) => {
    startConnection(t, { "max-output-bytes": 7 });
    t.run`connection.receive(bytes("PING\r\n"))`;
    t.run`connection.endOfInput()`;
    t.run`connection.runBatch()`;
    look(t)`connection.isBehind || connection.session.closing === "flush"`.toBe(
      true,
      "This client would never be closed. Stay behind until `parser.next()` gives null.",
    );
  });

  example("a half-closed client's last command may be the batch's last", (t) => {
    startConnection(t);
    t.run`connection.receive(bytes("PING\r\n".repeat(1024)))`;
    t.run`connection.endOfInput()`;
    t.run`connection.runBatch()`;
    look(t)`connection.isBehind || connection.session.closing === "flush"`.toBe(
      true,
      "This client would never be closed. Stay behind until `parser.next()` gives null.",
    );
  });

  example("a client may leave without a word", (t) => {
    startConnection(t);
    t.run`connection.endOfInput()`;
    t.run`connection.runBatch()`;
    look(t)`connection.session.closing`.toBe("flush", "With nothing more to come, it closes.");
    look(t)`connection.isBehind`.toBe(false, "With no parser, it is not behind.");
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

  example("nothing but its three limits ends a batch", (t) => {
    startConnection(t);
    t.run`connection.receive(bytes("NOPE\r\nGET\r\n\r\nSAVE\r\nPING\r\n"))`;
    t.run`server.fakeClock.elapsed = 7000`;
    changesOnly(t, "This batch", ["isBehind", "replies.size", "parser?.held"], () => {
      t.run`connection.runBatch()`;
    });
    look(t)`server.stats.commands`.toBe(
      4,
      "A command that fails, or is slow, does not end a batch.",
    );
  });

  example("frames are run too, each connection's apart", (t) => {
    startConnection(t, { "max-output-bytes": 4 });
    t.run`const other = server.newConnection()`;
    t.run`other.receive(bytes("INCR n\r\nINCR n\r\n")), other.runBatch()`;
    t.run`connection.receive(frame("SET k 1"))`;
    t.run`connection.runBatch()`;
    look(t)`Object.fromEntries(server.store)`.toBe(
      { n: "1", k: "1" },
      "A batch runs the commands of its own parser, whichever kind that is, and no others.",
    );
  });

  example("with no parser, and more to come, there is nothing to do", (t) => {
    startConnection(t);
    changesOnly(
      t,
      "A client with no parser may yet send something, so a batch",
      [],
      () => t.run`connection.runBatch()`,
    );
  });

  example("a batch may be over before it begins", (t) => {
    startConnection(t, { "max-output-bytes": 7 });
    run(t, "PING\r\nPING\r\n");
    changesOnly(
      t,
      "If `replies.isFull` already, a batch takes no command. It",
      [],
      () => t.run`connection.runBatch()`,
    );
  });

  for (const closing of ["flush", "drop"]) {
    example(`a session that is closing with ${closing} already runs nothing`, (t) => {
      startConnection(t);
      t.run`connection.receive(bytes("PING\r\n*x\r\n"))`;
      t.run`connection.session.closing = ${closing}`;
      changesOnly(t, "If the session is closing already, a batch takes no command. It", [], () => {
        t.run`connection.runBatch()`;
      });
    });
  }

  example("large commands do not end a batch", (t) => {
    startConnection(t);
    t.run`const command = "*2\r\n$6\r\nEXISTS\r\n$60000\r\n" + "k".repeat(60000) + "\r\n"`;
    t.run`connection.receive(bytes(command.repeat(20)))`;
    t.run`connection.runBatch()`;
    look(t)`server.stats.commands`.toBe(20, "The size of its commands does not end a batch.");
  });

  large("a long pipeline, on a slow machine", (t) => {
    startConnection(t);
    t.run`server.fakeClock.msPerReading = 1000`;
    t.run`connection.receive(Buffer.alloc(6 * 70000, "PING\r\n"))`;
    t.run`for (let i = 0; i < 68; i++) {
      connection.runBatch();
      connection.replies.take();
    }`;
    look(t)`server.stats.commands`.toBe(
      68 * 1024,
      "Each batch runs BATCH_COMMANDS, however many wait and however long they take.",
    );
  });
});
