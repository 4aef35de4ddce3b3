import { type ChildProcess, fork, type Serializable } from "node:child_process";
import { fileURLToPath } from "node:url";
import { ROOT } from "./paths.ts";

export interface ChildOptions {
  args?: string[];
  /** The heap cap. A runaway allocation ends the child and not the computer. */
  heapMb?: number;
  /** Makes `#work` stand for `solutions/` and not `chapters/`. */
  solutions?: boolean;
  /** Packages to load before tsx, which would otherwise spend a second looking through them. */
  preload?: string[];
}

/** The child ended, or was ended, before it answered. */
export class ChildDied extends Error {
  constructor(
    readonly reason: "memory" | "deadline" | "exit",
    detail = "",
  ) {
    const endings = {
      memory: "ran out of memory",
      deadline: "did not finish",
      exit: "ended the process",
    };
    super(endings[reason] + detail);
  }
}

const DEFAULT_HEAP_MB = 768;
const KEPT_STDERR = 20_000;

/**
 * A script in a process of its own. All of the learner's code runs in one of
 * these. What it prints is thrown away, and it does not outlive this process.
 */
export class Child<Request, Reply> {
  private readonly process: ChildProcess;
  private readonly inbox: Reply[] = [];
  private stderr = "";
  private death: ChildDied | undefined;
  private wake = (): void => {};

  constructor(
    script: URL,
    { args = [], heapMb = DEFAULT_HEAP_MB, solutions, preload = [] }: ChildOptions = {},
  ) {
    const execArgv = [...preload, "tsx"].map((name) => `--import=${import.meta.resolve(name)}`);
    execArgv.push("--expose-gc", `--max-old-space-size=${heapMb}`);
    if (solutions) execArgv.push("--conditions=kvbook-solutions");
    this.process = fork(fileURLToPath(script), args, {
      cwd: ROOT,
      execArgv,
      stdio: ["ignore", "ignore", "pipe", "ipc"],
    });
    this.process.stderr?.on("data", (chunk) => {
      this.stderr = (this.stderr + chunk).slice(-KEPT_STDERR);
    });
    this.process.on("message", (reply) => {
      this.inbox.push(reply as Reply);
      this.wake();
    });
    // A failed send is followed by "close", which tells the story better.
    this.process.on("error", () => {});
    this.process.on("close", (code, signal) => {
      const isMemory = /out of memory|invalid (table )?size/i.test(this.stderr);
      const lastError = /^\w*Error\b.*/m.exec(this.stderr)?.[0];
      const detail = ` (${lastError ?? signal ?? `exit code ${code}`})`;
      this.end(isMemory ? new ChildDied("memory") : new ChildDied("exit", detail));
    });
    process.once("exit", this.stop);
  }

  get isAlive(): boolean {
    return this.death === undefined;
  }

  send(request: Request): void {
    this.process.send(request as Serializable);
  }

  /** The child's next message. If none comes within `deadlineMs`, the child is ended. */
  async receive(deadlineMs: number): Promise<Reply> {
    const timer = setTimeout(this.stop, deadlineMs);
    try {
      while (this.inbox.length === 0) {
        if (this.death !== undefined) throw this.death;
        await new Promise<void>((resolve) => {
          this.wake = resolve;
        });
      }
      return this.inbox.shift() as Reply;
    } finally {
      clearTimeout(timer);
    }
  }

  readonly stop = (): void => this.end(new ChildDied("deadline"));

  private end(death: ChildDied): void {
    this.death ??= death;
    this.process.kill("SIGKILL");
    process.off("exit", this.stop);
    this.wake();
  }
}
