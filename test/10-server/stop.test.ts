import fc from "fast-check";
import { raw } from "../harness/steps.ts";
import { suite } from "../harness/suite.ts";
import { containing, expectStop, look } from "./support/checks.ts";
import { clientView, drawEvents, start, TOOLS } from "./support/rig.ts";

const { task, example, property, large } = suite(TOOLS);

const CLOSE = "A stop must end with a call of `closeStore()`.";

task("10.8", "stop", () => {
  example("it hangs up on everyone and closes the store", (t) => {
    start(t, "ab", undefined, drawEvents);
    t.run`server.stop()`;
    look(t)`[a.state, b.state]`.toBe(["ended", "ended"], "Hang up on every client, politely.");
    look(t)`a.connection.isClosed`.toBe(true, "Call `hangUp()`, which closes the connection too.");
    look(t)`[...a.writes, ...b.writes]`.toBe([], "Call `hangUp()` with no farewell.");
    expectStop(t.scope.server, "clean", CLOSE);
    t.run`server.stop()`;
  });

  example("it answers what has arrived", (t) => {
    start(t, "ab", { "max-output-bytes": 4 }, (server) => [clientView(server.fakeSockets[0])]);
    t.run`a.send("INCR n\r\nINCR n\r\nINCR n\r\nINC")`;
    t.run`server.stop()`;
    t.expect`a.read()`.toBe(
      ":1\r\n:2\r\n:3\r\n",
      "Every whole command that has arrived is owed a reply, however many turns that takes.",
    );
  });

  example("it does not wait for a client that is not reading", (t) => {
    start(t, "a", { "max-output-bytes": 4 });
    t.run`a.stopReading()`;
    t.run`a.send("INCR n\r\nINCR n\r\n")`;
    t.run`server.stop()`;
    look(t)`a.state`.toBe("ended", "Hang up on every client, even a blocked one.");
    t.run`a.startReading()`;
    t.expect`a.read()`.toBe(":1\r\n", "A blocked client runs no more, but gets what was written.");
  });

  example("a server with no clients stops too, and so does the next server", (t) => {
    const server = start(t, "", undefined, drawEvents);
    t.run`new TestServer().stop()`;
    t.run`server.stop()`;
    expectStop(server, "clean", CLOSE);
  });

  for (const clients of ["abc", "cba"]) {
    example(`a blocked, an idle and a busy client, in the order ${clients}`, (t) => {
      const [blocked, idle, busy] = [...clients].map(raw);
      const server = start(t, "abc", { "max-output-bytes": 4 }, () => []);
      t.run`${blocked}.stopReading()`;
      t.run`${blocked}.send("PING\r\nPING\r\n")`;
      t.run`${busy}.send("INCR n\r\nINCR n\r\nINCR n\r\n")`;
      t.run`server.stop()`;
      look(t)`${busy}.writes.join("")`.toBe(
        ":1\r\n:2\r\n:3\r\n",
        "End turns for as long as any client is ready.",
      );
      for (const client of [blocked, idle, busy]) {
        look(t)`${client}.state`.toBe("ended", "Hang up on every client, even a blocked one.");
      }
      expectStop(server, "clean", CLOSE);
    });
  }

  for (const [what, text] of [
    ["quit", "QUIT\r\n"],
    ["stalled", "PING\r\n"],
  ]) {
    example(`a slow reader that has ${what} still gets its last reply`, (t) => {
      start(t, "a", { "max-input-bytes": 12 });
      t.run`a.stopReading()`;
      t.run`a.send(${text}), server.endTurn()`;
      t.run`a.send("PING\r\n")`;
      t.run`server.stop()`;
      look(t)`a.state`.toBe("ended", "Hang up on every client. Dropping one loses its replies.");
      look(t)`a.isPaused`.toBe(false, "Call `hangUp()`, which also resumes a paused socket.");
    });
  }

  for (const turn of [1, 2]) {
    example(`a sync that fails in last turn ${turn} is not a clean stop`, (t) => {
      const server = start(t, "a", { "max-output-bytes": 4 }, drawEvents);
      t.run`server.fakeDisk.failNext("sync", ${turn})`;
      t.run`a.send("INCR n\r\n".repeat(3))`;
      t.run`server.stop()`;
      expectStop(
        server,
        "LogFailedError",
        "A last turn that aborts has stopped the server itself.",
      );
      t.run`server.stop()`;
    });
  }

  example("a last turn may run SHUTDOWN", (t) => {
    const server = start(t, "ab", { "max-output-bytes": 4 }, drawEvents);
    t.run`a.send("PING\r\nSHUTDOWN\r\n")`;
    t.run`server.stop()`;
    expectStop(server, "clean", CLOSE);
    look(t)`b.state`.toBe("ended", "Hang up on every client, politely.");
  });

  example("a sync that fails while the store closes is reported", (t) => {
    const server = start(t, "a", { appendfsync: "no" }, drawEvents);
    t.run`server.fakeDisk.failNext("sync")`;
    t.run`a.send("SET k 1\r\n")`;
    const headline = "Leave the last sync to `closeStore()`, which reports its error.";
    containing(/i.o error/, headline, () => t.run`server.stop()`);
    expectStop(server, "LogFailedError", headline);
    look(t)`a.state`.toBe("ended", "Hang up on every client, even if the last sync fails.");
  });

  example("a server whose log has failed can still be stopped", (t) => {
    const server = start(t, "a", { appendfsync: "pertick" }, drawEvents);
    t.run`server.store.set("k", "1")`;
    t.run`server.fakeDisk.failNext("sync"), server.tick()`;
    t.run`a.send("GET k\r\n")`;
    t.run`server.stop()`;
    t.expect`a.read()`.toBe("$1\r\n1\r\n", "First answer what has arrived.");
    expectStop(server, "LogFailedError", CLOSE);
  });

  example("SHUTDOWN stops the server when its turn is over", (t) => {
    start(t, "ab", undefined, drawEvents);
    t.run`a.send("SET k 1\r\n")`;
    t.run`b.send("SHUTDOWN\r\n")`;
    t.run`server.endTurn()`;
    t.expect`a.read()`.toBe("+OK\r\n", "A write that ran before SHUTDOWN is owed its reply.");
    look(t)`a.state`.toBe("ended", "Hang up on every client, politely.");
    expectStop(t.scope.server, "clean", CLOSE);
  });

  property(
    "a clean stop loses nothing, under any policy",
    fc.record({
      appendfsync: fc.constantFrom("always", "pertick", "no"),
      isLogged: fc.boolean(),
      count: fc.integer({ min: 1, max: 4 }),
    }),
    (t, { appendfsync, isLogged, count }) => {
      start(t, "a", { appendfsync, "aof-enabled": isLogged }, drawEvents);
      t.run`a.send("INCR n\r\n".repeat(${count}))`;
      t.run`server.stop()`;
      t.expect`server.afterPowerCut().store.get("n")`.toBe(
        String(count),
        "After a clean stop, every write must be on the disk.",
      );
    },
    {
      runs: 5,
      pinned: (["no", "pertick", "always"] as const).flatMap((appendfsync) =>
        [true, false].map((isLogged) => ({ appendfsync, isLogged, count: 1 })),
      ),
    },
  );

  large("thousands of last turns, on a slow machine", (t) => {
    start(t, "a", { "max-output-bytes": 4 }, () => []);
    t.run`server.fakeClock.msPerReading = 1000`;
    t.run`a.send("PING\r\n".repeat(3000))`;
    t.run`server.stop()`;
    look(t)`server.stats.commands`.toBe(
      3000,
      "Every whole command that has arrived must run, however many turns and however long that takes.",
    );
  });
});
