import { accessSync, constants, lstatSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { errorCode } from "./files.ts";
import { CACHE, isInCourse, ROOT, relativeTo } from "./paths.ts";
import { shellWord } from "./terminal.ts";

const ONLY_A_CACHE = `${CACHE} is only a cache, and none of your work is in it.`;

/** An error's message. For one from the file system, it names the cause and the way out. */
export function messageOf(error: unknown): string {
  const { message, path, dest } = error as NodeJS.ErrnoException & { dest?: string };
  const target = dest ?? path;
  return (target && explain(errorCode(error), resolve(target))) || message;
}

function explain(code: string, path: string): string | undefined {
  const existing = withAncestors(path).filter((it) => succeeds(() => lstatSync(it)));
  const clear = (obstacle: string, what: string): string =>
    `${nameOf(obstacle)} is ${what}. Delete it or rename it.` +
    (nameOf(obstacle).startsWith(CACHE) ? ` ${ONLY_A_CACHE}` : "");

  switch (code) {
    case "ENOTDIR":
    case "EEXIST":
    case "ENOENT": {
      const [nearest] = existing;
      if (nearest === undefined) return undefined;
      if (!succeeds(() => statSync(nearest))) return clear(nearest, "a link that leads nowhere");
      if (statSync(nearest).isDirectory()) return undefined;
      return clear(nearest, "a file, where a folder should be");
    }
    case "EISDIR":
      return clear(path, "a folder, where a file should be");
    case "EROFS":
      return `${nameOf(path)} is on a read-only disk. Copy the course to a folder of your own.`;
    case "ENOSPC":
    case "EDQUOT":
      return `The disk is full, so ${nameOf(path)} cannot be written. Make some room on it.`;
    case "EACCES":
    case "EPERM":
    case "EBUSY":
      return whyRefused(path, existing.slice(0, 2));
    default:
      return undefined;
  }
}

/** `suspects` are the nearest thing to `path` that exists, and the folder that it is in. */
function whyRefused(path: string, suspects: string[]): string {
  const first = suspects.find(isRefused);
  if (first === undefined || process.platform === "win32") {
    return (
      `${nameOf(path)} is read-only, or another program has it open. Close that program, or ` +
      "copy the course to a folder of your own."
    );
  }
  const culprit = outermostRefused(first);
  const name = nameOf(culprit);
  if (lstatSync(culprit).uid !== process.getuid?.()) {
    return (
      `${name} belongs to another user, as can happen after sudo. Take it back with chown -R, ` +
      "or copy the course to a folder of your own."
    );
  }
  const state = succeeds(() => accessSync(culprit, constants.R_OK))
    ? "is read-only"
    : "cannot be read";
  return `${name} ${state}. To change that: chmod -R u+rwX ${shellWord(name)}`;
}

function isRefused(path: string): boolean {
  return !succeeds(() => accessSync(path, constants.R_OK | constants.W_OK));
}

/** Goes up as far as the top of the course, so that one command mends all that is read-only. */
function outermostRefused(path: string): string {
  const folder = dirname(path);
  return isInCourse(folder) && isRefused(folder) ? outermostRefused(folder) : path;
}

function withAncestors(path: string): string[] {
  return dirname(path) === path ? [path] : [path, ...withAncestors(dirname(path))];
}

/** A path in the course is given from its top, and any other in full. */
function nameOf(path: string): string {
  return (isInCourse(path) && relativeTo(ROOT, path)) || path;
}

function succeeds(work: () => unknown): boolean {
  try {
    work();
    return true;
  } catch {
    return false;
  }
}
