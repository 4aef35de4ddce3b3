import { createHash } from "node:crypto";
import { rmSync } from "node:fs";
import type { Chapter } from "./course.ts";
import { readText, writeText } from "./files.ts";
import { CACHE, inCourse } from "./paths.ts";
import { foundationOf, testFolder } from "./suite-files.ts";
import { partOf, type Tree } from "./tree.ts";

/** How a chapter's last check went. */
export interface Outcome {
  /** The `fingerprint` of what was checked. With any other, this outcome is stale. */
  fingerprint: string;
  passed: boolean;
  passedTasks: string[];
  /** A seed that found a failure. It is tried first until it passes. */
  failingSeed?: number;
}

const VERSION = 1;

/** Changes whenever the chapter, what it imports, or its suite does. */
export function fingerprint(chapter: Chapter, tree: Tree): string {
  const foundation = foundationOf(chapter, tree);
  const suites = ["harness", ...foundation.map(({ name }) => name)].map(testFolder);
  const files = [partOf(tree, foundation), ...suites].flatMap((folder) => [...folder]);
  return createHash("sha256").update(JSON.stringify(files)).digest("hex");
}

export function recallOutcome({ name }: Chapter): Outcome | undefined {
  const { fingerprint, passed, passedTasks, failingSeed } = recall(name);
  if (typeof fingerprint !== "string" || typeof passed !== "boolean") return undefined;
  if (!Array.isArray(passedTasks)) return undefined;
  const seed = Number.isSafeInteger(failingSeed) ? (failingSeed as number) : undefined;
  return { fingerprint, passed, passedTasks, failingSeed: seed };
}

export function rememberOutcome({ name }: Chapter, outcome: Outcome): void {
  remember(name, outcome);
}

export function hintsSeen(task: string): number {
  const seen = recall("hints")[task];
  return Number.isInteger(seen) ? Math.max(0, seen as number) : 0;
}

export function rememberHintsSeen(task: string, seen: number): void {
  remember("hints", { ...recall("hints"), [task]: seen });
}

/** A cache entry that is missing, damaged or of another version is simply not known. */
function recall(name: string): Record<string, unknown> {
  try {
    const entry = JSON.parse(readText(pathOf(name)) ?? "");
    return entry.version === VERSION ? entry : {};
  } catch {
    return {};
  }
}

function remember(name: string, entry: object): void {
  rmSync(pathOf(name), { recursive: true, force: true });
  writeText(pathOf(name), `${JSON.stringify({ ...entry, version: VERSION })}\n`);
}

function pathOf(name: string): string {
  return inCourse(CACHE, `${name}.json`);
}
