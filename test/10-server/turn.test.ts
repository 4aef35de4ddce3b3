import fc from "fast-check";
import { budget } from "../harness/failure.ts";
import { oneOf } from "../harness/keys.ts";
import { suite } from "../harness/suite.ts";
import { expectStop, look } from "./support/checks.ts";
import { drawEvents, start, TOOLS } from "./support/rig.ts";
import { clientsOf, Model, play, STEPS } from "./support/turn-model.ts";

const { task, example, property, large } = suite(TOOLS);

const ABORT =
  "If the sync throws, memory holds a write that the disk may not. Pass that error to `abort`.";
/** Ways for a batch to end, each of which invites a short cut. */
const WRITERS = {
  quits: "SET k 1\r\nQUIT\r\n",
  "is dropped": "SET k 1\r\nPOST /\r\n",
  "makes a protocol error": "SET k 1\r\n*x\r\n",
  "shuts the server down": "SET k 1\r\nSHUTDOWN\r\n",
  "undoes its write": "SET k 1\r\nDEL k\r\n",
};

task("10.6", "commitGroup", () => {
  example("a write is answered once it is safe", (t) => {
    start(t, "a", undefined, drawEvents);
    t.run`a.send("SET k 1\r\n")`;
    t.run`server.endTurn()`;
    t.expect`a.read()`.toBe("+OK\r\n", "A turn must run each batch and send its replies.");
    t.expect`server.afterPowerCut().store.get("k")`.toBe("1", "An answered write was lost.");
  });

  example("writers share one sync", (t) => {
    const server = start(t, "ab", undefined, drawEvents);
    t.run`a.send("SET x 1\r\n")`;
    t.run`b.send("SET y 2\r\n")`;
    t.run`server.endTurn()`;
    budget("A turn's writes must share one sync.", "syncs", server.syncCount, 1);
    t.expect`a.read() + b.read()`.toBe("+OK\r\n+OK\r\n", "Every client must be answered.");
  });

  for (const [how, commands] of Object.entries(WRITERS)) {
    if (commands.includes("SHUTDOWN")) continue; // After that, no command runs.
    example(`the rest of the group shares the sync of a client that ${how}`, (t) => {
      const server = start(t, "abc", undefined, drawEvents);
      t.run`a.send(${commands})`;
      t.run`for (const client of [b, c]) client.send("INCR n\r\n")`;
      t.run`server.endTurn()`;
      const headline = "Run one batch for each connection of the group, and then sync once.";
      budget(headline, "syncs", server.syncCount, 1);
      look(t)`server.store.keyspace.get("n")`.toBe("2", headline);
    });
  }

  example("a reader waits for the sync too", (t) => {
    start(t, "ab", undefined, drawEvents);
    t.run`a.send("SET k 1\r\n")`;
    t.run`b.send("GET k\r\n")`;
    t.run`server.endTurn()`;
    t.expect`b.read()`.toBe("$1\r\n1\r\n", "The batches must run in the order of the group.");
  });

  example("a client with no replies is flushed too", (t) => {
    start(t, "a");
    t.run`a.endInput()`;
    t.run`server.endTurn()`;
    look(t)`a.state`.toBe("ended", "Flush even a client with no replies: it may be closing.");
  });

  for (const appendfsync of ["pertick", "no"] as const) {
    example(`under ${appendfsync}, replies do not wait`, (t) => {
      const server = start(t, "a", { appendfsync }, drawEvents);
      t.run`a.send("SET k 1\r\n")`;
      t.run`server.endTurn()`;
      budget('Only "always" syncs in a turn.', "syncs", server.syncCount, 0);
      t.expect`a.read()`.toBe("+OK\r\n", "Replies must be sent under every policy.");
    });
  }

  for (const hasReader of [false, true]) {
    example(`if the sync fails, no ${hasReader ? "reader" : "writer"} hears of the write`, (t) => {
      const server = start(t, "ab", undefined, drawEvents);
      t.run`server.fakeDisk.failNext("sync")`;
      t.run`a.send("SET k 1\r\n")`;
      if (hasReader) t.run`b.send("GET k\r\n")`;
      t.run`server.endTurn()`;
      expectStop(server, "LogFailedError", ABORT);
      look(t)`[a.state, b.state]`.toBe(["destroyed", "destroyed"], "Every client must be dropped.");
    });
  }

  example("a sync that failed inside SAVE counts too", (t) => {
    const server = start(t, "a", undefined, drawEvents);
    t.run`server.fakeDisk.failNext("sync")`;
    t.run`a.send("SET k 1\r\nSAVE\r\n")`;
    t.run`server.endTurn()`;
    expectStop(
      server,
      "LogFailedError",
      `After SAVE's sync has failed, yours throws too. ${ABORT}`,
    );
  });

  example("any error from the sync counts", (t) => {
    const server = start(t, "a", undefined, drawEvents);
    t.run`server.store.log.sync = () => { throw new RangeError("no luck"); }`;
    t.run`a.send("SET k 1\r\n")`;
    t.run`server.endTurn()`;
    expectStop(server, "RangeError", ABORT);
  });

  for (const appendfsync of ["pertick", "no"] as const) {
    example(`under ${appendfsync}, a failed log still serves reads`, (t) => {
      start(t, "a", { appendfsync }, drawEvents);
      t.run`server.fakeDisk.failNext("sync")`;
      t.run`a.send("SET k 1\r\nSAVE\r\nGET k\r\nQUIT\r\n")`;
      t.run`server.endTurn()`;
      look(t)`server.isStopped`.toBe(
        false,
        'Only under "always" does a failed sync stop the server.',
      );
    });
  }

  example("a full disk refuses writes, and serves reads", (t) => {
    start(t, "a", undefined, drawEvents);
    t.run`server.fakeDisk.room = 40`;
    t.run`a.send("SET k 1\r\nSET k 2\r\nGET k\r\n")`;
    t.run`server.endTurn()`;
    t.expect`a.read().replace(/MISCONF.*/, "MISCONF")`.toBe(
      "+OK\r\n-MISCONF\r\n$1\r\n1\r\n",
      "A write that did not fit changed nothing, so the server must go on.",
    );
  });

  example("a long pipeline does not hold the others up", (t) => {
    const server = start(t, "ab");
    t.run`a.send("PING\r\n".repeat(1100))`;
    t.run`b.send("PING\r\n")`;
    t.run`server.endTurn()`;
    budget("Each client gets one batch in a turn.", "commands run", server.stats.commands, 1025);
    t.expect`b.read()`.toBe("+PONG\r\n", "Every client of the group must be served.");
    t.run`server.settle()`;
    t.expect`a.read().length / 7`.toBe(1100, "Later turns must answer the rest.");
  });

  for (const [what, text] of Object.entries(WRITERS)) {
    for (const clients of ["a", "ab"]) {
      example(`a writer that ${what} waits for the sync, in the group ${clients}`, (t) => {
        start(t, clients, undefined, drawEvents);
        t.run`a.send(${text})`;
        if (clients === "a") {
          t.run`server.commitGroup([a.connection])`;
          return;
        }
        t.run`b.send("GET k\r\n")`;
        t.run`server.commitGroup([a.connection, b.connection])`;
        look(t)`b.writes.length > 0 || b.state === "ended"`.toBe(
          true,
          "Run and flush every client of the group, whatever became of those before it.",
        );
      });
    }
  }

  example("a full batch waits for the sync", (t) => {
    start(t, "a", undefined, drawEvents);
    t.run`a.send("SET k 1\r\n" + "PING\r\n".repeat(1100))`;
    t.run`server.endTurn()`;
    const { commands } = t.scope.server.stats;
    budget(
      "Each client gets one batch in a turn, even if it is alone.",
      "commands run",
      commands,
      1024,
    );
  });

  example("large replies wait for the sync", (t) => {
    start(t, "a", undefined, drawEvents);
    t.run`a.send("SET k 1\r\n" + ("ECHO " + "v".repeat(40000) + "\r\n").repeat(2))`;
    t.run`server.endTurn()`;
  });

  example("a read may append too", (t) => {
    start(t, "a", undefined, drawEvents);
    t.run`a.send("SET k 1 PX 5\r\n"), server.endTurn()`;
    t.run`server.fakeClock.advance(5)`;
    t.run`a.send("GET k\r\n")`;
    t.run`server.endTurn()`;
  });

  example("each server syncs its own log", (t) => {
    start(t, "a", undefined, drawEvents);
    t.run`const other = new TestServer()`;
    t.run`other.connect().send("SET k 1\r\n"), other.endTurn()`;
    t.run`a.send("SET k 1\r\n")`;
    t.run`server.endTurn()`;
    look(t)`other.fakeSockets[0].writes.length`.toBe(1, "A turn serves only its own group.");
  });

  example("with the log off, there is nothing to sync", (t) => {
    const server = start(t, "a", { "aof-enabled": false }, drawEvents);
    t.run`a.send("SET k 1\r\n")`;
    t.run`server.endTurn()`;
    budget("With the log off, `store.sync()` has nothing to do.", "syncs", server.syncCount, 0);
    t.expect`a.read()`.toBe("+OK\r\n", "Replies must be sent whether or not there is a log.");
  });

  example("a client may write a whole pipeline before it reads", (t) => {
    start(t, "a", { "max-input-bytes": 200, "max-output-bytes": 20 });
    t.run`a.stopReading()`;
    t.loop(40, () => t.run`a.send("PING\r\n")`);
    t.run`a.endInput()`;
    t.run`server.settle()`;
    look(t)`a.writes.length`.toBe(1, "No command may run for a client that is blocked.");
    t.run`a.startReading()`;
    t.run`server.settle()`;
    t.expect`[a.read().length / 7, a.state]`.toBe([40, "ended"], "It is owed every reply.");
  });

  property(
    "what any client has been told outlives a power cut",
    fc.record({
      appendfsync: oneOf(["always", "always", "always", "pertick", "no"] as const),
      steps: fc.array(oneOf(STEPS), { maxLength: 20, size: "max" }),
    }),
    (t, { appendfsync, steps }) => {
      start(
        t,
        clientsOf(steps),
        appendfsync === "always" ? undefined : { appendfsync },
        drawEvents,
      );
      const model = new Model();
      for (const step of [...steps, "turn"]) play(t, model, step);
      if (appendfsync !== "always") return;
      t.expect`server.afterPowerCut().store.get("n")`.toBe(
        model.count?.toString(),
        "A power cut took back what a client had been told.",
      );
    },
    {
      runs: 15,
      pinned: [
        ...[
          ["a INCR n", "b SAVE", "c INCR n"],
          ["a INCR n", "b GET n", "turn", "a INCR n", "rewrite", "b GET n"],
          ["a INCR n", "a INCR n", "turn", "rewrite", "a INCR n", "turn", "b DEL n"],
          ["a INCR n", "a INCR n", "turn", "rewrite", "a INCR n", "turn", "rewrite", "a INCR n"],
          ["c stalls", "c INCR n", "turn", "c INCR n", "a GET n", "turn", "c reads"],
          ["c stalls", "c GET n", "b INCR n", "a GET n"],
          ["begin", "a INCR n", "turn", "b GET n", "b INCR n", "a INCR n"],
        ].map((steps) => ({ appendfsync: "always" as const, steps })),
        ...(["pertick", "no"] as const).map((appendfsync) => ({
          appendfsync,
          steps: ["c stalls", "c INCR n", "b GET n", "a INCR n", "turn", "begin", "b INCR n"],
        })),
      ],
    },
  );

  large("a turn with 36 MiB of replies has one sync too", (t) => {
    const server = start(t, "", undefined, () => []);
    t.run`server.store.keyspace.put("big", "x".repeat(2 ** 20), null)`;
    t.run`const clients = Array.from({ length: 36 }, () => server.connect())`;
    t.run`for (const client of clients) client.send("INCR n\r\nGET big\r\n")`;
    t.run`server.endTurn()`;
    budget(
      "A turn's writes must share one sync, however large its replies.",
      "syncs",
      server.syncCount,
      1,
    );
  });

  large("thousands of clients share one turn", (t) => {
    const server = start(t, "", undefined, () => []);
    t.run`const clients = Array.from({ length: 2500 }, () => server.connect())`;
    t.run`clients.forEach((c, i) => c.send(i % 50 ? "PING\r\n" : "INCR n\r\n"))`;
    t.run`server.fakeClock.msPerReading = 1`;
    t.run`server.endTurn()`;
    budget(
      "A turn's writes must share one sync, however large the group.",
      "syncs",
      server.syncCount,
      1,
    );
    look(t)`clients.filter((c) => c.writes.length === 1).length`.toBe(
      2500,
      "Every client of the group must be answered, however many there are and however long it takes.",
    );
  });
});
