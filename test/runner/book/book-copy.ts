import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync } from "node:fs";
import { inCourse } from "../../../runner/system/paths.ts";
import { Sandbox } from "../sandbox.ts";

/** A throw-away course with the real lessons and fresh starters, whose book can be served. */
export class BookCopy extends Sandbox {
  private server?: ChildProcess;
  /** All that the server has printed. */
  output = "";

  constructor() {
    super("whole");
    for (const path of ["chapters", "docs", "README.md", "LICENSE"]) {
      if (!existsSync(inCourse(path))) continue;
      // `force: false` keeps the starters, whatever the real `chapters/` holds.
      cpSync(inCourse(path), this.path(path), { recursive: true, force: false });
    }
  }

  /** Starts the book, and gives its address. */
  serve(): Promise<string> {
    const env = { ...process.env, NO_COLOR: "1", NODE_ENV: undefined, npm_lifecycle_event: "" };
    const args = [this.bin, "book", "--port", "0"];
    const server = spawn(process.execPath, args, { cwd: this.root, env });
    this.server = server;
    return new Promise((resolve, reject) => {
      for (const stream of [server.stdout, server.stderr]) {
        stream.setEncoding("utf8").on("data", (text) => {
          this.output += text;
          const address = /http:\/\/127\.0\.0\.1:\d+\//.exec(this.output)?.[0];
          if (address !== undefined) resolve(address);
        });
      }
      server.once("exit", () => reject(new Error(`The book stopped:\n${this.output}`)));
    });
  }

  async close(): Promise<void> {
    if (this.server?.kill()) await once(this.server, "exit");
    this.remove();
  }
}
