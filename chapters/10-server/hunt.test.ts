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

/** To write: at each write to a client the whole log is synced, whatever else is going on. */
test.todo("no reply leaves before its sync");

/** To write: a turn makes at most one sync, however many clients write. */
test.todo("a turn's writes share one sync");

/** To write: all that is written to a client arrives, even if it is slow to read and is closed. */
test.todo("a reply that was written reaches its client in the end");
