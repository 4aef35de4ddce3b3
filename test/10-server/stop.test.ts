import fc from "fast-check";
import { suite } from "../harness/suite.ts";
import { clientView, drawEvents, start, TOOLS } from "./support/rig.ts";

const { task, example, property } = suite(TOOLS);

task("10.8", "stop", () => {
  example("it hangs up on everyone and closes the store", (t) => {
    start(t, "ab", undefined, drawEvents);
    t.run`server.stop()`;
    t.expect`[a.state, b.state]`.toBe(["ended", "ended"], "Hang up on every client, politely.");
    t.expect`server.stopsSeen`.toBe(["clean"], "A stop must call `closeStore`, once.");
    t.run`server.stop()`;
    t.expect`server.stopsSeen`.toBe(["clean"], "A second stop must do nothing.");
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
    t.expect`a.state`.toBe("ended", "Hang up on every client, even a blocked one.");
    t.run`a.startReading()`;
    t.expect`a.read()`.toBe(":1\r\n", "A blocked client runs no more, but gets what was written.");
  });

  example("a sync that fails in the last turn is not a clean stop", (t) => {
    start(t, "a", undefined, drawEvents);
    t.run`server.fakeDisk.failNext("sync")`;
    t.run`a.send("SET k 1\r\n")`;
    t.run`server.stop()`;
    t.expect`server.stopsSeen`.toBe(["LogFailedError"], "A last turn may stop the server itself.");
  });

  example("SHUTDOWN stops the server when its turn is over", (t) => {
    start(t, "ab", undefined, drawEvents);
    t.run`a.send("SET k 1\r\n")`;
    t.run`b.send("SHUTDOWN\r\n")`;
    t.run`server.endTurn()`;
    t.expect`a.read()`.toBe("+OK\r\n", "A write that ran before SHUTDOWN is owed its reply.");
    t.expect`server.stopsSeen`.toBe(["clean"], "A stop must call `closeStore`, once.");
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
      runs: 15,
      pinned: [true, false].map((isLogged) => ({ appendfsync: "no" as const, isLogged, count: 1 })),
    },
  );
});
