import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { freePort } from "../../test/harness/redis-server.ts";
import { inCourse } from "../system/paths.ts";
import { Client, HOST } from "./client.ts";
import { Child, inTemporaryFolder } from "./processes.ts";

export const SERVERS = ["kvbook", "Redis"] as const;
export type ServerName = (typeof SERVERS)[number];

/** The same wishes, which each server is told in its own words. */
export interface Setup {
  /** With none, there is no log. Neither side ever takes a snapshot. */
  appendfsync?: "always" | "no";
  /** Whether a log is rewritten when it has doubled and passed 64 MiB, as Redis's is by default. */
  rewrites?: boolean;
  /** Whether Redis rewrites its log as an RDB file, and not as commands. */
  preamble?: boolean;
  /** Whether `collect` will be called. */
  collects?: boolean;
  /** The data folder. With none, the server has a new one that goes when it does. */
  dir?: string;
}

export interface Server {
  name: ServerName;
  port: number;
  client: Client;
  /** When its process was started, by `performance.now()`. */
  startedAt: number;
  /** The processor time of all its threads so far. Only Linux tells it. */
  cpuMs(): number | undefined;
  /** Has it collect its garbage, if it has any. */
  collect(): Promise<void>;
  /** Stops it cleanly, and so leaves a whole log. */
  shutDown(): Promise<void>;
}

const READY = { kvbook: /Listening on [\d.]+:(\d+),/, Redis: /Ready to accept connections/ };
/** The unit of the times in /proc. */
const MS_PER_TICK = 10;
/** How long a server that has closed a connection is given to die and say why. */
const LAST_WORDS_MS = 200;

function commandFor(name: ServerName, port: number, dir: string, setup: Setup): string[] {
  const { appendfsync, rewrites, preamble, collects } = setup;
  const yesNo = (wish: unknown): string => (wish ? "yes" : "no");
  const flags = (settings: object): string[] =>
    Object.entries({
      bind: HOST,
      port,
      dir,
      appendfsync: appendfsync ?? "no",
      ...settings,
    }).flatMap(([key, value]) => [`--${key}`, String(value)]);
  const growth = rewrites ? 100 : 0;
  if (name === "Redis") {
    const settings = {
      save: "",
      appendonly: yesNo(appendfsync),
      "auto-aof-rewrite-percentage": growth,
      "auto-aof-rewrite-min-size": "64mb",
      "aof-use-rdb-preamble": yesNo(preamble),
      // DEBUG HTSTATS is how a resize is seen.
      "enable-debug-command": "local",
    };
    return ["redis-server", ...flags(settings)];
  }
  const settings = {
    "aof-enabled": yesNo(appendfsync),
    "aof-rewrite-growth": growth,
    "aof-rewrite-min-size": "64mb",
  };
  const preload = collects
    ? ["--expose-gc", "--import", import.meta.resolve("./collect-garbage.js")]
    : [];
  const serve = [inCourse("runner", "kvbook.js"), "serve", "--solutions"];
  return [process.execPath, ...preload, ...serve, ...flags(settings)];
}

/**
 * Runs `work` on a new server. It connects only once that process has said that it is listening,
 * so it never talks to another that took the port.
 */
export async function withServer<Result>(
  name: ServerName,
  setup: Setup,
  work: (server: Server) => Promise<Result>,
): Promise<Result> {
  if (setup.dir === undefined) {
    return inTemporaryFolder((dir) => withServer(name, { ...setup, dir }, work));
  }
  const asked = name === "Redis" ? await freePort() : 0;
  const ipc = name === "kvbook" && setup.collects;
  const startedAt = performance.now();
  const child = new Child(name, commandFor(name, asked, setup.dir, setup), { ipc });
  let client: Client | undefined;
  try {
    const port = Number((await child.untilPrinted(READY[name]))[1] ?? asked);
    client = await Client.connect(port);
    return await work({
      name,
      port,
      client,
      startedAt,
      cpuMs: () => cpuMsOf(child),
      async collect() {
        if (!ipc) return;
        child.process.send("collect");
        await child.whileAlive(once(child.process, "message"));
      },
      async shutDown() {
        client?.send("SHUTDOWN", "NOSAVE");
        await child.output();
      },
    });
  } catch (error) {
    const death = await Promise.race([child.ended, sleep(LAST_WORDS_MS)]);
    throw death ?? new Error(`${name}: ${(error as Error).message}`);
  } finally {
    client?.close();
    await child.kill();
  }
}

function cpuMsOf({ process: { pid } }: Child): number | undefined {
  const path = `/proc/${pid}/stat`;
  if (!existsSync(path)) return undefined;
  const stat = readFileSync(path, "utf8");
  const [user, system] = stat.slice(stat.lastIndexOf(")")).split(" ").slice(12, 14);
  return (Number(user) + Number(system)) * MS_PER_TICK;
}
