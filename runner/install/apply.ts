import { readdirSync, rmdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { remove } from "../../test/harness/remove.ts";
import { digest, look, put } from "./contents.ts";
import { notesFolder, notesOn, saveNotes } from "./notes.ts";
import { type Course, type Plan, planUpdate } from "./plan.ts";
import { type CourseRecord, RECORD, writeRecord } from "./record.ts";
import type { Release } from "./release.ts";

export interface Update extends Plan, Course {
  record: CourseRecord;
}

/**
 * Brings the files of the course at `root` up to `release`. It can be killed between any two
 * writes and run again, because of their order: first the notes, while the old starters can still
 * be worked out; then a record that owns up to each file to come; the files; and the final record.
 */
export function applyRelease(
  root: string,
  record: CourseRecord | undefined,
  release: Release,
): Update {
  const notes = notesFolder(release);
  const plan = planUpdate({ root, record, notes }, release);
  const { version } = release;
  const files = Object.fromEntries([...release.files].map(([path, it]) => [path, digest(it)]));

  const written = notesOn(plan);
  if (record === undefined) keepDamagedRecord(root, written);
  saveNotes(root, notes, written);

  // With no record, files are only added, and a second run will find that they are right.
  if (record !== undefined && plan.writes.length > 0) {
    const changed = Object.entries(files).filter(([path, it]) => record.files[path] !== it);
    const underWay = new Set([...(record.underWay ?? []), ...changed.map((it) => it.join(" "))]);
    writeRecord(root, { ...record, version, underWay: [...underWay] });
  }
  for (const path of plan.removals) removeWithFolders(root, path);
  for (const { path, bytes } of plan.writes) {
    put(join(root, path), bytes, bytes.toString("latin1", 0, 2) === "#!");
  }

  // A dropped file that was kept stays on record, to be removed once nothing needs it.
  for (const { path, why } of plan.kept) {
    if (why === "dropped" && record?.files[path]) files[path] = record.files[path];
  }
  const finished = { ...record, version, files, underWay: undefined };
  writeRecord(root, finished);
  return { ...plan, root, notes, record: finished };
}

function keepDamagedRecord(root: string, notes: Map<string, Buffer | string>): void {
  const damaged = look(join(root, RECORD));
  if (typeof damaged !== "string") notes.set(`${RECORD}.damaged`, damaged);
}

/** Removes a file, and each folder that this leaves empty. */
function removeWithFolders(root: string, path: string): void {
  remove(join(root, path));
  for (let folder = dirname(path); folder !== "."; folder = dirname(folder)) {
    if (readdirSync(join(root, folder)).length > 0) return;
    rmdirSync(join(root, folder));
  }
}
