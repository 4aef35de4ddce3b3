import fc from "fast-check";
import { suite } from "../harness/suite.ts";
import { containing, look } from "./support/checks.ts";
import { start, TOOLS } from "./support/rig.ts";

const { task, example, property, large } = suite(TOOLS);

const LISTEN = 'Listen for "error" on a socket that you turn away, or its error ends the process.';
const RESUME =
  "Resume a socket that you turn away, or its bytes stay unread and Node never sees it close.";

task("10.1", "accept", () => {
  example("a client is let in", (t) => {
    start(t, "a");
    look(t)`server.connections.size`.toBe(1, "A new client must be admitted, once.");
    look(t)`server.connections.has(a.connection)`.toBe(true, "accept must return the connection.");
    look(t)`[a.state, a.writes]`.toBe(["open", []], "A client that is let in hears nothing yet.");
    look(t)`server.stats.rejected`.toBe(0, "Only a client that is turned away is counted.");
  });

  example("one too many is told so", (t) => {
    start(t, "ab", { "max-clients": 2 });
    look(t)`b.state`.toBe("open", 'Exactly "max-clients" clients must be let in.');
    t.run`const c = server.connect()`;
    look(t)`c.writes.join("")`.toBe(
      "-ERR max number of clients reached\r\n",
      "A client that is one too many must be told why it cannot stay.",
    );
    look(t)`c.state`.toBe("ended", "End its socket. Destroying it could lose the error.");
    look(t)`c.connection`.toBe(null, "accept must return null for a client that it turns away.");
    look(t)`server.connections.size`.toBe(2, "A client that is turned away takes no place.");
    look(t)`server.stats.rejected`.toBe(1, "A client that is turned away must be counted.");
  });

  example("a client that was turned away can do no harm", (t) => {
    start(t, "ab", { "max-clients": 1 });
    t.run`b.send("PING\r\n")`;
    look(t)`b.unreadSends`.toBe(0, RESUME);
    containing(/ECONNRESET/, LISTEN, () => t.run`b.reset()`);
    look(t)`server.isStopped`.toBe(false, "One client's error must not stop the server.");
    look(t)`a.state`.toBe("open", "The other clients must go on.");
  });

  example("every client that is turned away is told, whether or not it reads", (t) => {
    start(t, "ab", { "max-clients": 1 });
    t.run`const c = server.connectSlowReader()`;
    look(t)`c.state`.toBe("ended", "End its socket at once, even if the write gives false.");
    look(t)`c.writes.length`.toBe(1, "Every client that is turned away must be told why.");
    look(t)`server.stats.rejected`.toBe(2, "Count each client that this server turns away.");
    look(t)`server.stats.accepted`.toBe(1, "A client that is turned away is never admitted.");
    t.run`c.send("PING\r\n")`;
    look(t)`c.unreadSends`.toBe(0, RESUME);
    containing(/ECONNRESET/, LISTEN, () => t.run`c.reset()`);
    t.expect`server.connect().state`.toBe("ended", "A client that had no place frees none.");
  });

  example("each server counts its own clients", (t) => {
    start(t, "ab", { "max-clients": 1 });
    t.run`const other = new TestServer({ "max-clients": 1 })`;
    t.expect`other.connect().state`.toBe("open", "Another server's clients take no place here.");
    t.run`other.connect()`;
    look(t)`other.stats.rejected`.toBe(1, "Each server counts only those that it turns away.");
  });

  example("a place is taken until its socket has closed", (t) => {
    start(t, "a", { "max-clients": 1 });
    t.run`a.connection.drop()`;
    t.expect`server.connect().state`.toBe(
      "ended",
      'Count all of `connections`. A closed one keeps its place until its "close" event.',
    );
  });

  property(
    "a place is free again once a client has gone",
    fc.record({ most: fc.integer({ min: 1, max: 3 }), steps: fc.array(fc.boolean()) }),
    (t, { most, steps }) => {
      start(t, "", { "max-clients": most });
      t.run`const inside = []`;
      for (const isArriving of steps) {
        const { length } = t.scope.inside;
        if (!isArriving) {
          if (length > 0) t.run`inside.pop().close()`;
        } else if (length < most) {
          t.run`inside.push(server.connect())`;
          look(t)`inside.at(-1).state`.toBe("open", "A client was turned away from a free place.");
        } else {
          t.expect`server.connect().state`.toBe("ended", "A client was let into a full server.");
        }
      }
    },
    { runs: 20, pinned: [{ most: 1, steps: [true, true, false, true, true] }] },
  );

  large("more clients than the default allows", (t) => {
    start(t, "", { "max-clients": 10_050 }, () => []);
    t.run`for (let i = 0; i < 10100; i++) server.connect()`;
    look(t)`server.connections.size`.toBe(10_050, 'Exactly "max-clients" clients must be let in.');
    look(t)`server.stats.rejected`.toBe(50, "Count each client that this server turns away.");
  });
});
