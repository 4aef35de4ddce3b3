import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdtempSync, realpathSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { remove } from "../../test/harness/remove.ts";
import type { Chapter } from "../course/chapters.ts";
import { handout, type Tree } from "../course/tree.ts";
import { writeText } from "../system/files.ts";
import { inCourse } from "../system/paths.ts";

const SHARED = ["package.json", "tsconfig.json", "vitest.config.ts", "runner", "test/harness"];
const DEADLINE_MS = 600_000;

export interface Outcome {
  code: number | null;
  stdout: string;
  stderr: string;
}

/**
 * A throw-away course with fresh starters and no lessons, for playing the learner in. Its path has
 * a space and an accent, as a learner's may.
 */
export class CourseCopy {
  readonly root = realpathSync.native(mkdtempSync(join(tmpdir(), "kvbook é ")));
  /** The script that is this copy's command line. */
  readonly bin = join(this.root, "runner", "kvbook.js");
  /** The Node that `run` uses. */
  node: string = process.execPath;

  constructor(which: Chapter[]) {
    const folders = which.flatMap(({ name }) => [`solutions/${name}`, `test/${name}`]);
    for (const path of [...SHARED, ...folders].filter((it) => existsSync(inCourse(it)))) {
      // With no filter, Node on Windows copies nothing to a path that is not ASCII (nodejs/node#61878).
      cpSync(inCourse(path), join(this.root, path), { recursive: true, filter: () => true });
    }
    symlinkSync(inCourse("node_modules"), join(this.root, "node_modules"), "junction");
    for (const chapter of which) this.save(handout(chapter));
  }

  /** Writes files into `chapters/`, by renaming, as many editors do. */
  save(tree: Tree): void {
    for (const [file, text] of tree) writeText(join(this.root, "chapters", file), text);
  }

  /** Runs `kvbook` with these words, or `node` with these arguments. */
  async run(command: string | string[], input = "", env: NodeJS.ProcessEnv = {}): Promise<Outcome> {
    const args = typeof command === "string" ? [this.bin, ...command.split(" ")] : command;
    const plain = {
      CI: "",
      KVBOOK_ALL_PROJECTS: undefined,
      FORCE_COLOR: undefined,
      NO_COLOR: undefined,
      INIT_CWD: this.root,
      npm_lifecycle_event: "",
    };
    const child = spawn(this.node, args, {
      cwd: this.root,
      timeout: DEADLINE_MS,
      env: { ...process.env, ...plain, ...env },
    });
    const outcome: Outcome = { code: null, stdout: "", stderr: "" };
    for (const name of ["stdout", "stderr"] as const) {
      child[name].setEncoding("utf8").on("data", (text) => {
        outcome[name] += text;
      });
    }
    child.stdin.end(input);
    [outcome.code] = await once(child, "close");
    return outcome;
  }

  remove(): void {
    remove(this.root);
  }
}
