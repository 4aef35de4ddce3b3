import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { once } from "node:events";
import { CourseError } from "../errors.ts";
import { WAITING } from "../watch/screen.ts";
import type { CourseCopy } from "./course-copy.ts";

const DEADLINE_MS = 90_000;

/** Runs `npm start` in a copy of the course, and reads its pages as they come. */
export class WatcherDriver {
  readonly process: ChildProcessWithoutNullStreams;
  private unread = "";

  constructor(copy: CourseCopy, flags: string[] = []) {
    const env = { ...process.env, NO_COLOR: "1" };
    this.process = spawn(process.execPath, [copy.bin, "start", "--watch", ...flags], { env });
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
        throw new CourseError(`The watcher never printed "${wanted}". It printed:\n${this.unread}`);
      });
    }
    const end = this.unread.indexOf(wanted) + wanted.length;
    const text = this.unread.slice(0, end);
    this.unread = this.unread.slice(end);
    return text;
  }

  /** Waits until the watcher has nothing left to do. */
  settle(): Promise<string> {
    return this.readUntil(WAITING);
  }

  async stop(signal: NodeJS.Signals = "SIGINT"): Promise<void> {
    if (this.process.kill(signal)) await once(this.process, "exit");
  }
}
