import { join } from "node:path";
import { outline } from "../course/outline.ts";
import { skipLine } from "../course/skip-mark.ts";
import { HUNT, starterFor, targetOf } from "../course/tree.ts";
import { listFiles, readText } from "../system/files.ts";
import { digest, look, plain } from "./contents.ts";
import type { CourseRecord } from "./record.ts";
import { type Release, solutionOf } from "./release.ts";

/** A file that differs from the new version's, and stays as it is. */
export interface Kept {
  path: string;
  /**
   * - `starter`: the learner's work, under which the starter changed
   * - `edited`: any other file of ours that they edited
   * - `theirs`: something of their own, where the new version has a file
   * - `unknown`: with no record, nothing says whether it was edited or is only old
   * - `dropped`: the new version has no such file, but they edited it or their code imports it
   */
  why: "starter" | "edited" | "theirs" | "unknown" | "dropped";
  own?: Buffer;
  /** What they began from, if that is known. */
  before?: Buffer;
  /** The new version's file, if it is news to them. */
  after?: Buffer;
}

export interface Write {
  path: string;
  bytes: Buffer;
  how: "added" | "updated" | "restored";
}

/** All that an update will do. Making one changes nothing. */
export interface Plan {
  writes: Write[];
  removals: string[];
  kept: Kept[];
}

/** A course on disk. */
export interface Course {
  root: string;
  record: CourseRecord | undefined;
  /** Where this update keeps copies of what it could not write: a path in the course. */
  notes: string;
}

export function planUpdate(course: Course, release: Release): Plan {
  const plan: Plan = { writes: [], removals: [], kept: [] };
  for (const path of release.files.keys()) {
    const step = stepFor(path, course, release);
    if (step === undefined) continue;
    if ("how" in step) plan.writes.push(step);
    else plan.kept.push(step);
  }

  const { files = {}, underWay = [] } = course.record ?? {};
  const given = new Set([...Object.keys(files), ...underWay.map((it) => it.replace(/ \w+$/, ""))]);
  for (const path of [...given].filter((it) => !release.files.has(it))) {
    const own = look(join(course.root, path));
    if (typeof own === "string") continue;
    if (isUntouched(path, own, course)) plan.removals.push(path);
    else plan.kept.push({ path, why: "dropped" });
  }
  return keepImported(plan, course);
}

function stepFor(path: string, course: Course, release: Release): Write | Kept | undefined {
  const own = look(join(course.root, path));
  const follows = sourceOf(path, own, course);
  const shipped = release.files.get(follows) as Buffer;
  const bytes = follows === path ? shipped : marked(path, shipped);
  const base = course.record?.files[follows];

  if (own === "blocked") return { path, why: "theirs", after: bytes };
  if (own === "nothing") {
    if (base === undefined) return { path, bytes, how: "added" };
    // The course works without its dot-files, so one that was deleted was not wanted.
    return path.startsWith(".") ? undefined : { path, bytes, how: "restored" };
  }
  if (digest(own) === digest(bytes)) return undefined;
  if (isUntouched(path, own, course)) return { path, bytes, how: "updated" };

  const isNews = base !== digest(shipped);
  if (base === undefined && course.record !== undefined) {
    return { path, why: "theirs", own, after: bytes };
  }
  if (solutionOf(path) === undefined) {
    const why = course.record === undefined ? "unknown" : "edited";
    return { path, why, own, after: isNews ? bytes : undefined };
  }
  if (!isNews) return undefined;
  const before = beganFrom(path, follows, course);
  if (before?.equals(bytes)) return undefined;
  if (before?.equals(plain(own))) return { path, why: "unknown", own, after: bytes };
  return { path, why: "starter", own, before, after: bytes };
}

/** Whether some version wrote exactly this, or `skip` did from that version's reference. */
function isUntouched(path: string, own: Buffer, course: Course): boolean {
  const { files = {}, underWay = [] } = course.record ?? {};
  const follows = sourceOf(path, own, course);
  const found = digest(follows === path ? own : String(plain(own)).slice(skipMark(path).length));
  return files[follows] === found || underWay.includes(`${follows} ${found}`);
}

/** The file of a release that `path` follows: in a skipped chapter, that is the reference. */
function sourceOf(path: string, own: Buffer | string, { root }: Course): string {
  const solution = solutionOf(path);
  if (solution === undefined || path.endsWith(HUNT)) return path;
  // A file that is not there goes the way of the rest of its chapter.
  const texts =
    typeof own === "string"
      ? sourcesIn(root, path.split("/", 2).join("/")).map((it) => readText(join(root, it)))
      : [String(plain(own))];
  return texts.some((text) => text?.startsWith(skipMark(path))) ? solution : path;
}

/** The line that `skip` puts at the top of this file. */
function skipMark(path: string): string {
  return skipLine(Number.parseInt(path.split("/")[1], 10));
}

function marked(path: string, reference: Buffer): Buffer {
  return Buffer.from(skipMark(path) + plain(reference));
}

/**
 * The starter that the learner began from, or in a skipped chapter the reference. The course's own
 * solution gives it, until an update replaces that, and by then the update has made a note of it.
 */
function beganFrom(path: string, follows: string, course: Course): Buffer | undefined {
  const { root, record, notes } = course;
  const solution = readText(join(root, solutionOf(path) as string));
  if (solution !== undefined) {
    const old = Buffer.from(follows === path ? starterFor(path, solution) : solution);
    if (record === undefined || record.files[follows] === digest(old)) {
      return follows === path ? old : marked(path, old);
    }
  }
  const noted = look(join(root, notes, `${path}.old`));
  return typeof noted === "string" ? undefined : plain(noted);
}

/** Takes back the removal of each file that the learner's code will still import. */
function keepImported(plan: Plan, { root }: Course): Plan {
  const removals = new Set(plan.removals);
  const replaced = new Set(plan.writes.map(({ path }) => path));
  const staying = sourcesIn(root, "chapters").filter(
    (it) => !removals.has(it) && !replaced.has(it),
  );
  const kept = [...plan.kept];
  for (const path of staying) {
    for (const { from } of outline(readText(join(root, path)) ?? "").imports) {
      const target = targetOf(path, from);
      if (!removals.delete(target)) continue;
      kept.push({ path: target, why: "dropped" });
      staying.push(target);
    }
  }
  return { ...plan, removals: [...removals], kept };
}

function sourcesIn(root: string, folder: string): string[] {
  const paths = listFiles(join(root, folder)).map((file) => `${folder}/${file}`);
  return paths.filter((path) => path.endsWith(".ts"));
}
