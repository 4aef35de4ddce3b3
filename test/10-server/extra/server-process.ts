// The finished server as its users meet it: a process of its own, on a loopback port.
import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const HOST = "127.0.0.1";
export const ROOT: string = fileURLToPath(new URL("../../..", import.meta.url));
export const KVBOOK: string[] = [process.execPath, join(ROOT, "runner", "kvbook.js")];
const DEADLINE_MS = 100_000;

export interface Outcome {
  code: number | null;
  stdout: string;
  stderr: string;
}

export interface Started {
  child: ChildProcessWithoutNullStreams;
  ended: Promise<Outcome>;
  /** Waits until the standard output matches, and rejects if the process ends first. */
  printed(pattern: RegExp): Promise<RegExpExecArray>;
}

export interface Served extends Started {
  port: number;
  /** The one that the server printed. */
  pid: number;
  stop(signal?: NodeJS.Signals): Promise<Outcome>;
}

const started: Started[] = [];
const folders: string[] = [];

export function newFolder(): string {
  const folder = realpathSync.native(mkdtempSync(join(tmpdir(), "kvbook-served-")));
  folders.push(folder);
  return folder;
}

/** Ends each process that was started here, and removes each folder. */
export async function cleanUp(): Promise<void> {
  for (const { child, ended } of started.splice(0)) {
    child.kill("SIGKILL");
    await ended;
  }
  for (const folder of folders.splice(0)) rmSync(folder, { recursive: true, force: true });
}

/** Starts a command as npm would for a user who is in `userFolder`. */
export function start([file, ...args]: string[], userFolder: string = ROOT): Started {
  const env = { ...process.env, INIT_CWD: userFolder, npm_lifecycle_event: "" };
  const child = spawn(file, args, { cwd: ROOT, env, timeout: DEADLINE_MS, killSignal: "SIGKILL" });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  child.stdin.on("error", () => {});
  child.on("error", (error) => {
    output.stderr += error.message;
  });
  const ended = new Promise<Outcome>((resolve) =>
    child.on("close", (code) => resolve({ code, ...output })),
  );
  const printed = (pattern: RegExp): Promise<RegExpExecArray> =>
    new Promise((resolve, reject) => {
      const look = (): void => {
        const match = pattern.exec(output.stdout);
        if (match === null) child.stdout.once("data", look);
        else resolve(match);
      };
      look();
      ended.then(() => reject(new Error(`It never printed ${pattern}: ${JSON.stringify(output)}`)));
    });
  started.push({ child, ended, printed });
  return { child, ended, printed };
}

export function run(
  command: string[],
  input: string | Buffer = "",
  userFolder?: string,
): Promise<Outcome> {
  const { child, ended } = start(command, userFolder);
  child.stdin.end(input);
  return ended;
}

export function serveCommand(dir: string, ...flags: string[]): string[] {
  return [...KVBOOK, "serve", "--solutions", "--port", "0", "--dir", dir, ...flags];
}

/** Runs a command that starts a server, and waits until it listens. */
export async function serve(command: string[], userFolder?: string): Promise<Served> {
  const server = start(command, userFolder);
  const [, port, pid] = await server.printed(/Listening on 127\.0\.0\.1:(\d+), pid (\d+)\./);
  const stop = (signal: NodeJS.Signals = "SIGTERM"): Promise<Outcome> => {
    server.child.kill(signal);
    return server.ended;
  };
  return { ...server, port: Number(port), pid: Number(pid), stop };
}

/** `command` on a terminal of its own. This is the `script` of util-linux. */
export function onTerminal(command: string[]): string[] {
  const line = command.map((word) => `'${word.replaceAll("'", "'\\''")}'`).join(" ");
  return ["script", "-qec", `stty cols 80 rows 24; TERM=xterm exec ${line}`, "/dev/null"];
}
