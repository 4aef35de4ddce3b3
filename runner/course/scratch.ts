import { mkdirSync, mkdtempSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { remove } from "../../test/harness/remove.ts";
import { errorCode } from "../system/files.ts";
import { CACHE, inCourse } from "../system/paths.ts";
import type { Tree } from "./tree.ts";

/** A folder in the cache that lasts as long as this process, and that a tree can be laid out in. */
export class Scratch {
  readonly folder: string;
  /** The directory that `#work` stands for. */
  readonly work: string;
  private written: Tree = new Map();

  constructor() {
    mkdirSync(inCourse(CACHE), { recursive: true });
    removeAbandoned();
    this.folder = mkdtempSync(inCourse(CACHE, `run-${process.pid}-`));
    this.work = join(this.folder, "work");
    process.once("exit", this.remove);
  }

  lay(tree: Tree): void {
    // The cache may have been deleted since the last run, and that has to be harmless.
    if (mkdirSync(this.work, { recursive: true }) !== undefined) this.written = new Map();
    for (const file of this.written.keys()) {
      if (!tree.has(file)) remove(join(this.work, file));
    }
    for (const [file, text] of tree) {
      if (this.written.get(file) === text) continue;
      mkdirSync(dirname(join(this.work, file)), { recursive: true });
      writeFileSync(join(this.work, file), text);
    }
    this.written = tree;
  }

  readonly remove = (): void => {
    process.off("exit", this.remove);
    tryToRemove(this.folder);
  };
}

/** Clears up after runners that were killed. */
function removeAbandoned(): void {
  for (const name of readdirSync(inCourse(CACHE))) {
    const pid = /^run-(\d+)-/.exec(name)?.[1];
    if (pid === undefined) continue;
    try {
      process.kill(Number(pid), 0);
    } catch (error) {
      if (errorCode(error) === "ESRCH") tryToRemove(inCourse(CACHE, name));
    }
  }
}

function tryToRemove(folder: string): void {
  try {
    remove(folder);
  } catch {
    // Windows keeps a folder while a dying process is in it. The next runner will try again.
  }
}
