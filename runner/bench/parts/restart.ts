// Each server writes its own log from the same SETs, and is stopped cleanly. The time runs from
// starting the process to the right reply to a GET of the last key. The target is against a Redis
// log of plain commands, which is the same job as ours.
import { mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { keyFor, valueFor } from "../keys-and-values.ts";
import { needing } from "../machine.ts";
import { alternate, type Part, type Run } from "../part.ts";
import { inTemporaryFolder } from "../processes.ts";
import { comparing, numberText, type Row, TARGETS, type Target } from "../row.ts";
import { type ServerName, type Setup, withServer } from "../servers.ts";

/** A server, and the log that it starts from. */
interface Start {
  name: ServerName;
  keys: number;
  preamble?: boolean;
}

const KEYS = 1_000_000;

export const restart: Part = {
  name: "restart",
  title: "A restart from the log, against Redis",
  rounds: 5,
  obstacle: needing("redis-server"),
  async measure(run) {
    const keys = run.quick ? 50_000 : KEYS;
    const times = await timeStarts(run, {
      kvbook: { name: "kvbook", keys },
      Redis: { name: "Redis", keys },
      "Redis with a preamble": { name: "Redis", keys, preamble: true },
      "empty kvbook": { name: "kvbook", keys: 0 },
      "empty Redis": { name: "Redis", keys: 0 },
    });
    const row = (label: string, ours: number[], peer: number[], target?: Target): Row =>
      comparing(run, ours, peer)(label, "ms", (ms) => ms, target);
    return {
      setting: `From the start of the process to its first right reply, with ${numberText(keys)} keys.`,
      against: "Redis",
      rows: [
        row("AOF of commands", times.kvbook, times.Redis, TARGETS.restart),
        row("RDB preamble", times.kvbook, times["Redis with a preamble"]),
        row("no keys", times["empty kvbook"], times["empty Redis"]),
      ],
    };
  },
};

export const replay: Part = {
  name: "replay",
  title: "A restart at ten times the size",
  rounds: 1,
  async measure(run) {
    const keys = run.quick ? 20_000 : KEYS;
    const times = await timeStarts(run, {
      "10×": { name: "kvbook", keys: 10 * keys },
      "1×": { name: "kvbook", keys },
      empty: { name: "kvbook", keys: 0 },
    });
    const perKey = (size: "10×" | "1×", count: number): { whole: number; replay: number }[] =>
      times[size].map((ms, round) => ({
        whole: (1e6 * ms) / count,
        replay: (1e6 * (ms - times.empty[round])) / count,
      }));
    const row = comparing(run, perKey("10×", 10 * keys), perKey("1×", keys));
    return {
      setting: `Time per key for a log of ${numberText(10 * keys)} keys, against one of ${numberText(keys)}.`,
      against: "at 1×",
      rows: [
        row("the whole restart", "ns", (it) => it.whole),
        row("less an empty start", "ns", (it) => it.replay),
      ],
    };
  },
};

/** Has each server write its log, once, and then times its starts from that log, in ms. */
function timeStarts<Side extends string>(
  run: Run,
  starts: Record<Side, Start>,
): Promise<Record<Side, number[]>> {
  return inTemporaryFolder(async (folder) => {
    const sides = Object.keys(starts) as Side[];
    const dirOf = (side: Side): string => join(folder, String(sides.indexOf(side)));
    for (const side of sides) {
      run.progress(`writing the log for ${side}`);
      await writeLog(starts[side], dirOf(side));
    }
    return alternate(run, sides, (side) => timeStart(starts[side], dirOf(side)));
  });
}

function setupOf({ preamble }: Start, dir: string): Setup {
  return { appendfsync: "no", preamble, dir };
}

async function writeLog(start: Start, dir: string): Promise<void> {
  mkdirSync(dir);
  await withServer(start.name, setupOf(start, dir), async ({ client, shutDown }) => {
    await client.fill(start.keys);
    if (start.preamble) {
      await client.call("BGREWRITEAOF");
      while (!(await client.hasRewritten())) await sleep(20);
    }
    await shutDown();
  });
}

function timeStart(start: Start, dir: string): Promise<number> {
  const { name, keys, preamble = false } = start;
  const files = readdirSync(dir, { recursive: true, encoding: "utf8" });
  if (files.some((file) => /\.(snapshot|rdb)$/.test(file)) !== preamble) {
    throw new Error(`${name} did not leave the kind of log that was asked for: ${files}`);
  }
  return withServer(name, setupOf(start, dir), async ({ client, startedAt, shutDown }) => {
    const last = Math.max(0, keys - 1);
    await client.expect(keys === 0 ? "(nil)" : valueFor(last), "GET", keyFor(last));
    const ms = performance.now() - startedAt;
    await client.check(keys);
    await shutDown();
    return ms;
  });
}
