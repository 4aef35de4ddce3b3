import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { chapters } from "../course/chapters.ts";
import { HUNT, handout, isLab, isSource, withinChapter } from "../course/tree.ts";
import { CourseError } from "../system/errors.ts";
import { BACKUPS, CACHE, inCourse } from "../system/paths.ts";
import { UNFINISHED } from "./contents.ts";

/** A version of the course, as a new learner gets it. */
export interface Release {
  version: string;
  /** By their paths in the course, with forward slashes. */
  files: ReadonlyMap<string, Buffer>;
}

export const LOCK = "package-lock.json";
export const MANIFESTS = ["package.json", LOCK];
/** npm packs no lock file, so a copy travels under this name. */
export const PACKED_LOCK = "runner/install/packed.lock";

/** Where npm leaves the files that it will not install under their own names. */
const PACKED_AS: Record<string, string> = { [LOCK]: PACKED_LOCK, ".gitignore": ".npmignore" };
const PRIVATE = [CACHE, BACKUPS, ".data", ".git", "node_modules", ".DS_Store"];
const LITTER = /(~|\.(swp|tmp|orig|bak))$/;

/** The version that is running. Its starters are made afresh, as `chapters/` may be solved. */
export function readRelease(): Release {
  const manifest: { version: string; files: string[] } = JSON.parse(String(read("package.json")));
  const paths = manifest.files
    .filter((entry) => !entry.startsWith("!"))
    .flatMap(filesAt)
    .filter((path) => !path.startsWith("chapters/") || isTeaching(path));
  const files = new Map<string, Buffer>();
  for (const path of ["package.json", ...Object.keys(PACKED_AS), ...paths]) {
    files.set(path, read(path));
  }
  for (const [file, text] of chapters().flatMap((chapter) => [...handout(chapter)])) {
    files.set(`chapters/${file}`, Buffer.from(text));
  }
  return { version: manifest.version, files };
}

/** "chapters/02-chaining/hash.ts" is made from "solutions/02-chaining/hash.ts". */
export function solutionOf(path: string): string | undefined {
  const file = withinChapter(path);
  return isSource(file) || file === HUNT ? path.replace("chapters", "solutions") : undefined;
}

/** Lessons, figures and labs. Whatever else is in `chapters/` may be somebody's work. */
function isTeaching(path: string): boolean {
  return /\.(md|svg|png)$/.test(path) || isLab(withinChapter(path));
}

function read(path: string): Buffer {
  const found = [path, PACKED_AS[path] ?? path].find((it) => existsSync(inCourse(it)));
  if (found === undefined) {
    throw new CourseError(`This copy of kvbook is not whole: ${inCourse(path)} is missing.`);
  }
  return readFileSync(inCourse(found));
}

function filesAt(path: string): string[] {
  const found = statSync(inCourse(path), { throwIfNoEntry: false });
  if (found?.isFile()) return [path];
  if (!found?.isDirectory()) return [];
  return readdirSync(inCourse(path))
    .filter((name) => !PRIVATE.includes(name) && !LITTER.test(name) && !name.endsWith(UNFINISHED))
    .sort()
    .flatMap((name) => filesAt(`${path}/${name}`));
}
