import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { remove } from "./remove.ts";

export interface RedisServer {
  readonly host: string;
  readonly port: number;
  /** Ends the process, and removes its folder. A second call does nothing. */
  stop(): Promise<void>;
}

const HOST = "127.0.0.1";
const START_MS = 15_000;
const TRIES = 3;

/** A loopback port that was free a moment ago. */
export async function freePort(): Promise<number> {
  const probe = createServer().listen(0, HOST);
  await once(probe, "listening");
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  return port;
}

/**
 * Starts a real `redis-server` on a free loopback port, in a temporary folder, saving nothing.
 * `flags` go last, and so win. It waits for that process's own word that it is listening, so a
 * test never talks to some other server that took the port.
 */
export async function startRedis(flags: string[] = []): Promise<RedisServer> {
  for (let tries = 1; ; tries++) {
    try {
      return await startOn(await freePort(), flags);
    } catch (error) {
      if (tries === TRIES || !/already in use/i.test(String(error))) throw error;
    }
  }
}

async function startOn(port: number, flags: string[]): Promise<RedisServer> {
  const dir = mkdtempSync(join(tmpdir(), "kvbook-redis-"));
  const settings = { bind: HOST, port: String(port), dir, save: "", appendonly: "no" };
  const args = Object.entries(settings).flatMap(([name, value]) => [`--${name}`, value]);
  const child = spawn("redis-server", [...args, ...flags], { stdio: ["ignore", "pipe", "pipe"] });
  const closed = new Promise((resolve) => child.once("close", resolve));
  const kill = (): void => void child.kill("SIGKILL");
  process.once("exit", kill);
  const stop = async (): Promise<void> => {
    process.off("exit", kill);
    if (child.pid !== undefined) kill();
    await closed;
    remove(dir);
  };

  let log = "";
  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise<void>((resolve, reject) => {
      const giveUp = (why: string): void => reject(new Error(`redis-server ${why}\n${log}`));
      const note = (chunk: Buffer): void => {
        log = (log + chunk).slice(-4000);
        if (log.includes("Ready to accept connections")) resolve();
      };
      child.stdout.on("data", note);
      child.stderr.on("data", note);
      child.once("error", (error) => giveUp(`could not be run. Is it installed? (${error})`));
      closed.then(() => giveUp("stopped before it was ready."));
      timer = setTimeout(() => giveUp(`was not ready after ${START_MS} ms.`), START_MS);
    });
  } catch (error) {
    await stop();
    throw error;
  } finally {
    clearTimeout(timer);
  }
  return { host: HOST, port, stop };
}
