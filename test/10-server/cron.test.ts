import fc from "fast-check";
import { checkClients, keepHouse } from "#work/10-server/cron.ts";
import { budget, fail } from "../harness/failure.ts";
import { oneOf } from "../harness/keys.ts";
import { suite } from "../harness/suite.ts";
import type { Trace } from "../harness/trace.ts";
import { look } from "./support/checks.ts";
import { CLIENT_STEPS, playClients, tickStore } from "./support/cron-model.ts";
import { drawEvents, start, TOOLS } from "./support/rig.ts";
import type { TestServer } from "./support/test-server.ts";

const { task, example, property, large } = suite({ ...TOOLS, checkClients, keepHouse });

const SETTINGS = [
  { hz: 50, "active-expire-percent": 60, "active-expire-keys-per-round": 7 },
  { hz: 1, "active-expire-percent": 100, "active-expire-keys-per-round": 5000 },
  { hz: 400, "active-expire-percent": 1, "active-expire-keys-per-round": 1 },
  { hz: 3, "aof-enabled": false },
  { "active-expire-enabled": false },
];
/** More than 32 bits' worth of milliseconds. */
const FIFTY_DAYS_MS = 4_320_000_000;

function expectWarning({ reported }: TestServer, cause: string): void {
  if (reported.at(-1)?.includes(cause)) return;
  fail("Each error from `store.tick` must go to `server.warn`.", `no warning said "${cause}"`);
}

function checkAfter(t: Trace, ms: number): void {
  t.run`server.fakeClock.advance(${ms})`;
  t.run`checkClients(server)`;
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
    t.run`server.fakeClock.advance(5)`;
    t.run`keepHouse(server)`;
    look(t)`server.store.size`.toBe(0, "A tick must run active expiry.");
  });

  for (const settings of SETTINGS) {
    example(`each tick follows ${JSON.stringify(settings)}`, (t) => {
      start(t, "", settings, () => []);
      tickStore(t);
      tickStore(t);
    });
  }

  example("each tick ticks the store, however busy the server is", (t) => {
    start(t, "a", undefined, () => []);
    t.run`a.send("PING\r\n")`;
    tickStore(t);
    t.run`server.store.set("k", "1", { ttlMs: 5 })`;
    tickStore(t);
    t.run`server.store.startRewrite()`;
    tickStore(t);
  });

  for (const appendfsync of ["always", "no"] as const) {
    example(`under ${appendfsync}, the cron makes no sync`, (t) => {
      const server = start(t, "", { appendfsync }, drawEvents);
      t.run`server.store.set("k", "1")`;
      t.run`keepHouse(server)`;
      budget(
        "Leave the syncing to `store.tick`, which knows the policy.",
        "syncs",
        server.syncCount,
        0,
      );
    });
  }

  for (const isEnabled of [true, false]) {
    example(`every error is passed on, with active expiry ${isEnabled ? "on" : "off"}`, (t) => {
      const server = start(t, "a", { "active-expire-enabled": isEnabled }, () => []);
      for (const message of ["no luck", "worse luck"]) {
        t.run`server.store.log.tick = () => { throw new Error(${message}); }`;
        tickStore(t);
        expectWarning(server, message);
      }
      look(t)`a.state`.toBe("open", "The server must live through an error in the cron.");
    });
  }

  example("with active expiry off, the rest still happens", (t) => {
    start(t, "", { "active-expire-enabled": false, appendfsync: "pertick" }, drawEvents);
    t.run`server.store.set("k", "1", { ttlMs: 5 })`;
    t.run`server.fakeClock.advance(5)`;
    t.run`keepHouse(server)`;
    look(t)`server.store.size`.toBe(1, "With active expiry off, a tick removes no key.");
    look(t)`server.store.info().unsyncedBytes`.toBe(
      0,
      "The store must be ticked even with active expiry off.",
    );
    t.run`server.store.startRewrite()`;
    t.run`keepHouse(server)`;
    look(t)`server.store.rewriter.finished`.toBe(1, "The store's tick carries a rewrite on.");
  });

  example("with no timeout, a quiet client stays", (t) => {
    start(t, "a");
    checkAfter(t, 86_400_000);
    look(t)`a.state`.toBe("open", 'A "client-timeout" of 0 means never.');
  });

  example("a disk that fails does not bring the server down", (t) => {
    start(t, "a", { appendfsync: "pertick" }, drawEvents);
    t.run`server.store.set("k", "1")`;
    t.run`server.fakeDisk.failNext("sync")`;
    tickStore(t);
    expectWarning(t.scope.server, "i/o error");
    tickStore(t);
    t.run`a.send("GET k\r\n")`;
    t.run`server.endTurn()`;
    t.expect`a.read()`.toBe("$1\r\n1\r\n", "The server must go on serving reads.");
  });

  example("setting the computer's clock drops nobody", (t) => {
    start(t, "a", { "client-timeout": 2 });
    t.run`server.fakeClock.wall += 3600000`;
    t.run`checkClients(server)`;
    look(t)`a.state`.toBe("open", "Quiet is measured in seconds, on the monotonic clock.");
  });

  example("a client that waits for its turn is not idle", (t) => {
    start(t, "ab", { "client-timeout": 2 });
    t.run`a.send("PING\r\n")`;
    checkAfter(t, 2000);
    look(t)`a.state`.toBe("open", "A client that is ready is waiting for you, and must stay.");
    look(t)`b.state`.toBe("destroyed", "Every quiet client must be dropped.");
  });

  example("a client that never reads is idle, though commands wait", (t) => {
    start(t, "a", { "client-timeout": 2 });
    block(t);
    t.run`a.send("PING\r\n")`;
    checkAfter(t, 2000);
    look(t)`a.state`.toBe("destroyed", "A blocked client that is quiet must be dropped too.");
  });

  example("a client that has quit and never reads is idle", (t) => {
    start(t, "a", { "client-timeout": 2 });
    t.run`a.stopReading()`;
    t.run`a.send("QUIT\r\n")`;
    t.run`server.endTurn()`;
    checkAfter(t, 2000);
    look(t)`a.state`.toBe(
      "destroyed",
      "A closed client that is quiet must be dropped too, or its unread replies stay for ever.",
    );
  });

  example("a timeout of one second is a timeout", (t) => {
    start(t, "a", { "client-timeout": 1 });
    checkAfter(t, 1000);
    look(t)`a.state`.toBe("destroyed", "A client that is quiet for the timeout must be dropped.");
  });

  example("a slow reader is not a stalled one", (t) => {
    start(t, "a");
    block(t);
    checkAfter(t, 5000);
    look(t)`a.state`.toBe("open", "A client has stalled only if it is both blocked and paused.");
  });

  example("nor is a client that has run ahead", (t) => {
    start(t, "a", { "max-input-bytes": 12 });
    t.run`a.send("PING\r\n")`;
    checkAfter(t, 5000);
    look(t)`a.state`.toBe("open", "A client has stalled only if it is both blocked and paused.");
  });

  example("a stalled client is told why", (t) => {
    start(t, "a", { "max-input-bytes": 12 });
    block(t);
    t.run`a.send("PING\r\n")`;
    checkAfter(t, 4999);
    look(t)`a.state`.toBe("open", "A client has not stalled before STALL_MS.");
    checkAfter(t, 1);
    look(t)`a.state`.toBe("ended", "After STALL_MS, hang up on a client that has stalled.");
    look(t)`a.writes.at(-1).slice(0, 13)`.toBe("-ERR too much", "Say why, with STALLED.");
  });

  const stalls = (name: string): string[] => [
    `${name} stops reading`,
    `${name} pings`,
    "turn",
    `${name} pings`,
  ];
  const scripts: [timeout: number, steps: (string | number)[]][] = [
    [2, [1999, "a pings", "turn", 1, 1998, 1]],
    [2, [1000, "b pings", "turn", 1000, 1000]],
    [2, ["a mumbles", "turn", 1999, 1]],
    [2, ["a stops reading", "a pings", "turn", "a ends", 1999, 1]],
    [2, ["a stops reading", "a quits", "turn", 1999, 1]],
    [2, [...stalls("a"), 1999, 1]],
    [2, [...stalls("a"), 5000]],
    [7, ["a stops reading", "a pings", "turn", "b pings", 6999, 1]],
    [7, [...stalls("b"), 4999, 1, 6999, 1]],
    [0, [...stalls("a"), ...stalls("b"), 5000]],
    [0, [...stalls("a"), 1000, ...stalls("b"), 4000, 999, 1, 86_400_000]],
    [0, ["a stops reading", "a quits", "turn", "b mumbles", "turn", 86_400_000]],
    [0, [FIFTY_DAYS_MS, ...stalls("a"), 4999, 1]],
    [FIFTY_DAYS_MS / 1000, [FIFTY_DAYS_MS - 1, 1]],
  ];
  property(
    "each client goes just when it has timed out or stalled",
    fc.record({
      timeout: fc.constantFrom(0, 2, 7),
      steps: fc.array(oneOf(CLIENT_STEPS), { maxLength: 14, size: "max" }),
    }),
    (t, { timeout, steps }) => {
      start(t, "ab", { "client-timeout": timeout, "max-input-bytes": 12 });
      for (const step of steps) playClients(t, step);
    },
    { runs: 15, pinned: scripts.map(([timeout, steps]) => ({ timeout, steps })) },
  );

  large("thousands of clients go quiet together", (t) => {
    start(t, "", { "client-timeout": 2 }, () => []);
    t.run`const clients = Array.from({ length: 2500 }, () => server.connect())`;
    t.run`server.fakeClock.msPerReading = 1`;
    checkAfter(t, 2000);
    look(t)`clients.filter((c) => c.state === "destroyed").length`.toBe(
      2500,
      "One tick must look at every client, however many there are and however long it takes.",
    );
  });
});
