import fc from "fast-check";
import { suite } from "../harness/suite.ts";
import type { Trace } from "../harness/trace.ts";
import { drawEvents, start, TOOLS } from "./support/rig.ts";

const { task, example, property } = suite(TOOLS);

function tickAfter(t: Trace, ms: number): void {
  t.run`server.fakeClock.advance(${ms})`;
  t.run`server.tick()`;
}

/** Leaves `a` with a reply that it has not read. */
function block(t: Trace): void {
  t.run`a.stopReading()`;
  t.run`a.send("PING\r\n")`;
  t.run`server.endTurn()`;
}

task("10.7", "keepHouse, checkClients", () => {
  example("dead keys go though nobody asks for them", (t) => {
    start(t, "", undefined, drawEvents);
    t.run`server.store.set("k", "1", { ttlMs: 5 })`;
    tickAfter(t, 5);
    t.expect`server.store.size`.toBe(0, "A tick must run active expiry.");
  });

  example("active expiry follows the config", (t) => {
    const settings = { hz: 50, "active-expire-percent": 60, "active-expire-keys-per-round": 7 };
    start(t, "", settings, () => []);
    t.run`server.tick()`;
    t.expect`server.samplings`.toBe(
      [{ keysPerRound: 7, repeatPercent: 60, budgetMs: 5 }],
      "A tick samples once, as the config asks, for a quarter of the time between ticks.",
    );
  });

  example("with active expiry off, the rest still happens", (t) => {
    start(t, "", { "active-expire-enabled": false, appendfsync: "pertick" }, drawEvents);
    t.run`server.store.set("k", "1", { ttlMs: 5 })`;
    tickAfter(t, 5);
    t.expect`server.store.size`.toBe(1, "With active expiry off, a tick removes no key.");
    t.expect`server.unsyncedBytes`.toBe(0, "The store must be ticked even with active expiry off.");
    t.run`server.store.startRewrite()`;
    t.run`server.tick()`;
    t.expect`server.store.rewriter.finished`.toBe(1, "The store's tick carries a rewrite on.");
  });

  example("with no timeout, a quiet client stays", (t) => {
    start(t, "a");
    tickAfter(t, 86_400_000);
    t.expect`a.state`.toBe("open", 'A "client-timeout" of 0 means never.');
  });

  example("a disk that fails does not bring the server down", (t) => {
    start(t, "a", { appendfsync: "pertick" }, drawEvents);
    t.run`server.store.set("k", "1")`;
    t.run`server.fakeDisk.failNext("sync")`;
    t.run`server.tick()`;
    t.expect`/i.o error/.test(server.reported)`.toBe(true, "The error must go to `server.warn`.");
    t.run`a.send("GET k\r\n")`;
    t.run`server.endTurn()`;
    t.expect`a.read()`.toBe("$1\r\n1\r\n", "The server must go on serving reads.");
  });

  example("setting the computer's clock drops nobody", (t) => {
    start(t, "a", { "client-timeout": 2 });
    t.run`server.fakeClock.wall += 3600000`;
    t.run`server.tick()`;
    t.expect`a.state`.toBe("open", "Quiet is measured in seconds, on the monotonic clock.");
  });

  example("a client that waits for its turn is not idle", (t) => {
    start(t, "ab", { "client-timeout": 2 });
    t.run`a.send("PING\r\n")`;
    tickAfter(t, 2000);
    t.expect`a.state`.toBe("open", "A client that is ready is waiting for you, and must stay.");
    t.expect`b.state`.toBe("destroyed", "Every quiet client must be dropped.");
  });

  example("a client that never reads is idle, though commands wait", (t) => {
    start(t, "a", { "client-timeout": 2 });
    block(t);
    t.run`a.send("PING\r\n")`;
    tickAfter(t, 2000);
    t.expect`a.state`.toBe("destroyed", "A blocked client that is quiet must be dropped too.");
  });

  example("a client that has quit and never reads is idle", (t) => {
    start(t, "a", { "client-timeout": 2 });
    t.run`a.stopReading()`;
    t.run`a.send("QUIT\r\n")`;
    t.run`server.endTurn()`;
    tickAfter(t, 2000);
    t.expect`a.state`.toBe(
      "destroyed",
      "A closed client that is quiet must be dropped too, or its unread replies stay for ever.",
    );
  });

  example("a timeout of one second is a timeout", (t) => {
    start(t, "a", { "client-timeout": 1 });
    tickAfter(t, 1000);
    t.expect`a.state`.toBe("destroyed", "A client that is quiet for the timeout must be dropped.");
  });

  example("a slow reader is not a stalled one", (t) => {
    start(t, "a");
    block(t);
    tickAfter(t, 5000);
    t.expect`a.state`.toBe("open", "A client has stalled only if it is both blocked and paused.");
  });

  example("nor is a client that has run ahead", (t) => {
    start(t, "a", { "max-input-bytes": 12 });
    t.run`a.send("PING\r\n")`;
    tickAfter(t, 5000);
    t.expect`a.state`.toBe("open", "A client has stalled only if it is both blocked and paused.");
  });

  example("a stalled client is told why", (t) => {
    start(t, "a", { "max-input-bytes": 12 });
    block(t);
    t.run`a.send("PING\r\n")`;
    tickAfter(t, 4999);
    t.expect`a.state`.toBe("open", "A client has not stalled before STALL_MS.");
    tickAfter(t, 1);
    t.expect`a.state`.toBe("ended", "After STALL_MS, hang up on a client that has stalled.");
    t.expect`a.writes.at(-1).slice(0, 13)`.toBe("-ERR too much", "Say why, with STALLED.");
  });

  property(
    "a client is dropped just when it has been quiet for the timeout",
    fc.record({ steps: fc.array(fc.constantFrom(0, 1, 999, 1000, 1999), { maxLength: 6 }) }),
    (t, { steps }) => {
      start(t, "a", { "client-timeout": 2 });
      let quietMs = 0;
      for (const ms of steps) {
        if (quietMs >= 2000) return;
        quietMs = ms === 0 ? 0 : quietMs + ms;
        if (ms === 0) t.run`a.send("PING\r\n"), server.endTurn()`;
        else tickAfter(t, ms);
        t.expect`a.state`.toBe(
          quietMs >= 2000 ? "destroyed" : "open",
          `A client is dropped after 2 s of quiet, and this one has had ${quietMs} ms.`,
        );
      }
    },
    { runs: 20, pinned: [{ steps: [1999, 0, 1999, 1] }] },
  );
});
