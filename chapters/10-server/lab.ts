import { fork, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Dict } from "#work/05-progressive-rehash/dict.ts";
import { type Chart, collectGarbage } from "../../test/harness/lab.ts";
import { startRedis } from "../../test/harness/redis-server.ts";
import { remove } from "../../test/harness/remove.ts";
import { type Load, measure, type Result } from "./lab-load.ts";

const LOADS: Load[] = (["GET", "SET"] as const).flatMap((command) => [
  { command, clients: 1, pipeline: 1 },
  { command, clients: 50, pipeline: 1 },
  { command, clients: 50, pipeline: 16 },
]);
const WARM_UP_MS = 300;
const MEASURE_MS = 500;
const KEYS = 100_000;

export default async function* lab(): AsyncIterable<Chart> {
  const own = await measureOwn();
  // The first load of each command is one client that waits for each reply.
  const alone = (index: number): Result => own[index - (index % 3)];
  yield {
    id: "speed",
    kind: "table",
    title: "Your server, with appendfsync always",
    varies: true,
    columns: ["clients × pipeline", "per second", "× one client", "p50 ms", "p99 ms", "p99.9 ms"],
    rows: own.map((result, index) => [
      labelOf(LOADS[index]),
      Math.round(result.perSecond),
      result.perSecond / alone(index).perSecond,
      ...[0.5, 0.99, 0.999].map(result.percentile),
    ]),
  };
  yield await besideRedis(own);
  const keys = Array.from({ length: KEYS }, (_, index) => `key${index}`);
  const [builtIn, chained] = [new Map(), new Dict()].map((table) => bytesToHold(table, keys));
  yield {
    id: "memory",
    kind: "bars",
    title: "Memory for 100,000 keys, without their text, as a multiple of Map's",
    varies: true,
    unit: "×",
    bars: [
      ["Map", 1],
      ["your Dict", chained / builtIn],
    ],
  };
}

function labelOf({ command, clients, pipeline }: Load): string {
  return `${command} ${clients} × ${pipeline}`;
}

async function measureAll(port: number): Promise<Result[]> {
  // The largest SET goes first, to store every key that a GET will ask for.
  await measure(port, LOADS[5], WARM_UP_MS);
  await measure(port, LOADS[2], WARM_UP_MS);
  const results: Result[] = [];
  for (const load of LOADS) results.push(await measure(port, load, MEASURE_MS));
  return results;
}

async function measureOwn(): Promise<Result[]> {
  const dir = mkdtempSync(join(tmpdir(), "kvbook-lab-"));
  const child = fork(new URL("lab-server.ts", import.meta.url), [dir], {
    stdio: ["ignore", "ignore", "inherit", "ipc"],
  });
  const exit = once(child, "exit");
  try {
    const [port] = await Promise.race([once(child, "message"), exit.then(() => [null])]);
    if (port === null) throw new Error("The server did not start. Try npm run serve");
    return await measureAll(port);
  } finally {
    child.kill("SIGKILL");
    await exit;
    remove(dir);
  }
}

async function besideRedis(own: Result[]): Promise<Chart> {
  const heading = { id: "redis", title: "redis-server, with appendfsync always", varies: true };
  if (spawnSync("redis-server", ["--version"]).status !== 0) {
    return { ...heading, kind: "text", lines: ["It is not installed, so it was not measured."] };
  }
  const redis = await startRedis(["--appendonly", "yes", "--appendfsync", "always"]);
  const results = await measureAll(redis.port).finally(redis.stop);
  return {
    ...heading,
    kind: "table",
    columns: ["clients × pipeline", "per second", "× yours", "p50 ms", "p99 ms", "× your p99"],
    rows: results.map((result, index) => [
      labelOf(LOADS[index]),
      Math.round(result.perSecond),
      result.perSecond / own[index].perSecond,
      result.percentile(0.5),
      result.percentile(0.99),
      result.percentile(0.99) / own[index].percentile(0.99),
    ]),
  };
}

function bytesToHold(table: Map<string, unknown> | Dict, keys: string[]): number {
  const used = (): number => {
    collectGarbage();
    return process.memoryUsage().heapUsed;
  };
  const before = used();
  for (const key of keys) table.set(key, key);
  const after = used();
  if (table.size !== keys.length) throw new Error("A stored key was lost");
  return after - before;
}
