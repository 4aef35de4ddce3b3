import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { once } from "node:events";
import { CourseError } from "../system/errors.ts";
import { WAITING } from "../system/screen.ts";
import type { CourseCopy } from "./course-copy.ts";

const DEADLINE_MS = 90_000;

/** Runs a command that stays open, in a copy of the course, and reads its output as it comes. */
export class RunningCommand {
  readonly process: ChildProcessWithoutNullStreams;
  private unread = "";

  constructor(copy: CourseCopy, words = ["start", "--watch"]) {
    const env = { ...process.env, NO_COLOR: "1" };
    this.process = spawn(process.execPath, [copy.bin, ...words], { env });
    for (const stream of [this.process.stdout, this.process.stderr]) {
      stream.setEncoding("utf8").on("data", (text) => {
        this.unread += text;
      });
    }
  }

  /** Waits for `wanted`, and returns all that was printed up to its end. */
  async readUntil(wanted: string): Promise<string> {
    const signal = AbortSignal.timeout(DEADLINE_MS);
    while (!this.unread.includes(wanted)) {
      await once(this.process.stdout, "data", { signal }).catch(() => {
        throw new CourseError(`The command never printed "${wanted}". It printed:\n${this.unread}`);
      });
    }
    const end = this.unread.indexOf(wanted) + wanted.length;
    const text = this.unread.slice(0, end);
    this.unread = this.unread.slice(end);
    return text;
  }

  /** Waits until a watcher has nothing left to do. */
  settle(): Promise<string> {
    return this.readUntil(WAITING);
  }

  async stop(signal: NodeJS.Signals = "SIGINT"): Promise<void> {
    if (this.process.kill(signal)) await once(this.process, "exit");
  }
}
