import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { remove } from "../../test/harness/remove.ts";
import { readText, writeText } from "../system/files.ts";
import { notify } from "../system/notices.ts";
import { CACHE, inCourse } from "../system/paths.ts";
import type { Chapter } from "./chapters.ts";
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

type Entry = Record<string, unknown>;

const VERSION = 1;

/** Changes whenever the chapter, what it imports, or its suite does. */
export function fingerprint(chapter: Chapter, tree: Tree): string {
  const foundation = foundationOf(chapter, tree);
  const suites = ["harness", ...foundation.map(({ name }) => name)].map(testFolder);
  const files = [partOf(tree, foundation), ...suites].flatMap((folder) => [...folder]);
  return createHash("sha256").update(JSON.stringify(files)).digest("hex");
}

export function recallOutcome({ name, tasks }: Chapter): Outcome | undefined {
  const entry = recall(name, isOutcome) as Outcome | undefined;
  if (entry === undefined) return undefined;
  const { fingerprint, passed, failingSeed } = entry;
  const passedTasks = tasks.map(({ id }) => id).filter((id) => entry.passedTasks.includes(id));
  return { fingerprint, passed, passedTasks, failingSeed };
}

function isOutcome({ fingerprint, passed, passedTasks, failingSeed = 0 }: Entry): boolean {
  return (
    typeof fingerprint === "string" &&
    typeof passed === "boolean" &&
    Array.isArray(passedTasks) &&
    isCount(failingSeed)
  );
}

export function rememberOutcome({ name }: Chapter, outcome: Outcome): void {
  remember(name, outcome);
}

export function hintsSeen(task: string): number {
  return (recallHints()[task] as number | undefined) ?? 0;
}

export function rememberHintsSeen(task: string, seen: number): void {
  remember("hints", { ...recallHints(), [task]: seen });
}

function recallHints(): Entry {
  return recall("hints", (entry) => Object.values(entry).every(isCount)) ?? {};
}

function isCount(value: unknown): boolean {
  return Number.isSafeInteger(value) && (value as number) >= 0;
}

/** An entry that is missing or of another version is not known. One that is damaged is removed. */
export function recall(name: string, isSound: (entry: Entry) => boolean): Entry | undefined {
  if (!existsSync(pathOf(name))) return undefined;
  const entry = parsed(pathOf(name));
  if (entry?.version === VERSION && isSound(entry)) return entry;
  if (isCount(entry?.version) && entry?.version !== VERSION) return undefined;
  remove(pathOf(name));
  notify(
    `${CACHE}/${name}.json was damaged, so it is made afresh. It is only a cache: none of ` +
      "your work is lost, and there is nothing to do.",
  );
  return undefined;
}

function parsed(path: string): Entry | undefined {
  try {
    return JSON.parse(readText(path) ?? "");
  } catch {
    return undefined;
  }
}

export function remember(name: string, entry: object): void {
  writeText(pathOf(name), `${JSON.stringify({ ...entry, version: VERSION })}\n`);
}

function pathOf(name: string): string {
  return inCourse(CACHE, `${name}.json`);
}
