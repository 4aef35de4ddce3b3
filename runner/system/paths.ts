import { isAbsolute, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { CourseError } from "./errors.ts";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

/** A path in the course, from its parts. */
export function inCourse(...parts: string[]): string {
  return join(ROOT, ...parts);
}

/** `path` as seen from `base`, with forward slashes on every system. */
export function relativeTo(base: string, path: string): string {
  return relative(base, path).replaceAll(sep, "/");
}

/** Whether `path` is the top of the course, or lies below it. */
export function isInCourse(path: string): boolean {
  const way = relativeTo(ROOT, path);
  return way.split("/")[0] !== ".." && !isAbsolute(way);
}

/** Holds only what can be worked out again. */
export const CACHE = ".kvbook";
/** Holds the learner's files that a command replaced. It is apart, so the cache can be deleted. */
export const BACKUPS = ".backups";

/** Vite, which runs the tests and the book, reads a path as a URL, and these mean something there. */
export function requirePlainPath(path: string = ROOT): void {
  const folder = path.split(sep).find((name) => /[#%?]/.test(name));
  if (folder === undefined) return;
  throw new CourseError(
    `The tests cannot run under "${folder}", because of its "${/[#%?]/.exec(folder)}". Rename that ` +
      "folder, or keep the course somewhere else.",
  );
}
