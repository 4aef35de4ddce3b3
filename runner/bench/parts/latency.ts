// The part fails unless it sees each event both begin and end.
//
// A resize is caused by the probe's own keys. It is over when the buckets have doubled and the
// rehash has ended, by INFO table or DEBUG HTSTATS, which are sent between stretches of probing.
//
// In a mass expiry, `expired_keys` goes from none of the keys to all of them.
//
// A rewrite begins with BGREWRITEAOF, which is timed too, and is over when `aof_rewrites` has risen
// and none is in progress. Redis writes its default, an RDB preamble.
import { setTimeout as sleep } from "node:timers/promises";
import type { Client } from "../client.ts";
import { keyFor, valueFor } from "../keys-and-values.ts";
import { needing } from "../machine.ts";
import { alternate, type Part } from "../part.ts";
import { comparing, numberText } from "../row.ts";
import { SERVERS, type Server, withServer } from "../servers.ts";

/** The table is filled to this many keys short of a resize, and probed as it goes as far past. */
const MARGIN = 100;
const EVENT_DEADLINE_MS = 120_000;

export const latency: Part = {
  name: "latency",
  title: "The slowest command, against Redis",
  rounds: 3,
  obstacle: needing("redis-server"),
  async measure(run) {
    const buckets = run.quick ? 2 ** 13 : 2 ** 19;
    const quietMs = run.quick ? 200 : 2000;
    const samples = await alternate(run, SERVERS, (name) =>
      withServer(name, { appendfsync: "no", preamble: true }, async (server) => {
        const { client } = server;
        const start = performance.now();
        await client.fill(buckets - MARGIN);
        const fillMs = performance.now() - start;
        await new Probe(client).runFor(quietMs / 2);
        const quiet = await new Probe(client).runFor(quietMs);
        const resize = await duringResize(server, buckets, quietMs / 2);
        const rewrite = await duringRewrite(client);
        await client.expect("1", "DEL", "probe");
        await client.check(buckets + MARGIN);
        const expiry = await duringExpiry(client, buckets + MARGIN, fillMs);
        return { quiet, resize, rewrite, expiry };
      }),
    );
    const row = comparing(run, samples.kvbook, samples.Redis);
    return {
      setting: `One client sends one SET at a time to a server with about ${numberText(buckets)} keys.`,
      against: "Redis",
      rows: [
        row("with no event", "ms", (it) => it.quiet.worstMs),
        row("in a resize", "ms", (it) => it.resize.worstMs),
        row("in a mass expiry", "ms", (it) => it.expiry.worstMs),
        row("in a rewrite", "ms", (it) => it.rewrite.worstMs),
        row("the expiry lasts", "ms", (it) => it.expiry.lastedMs),
        row("the rewrite lasts", "ms", (it) => it.rewrite.lastedMs),
      ],
    };
  },
};

/** Sends commands one after another, and keeps the longest wait for a reply. */
class Probe {
  worstMs = 0;
  lastedMs = 0;
  private readonly start = performance.now();

  constructor(private readonly client: Client) {}

  async time<Reply>(request: () => Promise<Reply>): Promise<Reply> {
    const sentAt = performance.now();
    const reply = await request();
    const now = performance.now();
    this.worstMs = Math.max(this.worstMs, now - sentAt);
    this.lastedMs = now - this.start;
    return reply;
  }

  set(key: string, value: string): Promise<void> {
    return this.time(() => this.client.expect("OK", "SET", key, value));
  }

  async runFor(ms: number): Promise<this> {
    const end = performance.now() + ms;
    while (performance.now() < end) await this.set("probe", valueFor(0));
    return this;
  }

  async runUntil(event: string, isOver: () => Promise<boolean>, everyMs = 20): Promise<this> {
    do {
      if (this.lastedMs > EVENT_DEADLINE_MS) throw new Error(`The ${event} did not end in time.`);
      await this.runFor(everyMs);
    } while (!(await isOver()));
    return this;
  }
}

async function duringResize(server: Server, buckets: number, everyMs: number): Promise<Probe> {
  if ((await settledBuckets(server)) !== buckets) {
    throw new Error(`The table did not have ${buckets} buckets before its resize.`);
  }
  const probe = new Probe(server.client);
  for (let index = buckets - MARGIN; index < buckets + MARGIN; index++) {
    await probe.set(keyFor(index), valueFor(index));
  }
  const isOver = async (): Promise<boolean> => (await settledBuckets(server)) === 2 * buckets;
  return probe.runUntil("resize", isOver, everyMs);
}

/** How many buckets there are, or `null` in a rehash. It walks the table, so it is never timed. */
async function settledBuckets({ name, client }: Server): Promise<number | null> {
  if (name === "kvbook") {
    const { buckets, rehashing } = await client.info("table");
    return rehashing === "0" ? Number(buckets) : null;
  }
  const [keyspace] = (await client.call("DEBUG", "HTSTATS", "0")).split("[Expires HT]");
  return keyspace.includes("rehashing") ? null : Number(/table size: (\d+)/.exec(keyspace)?.[1]);
}

async function duringRewrite(client: Client): Promise<Probe> {
  if (await client.hasRewritten()) throw new Error("A rewrite came before it was asked for.");
  const probe = new Probe(client);
  await probe.time(() => client.call("BGREWRITEAOF"));
  return probe.runUntil("rewrite", () => probe.time(() => client.hasRewritten()));
}

/** Gives every key the same deadline. Nothing reads them, so the server has to find them itself. */
async function duringExpiry(client: Client, keys: number, fillMs: number): Promise<Probe> {
  const deadline = Math.round(Date.now() + 3 * fillMs + 1500);
  const expired = async (): Promise<number> => Number((await client.info("stats")).expired_keys);
  await client.each(keys, (index) => ["PEXPIREAT", keyFor(index), String(deadline)], ":1");
  await sleep(Math.max(0, deadline - Date.now() - 500));
  if ((await expired()) > 0 || Date.now() >= deadline) {
    throw new Error("The keys died before the probe began. Is the machine busy?");
  }
  const probe = new Probe(client);
  await probe.runUntil("expiry", async () => (await probe.time(expired)) === keys);
  probe.lastedMs = Date.now() - deadline;
  await client.expect("1", "DBSIZE");
  return probe;
}
