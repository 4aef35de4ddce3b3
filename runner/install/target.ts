import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { CourseError, UsageError } from "../system/errors.ts";
import { readText } from "../system/files.ts";
import { ROOT } from "../system/paths.ts";
import { UNFINISHED } from "./contents.ts";
import { type CourseRecord, parseObject, RECORD, readRecord } from "./record.ts";
import type { Release } from "./release.ts";

/** What Finder leaves in an empty folder, and what an `init` that was killed at once does. */
const AS_GOOD_AS_NOTHING = [".DS_Store", RECORD + UNFINISHED];

/** The record that `init` starts from. It refuses a folder that holds anything but its own work. */
export function recordForInit(root: string, { version }: Release): CourseRecord {
  const name = JSON.stringify(root);
  const found = statSync(root, { throwIfNoEntry: false });
  if (found?.isDirectory() === false) throw new UsageError(`${name} is a file, and not a folder`);
  const held = found ? readdirSync(root).filter((it) => !AS_GOOD_AS_NOTHING.includes(it)) : [];
  if (held.length === 0) return { version, files: {}, isNew: true };

  const record = readRecord(root);
  if (typeof record !== "string" && record.isNew && record.version === version) return record;
  throw new UsageError(
    record === "missing"
      ? `${name} is not empty (it holds ${JSON.stringify(held[0])}); name a new or empty folder`
      : `${name} is not empty: it holds a course already; use update in place of init`,
  );
}

/** The record that `update` starts from, if the course has one that can be read. */
export function recordForUpdate(root: string, release: Release): CourseRecord | undefined {
  const name = JSON.stringify(root);
  if (!existsSync(root)) throw new UsageError(`there is no folder ${name}; init makes a course`);
  if (realpathSync.native(root) === realpathSync.native(ROOT)) {
    throw new UsageError(
      "a course cannot update itself; run the new version's kvbook, as docs/install.md shows",
    );
  }
  const found = readRecord(root);
  const record = typeof found === "string" ? undefined : found;
  const manifest = parseObject(readText(join(root, "package.json")));
  const looksRight = manifest.name === "kvbook" && existsSync(join(root, "chapters"));
  if (found === "missing" && !looksRight) {
    throw new UsageError(`${name} is not a course; name the folder that holds chapters/`);
  }
  if (found === "missing" && isClone(root)) {
    throw new CourseError(
      `${root} is a git clone, so git updates it. Nothing was changed. There, run:\n\n` +
        '  git add -A\n  git commit -m "My work"\n  git pull --no-rebase\n  npm install',
    );
  }
  const version = record?.version ?? manifest.version;
  if (typeof version === "string" && isOlder(release.version, version)) {
    throw new CourseError(
      `The course is at version ${version}, and this kvbook is older: ${release.version}.\n` +
        "Nothing was changed. Get the newest version, and update with that.",
    );
  }
  return record;
}

/** A course that `init` made may be kept in git too, but then its record is in the history. */
function isClone(root: string): boolean {
  const isInHistory = (path: string): boolean =>
    spawnSync("git", ["rev-list", "-1", "HEAD", "--", path], { cwd: root }).stdout?.length > 0;
  return existsSync(join(root, ".git")) && isInHistory("runner") && !isInHistory(RECORD);
}

export function isOlder(version: string, other: string): boolean {
  const compare = (left: string, right: string): number =>
    left.localeCompare(right, "en", { numeric: true });
  const [[number, tag], [otherNumber, otherTag]] = [version, other].map((it) => it.split(/-(.*)/));
  if (number !== otherNumber) return compare(number, otherNumber) < 0;
  // 1.0.0-beta comes before 1.0.0.
  return tag !== undefined && (otherTag === undefined || compare(tag, otherTag) < 0);
}
