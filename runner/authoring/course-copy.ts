import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, realpathSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Chapter } from "../course/chapters.ts";
import { handout, type Tree } from "../course/tree.ts";
import { writeText } from "../system/files.ts";
import { inCourse } from "../system/paths.ts";

const SHARED = ["package.json", "tsconfig.json", "vitest.config.ts", "runner", "test/harness"];
const DEADLINE_MS = 600_000;

/**
 * A throw-away course with fresh starters and no lessons, for playing the learner in. Its path has
 * a space and an accent, as a learner's may.
 */
export class CourseCopy {
  readonly root = realpathSync.native(mkdtempSync(join(tmpdir(), "kvbook é ")));
  /** The script that is this copy's command line. */
  readonly bin = join(this.root, "runner", "kvbook.js");

  constructor(which: Chapter[]) {
    const folders = which.flatMap(({ name }) => [`solutions/${name}`, `test/${name}`]);
    for (const path of [...SHARED, ...folders].filter((it) => existsSync(inCourse(it)))) {
      cpSync(inCourse(path), join(this.root, path), { recursive: true });
    }
    symlinkSync(inCourse("node_modules"), join(this.root, "node_modules"), "junction");
    for (const chapter of which) this.save(handout(chapter));
  }

  /** Writes files into `chapters/`, by renaming, as many editors do. */
  save(tree: Tree): void {
    for (const [file, text] of tree) writeText(join(this.root, "chapters", file), text);
  }

  /** Runs a command of this copy to its end. */
  kvbook(...words: string[]): Promise<{ isOk: boolean; stdout: string; stderr: string }> {
    const args = [this.bin, ...words];
    return new Promise((resolve) =>
      execFile(process.execPath, args, { timeout: DEADLINE_MS }, (error, stdout, stderr) =>
        resolve({ isOk: error === null, stdout, stderr }),
      ),
    );
  }

  remove(): void {
    rmSync(this.root, { recursive: true, force: true, maxRetries: 3 });
  }
}
