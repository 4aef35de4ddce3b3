import { copyFileSync, existsSync, mkdirSync, mkdtempSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Chapter } from "./course.ts";
import { writeText } from "./files.ts";
import { BACKUPS, inCourse, ROOT, relativeTo } from "./paths.ts";
import { learnerTree, type Tree } from "./tree.ts";

/**
 * Writes `tree` into `chapters/`. This is the only code that writes a learner's source files, and
 * it first copies the chapter's files, byte for byte, to a new folder. Returns that folder.
 */
export function replaceWork(chapter: Chapter, tree: Tree): string | undefined {
  const own = learnerTree([chapter]);
  const changes = [...tree].filter(([file, text]) => own.get(file) !== text);
  const wouldLoseText = changes.some(([file]) => existsSync(inCourse("chapters", file)));
  const backup = wouldLoseText ? backUp(chapter, own) : undefined;
  for (const [file, text] of changes) writeText(inCourse("chapters", file), text);
  return backup;
}

function backUp({ name }: Chapter, own: Tree): string {
  const stamp = new Date().toISOString().slice(0, 19).replace(/[T:]/g, "-");
  mkdirSync(inCourse(BACKUPS, name), { recursive: true });
  const folder = mkdtempSync(inCourse(BACKUPS, name, `${stamp}-`));
  for (const file of own.keys()) {
    const copy = join(folder, file.slice(name.length));
    mkdirSync(dirname(copy), { recursive: true });
    copyFileSync(inCourse("chapters", file), copy);
  }
  return relativeTo(ROOT, folder);
}
