import { fail } from "../../harness/failure.ts";
import { brief } from "../../harness/literal.ts";
import { raw } from "../../harness/steps.ts";
import type { Trace } from "../../harness/trace.ts";
import { containing, look } from "./checks.ts";
import type { TestServer } from "./test-server.ts";

const STALL_MS = 5000;
/** Two right ways to work out the budget may round differently. */
const ROUNDING = 1e-9;
const CATCH = "An error thrown from a timer ends the process. Catch it, and call `server.warn`.";
const SETTINGS = "Active expiry must get its two settings from the config.";

/** What a client can do. With an input limit of 12, one PING is its whole allowance. */
const DOINGS: Record<string, string> = {
  pings: String.raw`send("PING\r\n")`,
  mumbles: 'send("PI")',
  quits: String.raw`send("QUIT\r\n")`,
  "stops reading": "stopReading()",
  ends: "endInput()",
};

/** A client's doing, "turn", or how many milliseconds pass before a tick. */
export const CLIENT_STEPS: (string | number)[] = [
  ...["a", "b"].flatMap((name) => Object.keys(DOINGS).map((doing) => `${name} ${doing}`)),
  ...["a pings", "b pings", "turn", "turn", "turn"],
  ...[1, 999, 1000, 1999, 4999, 5000],
];

/** Runs `keepHouse` once, and checks what it asked of the store. */
export function tickStore(t: Trace): void {
  const server: TestServer = t.scope.server;
  const { config, storeTicks, samplings } = server;
  storeTicks.length = samplings.length = 0;
  containing(/luck|i.o error/, CATCH, () => t.run`keepHouse(server)`);
  if (storeTicks.length !== 1) {
    const headline = "keepHouse must call `store.tick` once each time, whatever else is going on.";
    fail(headline, `store.tick ran ${storeTicks.length} times`);
  }
  const [{ rehashMs = 1 }] = storeTicks;
  if (rehashMs !== 1) fail("Give `store.tick` only `expiry`.", `it got rehashMs: ${rehashMs}`);
  const runs = Number(config["active-expire-enabled"]);
  if (samplings.length !== runs) {
    const headline = '`expiry` must be an object if "active-expire-enabled" is on, and else false.';
    fail(headline, `runs of active expiry: expected ${runs}, got ${samplings.length}`);
  }
  if (runs === 0) return;
  for (const [name, expected, headline] of [
    ["keysPerRound", config["active-expire-keys-per-round"], SETTINGS],
    ["repeatPercent", config["active-expire-percent"], SETTINGS],
    [
      "budgetMs",
      250 / config.hz,
      "budgetMs must be EXPIRY_SHARE of the ms between ticks, not rounded.",
    ],
  ] as const) {
    const got = samplings[0][name];
    if (got !== undefined && Math.abs(got - expected) < ROUNDING) continue;
    fail(headline, `${name}: expected ${expected}, got ${brief(got)}`);
  }
}

/** Takes one of `CLIENT_STEPS`. After a tick, it checks what became of each client. */
export function playClients(t: Trace, step: string | number): void {
  if (typeof step === "string") {
    if (step === "turn") t.run`server.endTurn()`;
    else t.run`${raw(step[0])}.${raw(DOINGS[step.slice(2)])}`;
    return;
  }
  const server: TestServer = t.scope.server;
  t.run`server.fakeClock.advance(${step})`;
  const fates = server.fakeSockets.map((socket) => ({ socket, ...fateOf(server, socket) }));
  t.run`checkClients(server)`;
  for (const { socket, state, isTold, why } of fates) {
    look(t)`${raw(socket.name)}.state`.toBe(state, why);
    if (!isTold) continue;
    look(t)`${raw(socket.name)}.writes.at(-1).slice(0, 13)`.toBe(
      "-ERR too much",
      "Say why, with STALLED.",
    );
  }
}

interface Fate {
  state: string;
  why: string;
  isTold?: boolean;
}

/** What the next tick must make of a client. Earlier tasks have shown that its fields are true. */
function fateOf({ config, fakeClock }: TestServer, socket: TestServer["fakeSockets"][0]): Fate {
  const { connection, name, state } = socket;
  if (connection === null || state === "destroyed") return { state, why: "It has gone already." };
  if (connection.isReady) return { state, why: `${name} is ready, so it must be left alone.` };
  const quietMs = fakeClock.elapsed - connection.activeAt;
  const quiet = `${name} has been quiet for ${quietMs} ms`;
  const timeoutMs = config["client-timeout"] * 1000;
  if (timeoutMs > 0 && quietMs >= timeoutMs) {
    return { state: "destroyed", why: `${quiet}. It is not ready, so it must be dropped.` };
  }
  if (connection.isBlocked && connection.isPaused && quietMs >= STALL_MS) {
    const why = `${quiet}, and is blocked and paused. Hang up on it, whatever the timeout is.`;
    return { state: "ended", why, isTold: true };
  }
  return {
    state,
    why: `${quiet}. It has neither timed out nor stalled, so it must be left alone.`,
  };
}
