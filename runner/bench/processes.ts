import { type ChildProcess, spawn } from "node:child_process";
import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { remove } from "../../test/harness/remove.ts";

const DEADLINE_MS = 10 * 60_000;
const KEPT_CHARACTERS = 8000;

const running = new Set<ChildProcess>();
const folders = new Set<string>();

// The runner turns Ctrl-C into an exit. The processes go first, since they write in the folders.
process.on("exit", () => {
  for (const child of running) child.kill("SIGKILL");
  for (const folder of folders) forget(folder);
});

function forget(folder: string): void {
  remove(folder);
  folders.delete(folder);
}

export async function inTemporaryFolder<Result>(
  work: (folder: string) => Promise<Result>,
): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), "kvbook-bench-"));
  folders.add(folder);
  try {
    return await work(folder);
  } finally {
    forget(folder);
  }
}

export interface ChildOptions {
  deadlineMs?: number;
  /** Opens a channel for messages, which only a Node process understands. */
  ipc?: boolean;
}

/** A process that ends at its deadline, or when this one does. */
export class Child {
  readonly process: ChildProcess;
  /** Gives `null` after an exit code of 0, and otherwise what went wrong. */
  readonly ended: Promise<Error | null>;
  stdout = "";
  private stderr = "";

  constructor(
    readonly name: string,
    [file, ...args]: string[],
    { deadlineMs = DEADLINE_MS, ipc = false }: ChildOptions = {},
  ) {
    const child = spawn(file, args, { stdio: ["ignore", "pipe", "pipe", ipc ? "ipc" : "ignore"] });
    this.process = child;
    running.add(child);
    for (const stream of ["stdout", "stderr"] as const) {
      child[stream]?.setEncoding("utf8").on("data", (text: string) => {
        this[stream] = (this[stream] + text).slice(-KEPT_CHARACTERS);
      });
    }
    let cause: string | undefined;
    const timer = setTimeout(() => {
      cause = `was stopped at its deadline of ${deadlineMs / 1000} s`;
      child.kill("SIGKILL");
    }, deadlineMs);
    child.on("error", ({ message }) => {
      cause = `could not be run (${message})`;
    });
    this.ended = new Promise((resolve) => {
      child.once("close", (code, signal) => {
        clearTimeout(timer);
        running.delete(child);
        const why = cause ?? `ended with ${signal ?? `exit code ${code}`}`;
        const said = (this.stderr || this.stdout).trim();
        resolve(code === 0 ? null : new Error(`${name} ${why}.\n${said}`.trim()));
      });
    });
  }

  /** Waits for the process to succeed, and gives what it printed. */
  async output(): Promise<string> {
    const failure = await this.ended;
    if (failure !== null) throw failure;
    return this.stdout;
  }

  /** Waits for `event`, but rejects if the process ends first. */
  whileAlive<Result>(event: Promise<Result>): Promise<Result> {
    const death = this.ended.then((failure) => {
      throw failure ?? new Error(`${this.name} ended too soon.`);
    });
    return Promise.race([event, death]);
  }

  untilPrinted(pattern: RegExp): Promise<RegExpExecArray> {
    return this.whileAlive(
      new Promise((resolve) => {
        this.process.stdout?.on("data", () => {
          const match = pattern.exec(this.stdout);
          if (match !== null) resolve(match);
        });
      }),
    );
  }

  async kill(): Promise<void> {
    this.process.kill("SIGKILL");
    await this.ended;
  }
}

/** Runs a file of this folder in a new process. The job goes in, and the result out, as JSON. */
export async function inWorker<Result>(file: string, job: object): Promise<Result> {
  const flags = [
    "--expose-gc",
    "--max-old-space-size=8192",
    "--import",
    import.meta.resolve("tsx"),
  ];
  const path = fileURLToPath(new URL(file, import.meta.url));
  const child = new Child(file, [process.execPath, ...flags, path, JSON.stringify(job)]);
  // A flag in NODE_OPTIONS, such as --trace-gc, may print lines of its own.
  const lines = (await child.output()).split("\n");
  return JSON.parse(lines.findLast((line) => line.startsWith("{")) ?? "");
}
