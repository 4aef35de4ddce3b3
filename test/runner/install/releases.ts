import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { starterFor } from "../../../runner/course/tree.ts";
import { applyRelease, type Update } from "../../../runner/install/apply.ts";
import { readRecord } from "../../../runner/install/record.ts";
import type { Release } from "../../../runner/install/release.ts";
import { writeText } from "../../../runner/system/files.ts";
import { relativeTo } from "../../../runner/system/paths.ts";

export type Files = Record<string, string | undefined>;

export const SUM = "chapters/01-sum/sum.ts";
export const SUM_SOLUTION = "solutions/01-sum/sum.ts";
export const LESSON = "chapters/01-sum/README.md";
export const SUITE = "test/01-sum/sum.test.ts";
export const SOLVED = `export const LIMIT = 10;

// Three lines
// lie between
// the two.

/** Task 1.1. Adds. */
export function sum(a: number, b: number): number {
  return a + b;
}
`;
export const MY_SUM = SOLVED.replace("a + b", "b + a");
export const NEW_SOLVED = SOLVED.replace("LIMIT = 10", "LIMIT = 20");

const FIRST: Files = {
  "package.json": '{ "name": "kvbook" }\n',
  ".vscode/settings.json": "{}\n",
  [LESSON]: "# 1. Sum\n\nAdd.\n",
  [SUITE]: "// tests\n",
  [SUM_SOLUTION]: SOLVED,
};

/** A tiny course, with these files changed, added or dropped. Its starters follow its solutions. */
export function release(version: string, changes: Files = {}): Release {
  const files = new Map<string, Buffer>();
  for (const [path, text] of Object.entries({ ...FIRST, ...changes })) {
    if (text === undefined) continue;
    files.set(path, Buffer.from(text));
    if (!path.startsWith("solutions/")) continue;
    files.set(path.replace("solutions", "chapters"), Buffer.from(starterFor(path, text)));
  }
  return { version, files };
}

/** The text of every file in and below `root`, hidden ones too. */
export function filesIn(root: string): Record<string, string> {
  const paths = readdirSync(root, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
  return Object.fromEntries(paths.map((it) => [relativeTo(root, it), readFileSync(it, "utf8")]));
}

/** A folder that lasts as long as the test. */
export function temporaryFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "kvbook ü "));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  return folder;
}

export function saveFiles(root: string, files: Files): void {
  for (const [path, text] of Object.entries(files)) {
    if (text === undefined) rmSync(join(root, path), { recursive: true });
    else writeText(join(root, path), text);
  }
}

/** A course made from `first`, in which the learner has then made `edits`. */
export class TinyCourse {
  readonly root = temporaryFolder();

  constructor(edits: Files = {}, first = release("1.0.0")) {
    applyRelease(this.root, { version: first.version, files: {} }, first);
    saveFiles(this.root, edits);
  }

  get files(): Record<string, string> {
    return filesIn(this.root);
  }

  update(next: Release): Update {
    const record = readRecord(this.root);
    return applyRelease(this.root, typeof record === "string" ? undefined : record, next);
  }
}
