// Your own tests of the server. `npm run hunt 10` runs them on right programs, where they must
// pass, and on programs with a bug, where one of them should fail.
import fc from "fast-check";
import { expect, test } from "vitest";
import { DEFAULT_CONFIG, type ServerConfig } from "#work/10-server/config.ts";
import { Server } from "#work/10-server/server.ts";
import { FakeClock } from "../../test/harness/fake-clock.ts";
import { FakeSocket } from "../../test/harness/fake-socket.ts";
import { SimulatedDisk } from "../../test/harness/simulated-disk.ts";

/** A new server on an empty disk, where its log is called "log". The policy is "always". */
function start(settings: Partial<ServerConfig> = {}): { server: Server; disk: SimulatedDisk } {
  const disk = new SimulatedDisk();
  const config = { ...DEFAULT_CONFIG, dir: ".", "aof-filename": "log", ...settings };
  return { server: new Server(config, { disk, clock: new FakeClock() }), disk };
}

/** Any script of up to 30 steps. A step that is listed twice comes up twice as often. */
function scriptsOf(...steps: string[]): fc.Arbitrary<string[]> {
  return fc.array(fc.constantFrom(...steps), { maxLength: 30, size: "max" });
}

test("an example: a command is answered when the turn ends", () => {
  const { server } = start();
  const client = new FakeSocket("a");
  server.accept(client);
  client.send("INCR n\r\n");
  server.endTurn();
  expect(client.read()).toBe(":1\r\n");
});

/** Helper: plays a script, and judges nothing. A step such as "a GET n" is a client's command. */
function play(script: string[], settings: Partial<ServerConfig> = {}) {
  const { server, disk } = start(settings);
  const history: { event: string; unsynced: number; syncs: number }[] = [];
  const record = (event: string): void => {
    const log = disk.peek("log");
    const unsynced = log === undefined ? 0 : log.bytes.length - log.syncedSize;
    history.push({ event, unsynced, syncs: disk.count("sync") });
  };
  const [a, b] = [new FakeSocket("a", record), new FakeSocket("b", record)];
  for (const client of [a, b]) server.accept(client);
  for (const step of [...script, "turn"]) {
    record(step);
    if (step === "turn") server.endTurn();
    else if (step === "stop") server.stop();
    else if (step === "rewrite") server.store.startRewrite();
    else if (step === "tick") server.tick();
    else if (step === "next sync fails") disk.failNext("sync");
    else if (step === "b stops reading") b.stopReading();
    else (step.startsWith("a") ? a : b).send(`${step.slice(2)}\r\n`);
  }
  record("done");
  return { history, a, b };
}

/** Helper: what every script is made of. One counter, so that each client sees the other's work. */
const USUAL = ["a INCR n", "b INCR n", "b GET n", "turn", "turn"];

/** To write: at each write to a client the whole log is synced, whatever else is going on. */
test("no reply leaves before its sync", () => {
  const isSafe = (script: string[]): boolean =>
    play(script).history.every((it) => !it.event.startsWith("write") || it.unsynced === 0);
  // One kind of trouble at a time, or a failed sync would end most scripts early.
  fc.assert(fc.property(scriptsOf(...USUAL, "a SAVE"), isSafe), { numRuns: 30 });
  fc.assert(fc.property(scriptsOf(...USUAL, "next sync fails"), isSafe), { numRuns: 15 });
  fc.assert(fc.property(scriptsOf(...USUAL, "rewrite", "tick"), isSafe), { numRuns: 60 });
});

/** To write: a turn makes at most one sync, however many clients write. */
test("a turn's writes share one sync", () => {
  fc.assert(
    fc.property(scriptsOf(...USUAL), (script) => {
      const turns = play(script).history.filter(({ event }) => ["turn", "done"].includes(event));
      const costs = turns.slice(1).map(({ syncs }, index) => syncs - turns[index].syncs);
      expect(Math.max(...costs)).toBeLessThanOrEqual(1);
    }),
    { numRuns: 15 },
  );
});

/** To write: all that is written to a client arrives, even if it is slow to read and is closed. */
test("a reply that was written reaches its client in the end", () => {
  fc.assert(
    fc.property(scriptsOf(...USUAL, "b stops reading", "b QUIT"), (script) => {
      const { a, b } = play([...script, "stop"], { "max-output-bytes": 8 });
      expect(a.read().split(":").length - 1).toBe(script.filter((it) => it === "a INCR n").length);
      b.startReading();
      expect(b.read()).toBe(b.writes.join(""));
    }),
    { numRuns: 30 },
  );
});
