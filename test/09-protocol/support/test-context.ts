import { Dict } from "#work/05-progressive-rehash/dict.ts";
import { DurableStore } from "#work/07-aof/durable-store.ts";
import { type Context, type Host, newSession } from "#work/09-protocol/context.ts";
import { writeResp } from "#work/09-protocol/encode.ts";
import { execute } from "#work/09-protocol/execute.ts";
import { DEFAULT_LIMITS } from "#work/09-protocol/limits.ts";
import { Outbox } from "#work/09-protocol/outbox.ts";
import type { Parser } from "#work/09-protocol/parser.ts";
import { FakeClock } from "../../harness/fake-clock.ts";
import { steadyHash } from "../../harness/random.ts";
import { SimulatedDisk } from "../../harness/simulated-disk.ts";

export interface TestContext extends Context {
  clock: FakeClock;
  disk: SimulatedDisk;
  /** What the commands have asked of the host. */
  asked: string[];
}

/** An empty store on a simulated disk, with a new session and a host that only takes notes. */
export function newContext({ maxKeyBytes = DEFAULT_LIMITS.maxKeyBytes } = {}): TestContext {
  const clock = new FakeClock();
  const disk = new SimulatedDisk();
  const options = { clock, hash: steadyHash };
  const tables = {
    values: () => new Dict<string, string>(options),
    deadlines: () => new Dict<string, number>(options),
  };
  const store = DurableStore.open("kvbook.aof", { clock, disk, tables });
  const asked: string[] = [];
  const host: Host = {
    info: () => ({ Server: { hz: 10 }, Clients: { connected_clients: 1 } }),
    config: () => ({ save: "", appendonly: "yes", appendfsync: "always" }),
    save: () => void asked.push("save"),
    rewrite: () => !asked.includes("rewrite") && asked.push("rewrite") > 0,
    shutdown: ({ save }) => void asked.push(save ? "save and stop" : "stop"),
  };
  return { store, session: newSession(), host, limits: { maxKeyBytes }, clock, disk, asked };
}

/** What a server does with one packet: runs the commands that it completes, and gathers replies. */
export function answer(context: Context, parser: Parser, packet: Buffer): Buffer {
  const { session } = context;
  const out = new Outbox();
  if (session.closing === null) parser.feed(packet);
  while (session.closing === null) {
    const args = parser.next();
    if (args === null && parser.error === null) break;
    if (args === null) session.closing = "flush";
    const reply = args === null ? parser.error : execute(context, args);
    if (reply !== undefined) writeResp(out, reply, session.protocol);
  }
  return session.closing === "drop" ? Buffer.alloc(0) : out.take();
}
