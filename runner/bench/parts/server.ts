// Our side is `kvbook serve --solutions`. For the rates, each server is filled with every key that
// redis-benchmark can pick, so a GET finds a value and a SET replaces one, and is then warmed with
// a shorter run of every load. With no log, neither takes a snapshot. With one, both have Redis's
// default rule for rewriting it, and the run is too short to set that off. Processor time is user
// and system time, in all of the server's threads.
//
// Growth in use is the change in `used_memory` from an empty server to a full one. For Redis that
// is what it has allocated. For ours it is the heap and the buffers after a full collection, which
// a preload that only this benchmark adds asks for.
import { statfsSync } from "node:fs";
import { tmpdir } from "node:os";
import { HOST } from "../client.ts";
import { KEY_BYTES, VALUE_BYTES } from "../keys-and-values.ts";
import { needing } from "../machine.ts";
import { alternate, type Findings, type Part, type Run } from "../part.ts";
import { Child } from "../processes.ts";
import { comparing, numberText, TARGETS, type Target } from "../row.ts";
import { SERVERS, type Server, type Setup, withServer } from "../servers.ts";

interface Load {
  command: "SET" | "GET";
  pipeline: number;
  /** In a full run. */
  requests: number;
  target: Target;
}

interface Speed {
  perSecond: number;
  cpuMicroseconds?: number;
}

const CLIENTS = 50;
const KEYSPACE = 100_000;
/** A quick run has this many times fewer keys and requests. */
const QUICK_DIVISOR = 10;
/** Each load is run at this share of its length before any is timed. */
const WARM_UP_SHARE = 0.2;
const TMPFS = 0x01021994;

export const server: Part = {
  name: "server",
  title: "Requests with no log, against Redis",
  rounds: 5,
  obstacle: needing("redis-server", "redis-benchmark"),
  measure: (run) =>
    rates(run, {}, [
      { command: "SET", pipeline: 1, requests: 100_000, target: TARGETS.rate },
      { command: "GET", pipeline: 1, requests: 100_000, target: TARGETS.rate },
      { command: "SET", pipeline: 16, requests: 800_000, target: TARGETS.pipelinedRate },
      { command: "GET", pipeline: 16, requests: 800_000, target: TARGETS.pipelinedRate },
    ]),
};

export const durable: Part = {
  name: "durable",
  title: "Writes with appendfsync always, against Redis",
  rounds: 5,
  obstacle: server.obstacle,
  async measure(run) {
    const findings = await rates(run, { appendfsync: "always", rewrites: true }, [
      { command: "SET", pipeline: 1, requests: 50_000, target: TARGETS.durableRate },
    ]);
    const warning = "The temporary folder is in memory, so a sync is free. Set TMPDIR to a disk.";
    return { ...findings, notes: statfsSync(tmpdir()).type === TMPFS ? [warning] : [] };
  },
};

export const memory: Part = {
  name: "memory",
  title: "The server's memory, against Redis",
  rounds: 3,
  obstacle: needing("redis-server"),
  async measure(run) {
    const keys = run.quick ? 70_000 : 1_000_000;
    const samples = await alternate(run, SERVERS, (name) =>
      withServer(name, { collects: true }, async ({ client, collect }) => {
        const read = (): Promise<Record<string, string>> =>
          collect().then(() => client.info("memory"));
        const before = await read();
        await client.fill(keys);
        await client.check(keys);
        const after = await read();
        const growth = (field: string): number => Number(after[field]) - Number(before[field]);
        return {
          used: growth("used_memory") / keys,
          resident: growth("used_memory_rss") / keys,
          allResident: Number(after.used_memory_rss) / keys,
        };
      }),
    );
    const row = comparing(run, samples.kvbook, samples.Redis);
    return {
      setting: `Bytes per key, for ${numberText(keys)} keys of ${KEY_BYTES} bytes with values of ${VALUE_BYTES}.`,
      against: "Redis",
      rows: [
        row("growth in use", "B", (it) => it.used, TARGETS.serverBytes),
        row("growth, resident", "B", (it) => it.resident),
        row("all that is resident", "B", (it) => it.allResident),
      ],
    };
  },
};

async function rates(run: Run, setup: Setup, loads: Load[]): Promise<Findings> {
  const divisor = run.quick ? QUICK_DIVISOR : 1;
  const keys = KEYSPACE / divisor;
  const samples = await alternate(run, SERVERS, (name) =>
    withServer(name, setup, async (running) => {
      // These are the names that redis-benchmark picks from, so every GET finds a value.
      const nameOf = (index: number): string => `key:${String(index).padStart(12, "0")}`;
      const value = "x".repeat(VALUE_BYTES);
      await running.client.each(keys, (index) => ["SET", nameOf(index), value], "+OK");
      for (const load of loads) await drive(running, keys, load, WARM_UP_SHARE / divisor);
      const speeds: Speed[] = [];
      for (const load of loads) speeds.push(await drive(running, keys, load, 1 / divisor));
      await running.client.expect(String(keys), "DBSIZE");
      return speeds;
    }),
  );
  const row = comparing(run, samples.kvbook, samples.Redis);
  const labels = loads.map(({ command, pipeline }) =>
    pipeline === 1 ? command : `${command} -P ${pipeline}`,
  );
  const speeds = loads.map(({ target }, at) =>
    row(labels[at], "/s", (it) => it[at].perSecond, target),
  );
  const costs = labels.map((label, at) =>
    row(`CPU per ${label}`, "µs", (it) => it[at].cpuMicroseconds ?? Number.NaN),
  );
  const lengths = loads.map(
    ({ requests, pipeline }) =>
      `-n ${requests / divisor}${pipeline === 1 ? "" : " when pipelined"}`,
  );
  const flags = `-c ${CLIENTS} -r ${keys} -d ${VALUE_BYTES}`;
  return {
    setting: `redis-benchmark ${flags}, with ${[...new Set(lengths)].join(", or ")}.`,
    against: "Redis",
    rows: [...speeds, ...costs.filter(({ ratio }) => Number.isFinite(ratio))],
  };
}

/** Runs `share` of a load. redis-benchmark fails at an error reply, so none can count as speed. */
async function drive(running: Server, keys: number, load: Load, share: number): Promise<Speed> {
  const requests = Math.round(load.requests * share);
  const flags = {
    h: HOST,
    p: running.port,
    c: CLIENTS,
    r: keys,
    d: VALUE_BYTES,
    t: load.command,
    P: load.pipeline,
    n: requests,
  };
  const args = Object.entries(flags).flatMap(([flag, value]) => [`-${flag}`, String(value)]);
  const before = running.cpuMs();
  const csv = await new Child("redis-benchmark", ["redis-benchmark", ...args, "--csv"]).output();
  const after = running.cpuMs();
  const perSecond = Number(new RegExp(`^"${load.command}","([\\d.]+)"`, "m").exec(csv)?.[1]);
  if (!(perSecond > 0)) throw new Error(`redis-benchmark gave no rate:\n${csv}`);
  if (before === undefined || after === undefined) return { perSecond };
  return { perSecond, cpuMicroseconds: (1000 * (after - before)) / requests };
}
