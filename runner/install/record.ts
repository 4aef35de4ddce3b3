import { join } from "node:path";
import { CourseError } from "../system/errors.ts";
import { look, plain, put } from "./contents.ts";

/** What a course was given. It is how `update` tells an edit from a file that is merely old. */
export interface CourseRecord {
  /** The newest version that has written to the course. */
  version: string;
  /** The digest of each file of the last version that was written to the end, by path. */
  files: Record<string, string>;
  /** "path digest" for each file that an update which did not finish may have written. */
  underWay?: string[];
  /** A digest of the packages that were installed, once npm has finished. */
  installed?: string;
  /** Set until `init` has finished, so that it can be run again. */
  isNew?: boolean;
}

/** It is not in the cache, which may be deleted, and git does not ignore it. */
export const RECORD = ".kvbook-course.json";
const FORMAT = 1;

export function readRecord(root: string): CourseRecord | "missing" | "damaged" {
  const found = look(join(root, RECORD));
  if (found === "nothing") return "missing";
  const { format, ...record } = found === "blocked" ? {} : parseObject(found);
  if (typeof format === "number" && format > FORMAT) {
    throw new CourseError(
      `A newer kvbook wrote ${join(root, RECORD)} (format ${format}).\n` +
        "Nothing was changed. Update with that version, or a later one.",
    );
  }
  return format === FORMAT && isRecord(record) ? record : "damaged";
}

export function writeRecord(root: string, record: CourseRecord): void {
  put(join(root, RECORD), `${JSON.stringify({ format: FORMAT, ...record }, null, 2)}\n`);
}

/** The fields of a JSON file. One that is missing or makes no sense has none. */
export function parseObject(bytes: Buffer | string | undefined): Record<string, unknown> {
  try {
    return { ...JSON.parse(String(plain(Buffer.from(bytes ?? "")))) };
  } catch {
    return {};
  }
}

function isRecord(value: object): value is CourseRecord {
  const { version, files, underWay = [] } = value as Record<string, unknown>;
  return (
    typeof version === "string" &&
    typeof files === "object" &&
    files !== null &&
    Object.entries(files).every(([path, digest]) => isEntry(`${path} ${digest}`)) &&
    Array.isArray(underWay) &&
    underWay.every(isEntry)
  );
}

/** Files are removed on the record's word, so a path must not lead out of the course. */
function isEntry(entry: unknown): boolean {
  const path = /^([^\\:\0]+) [0-9a-f]{32}$/.exec(String(entry))?.[1];
  return path?.split("/").every((part) => !["", ".", ".."].includes(part)) ?? false;
}
