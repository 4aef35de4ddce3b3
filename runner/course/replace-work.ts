import { copyFileSync, existsSync, mkdirSync, mkdtempSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { readText, writeText } from "../system/files.ts";
import { BACKUPS, inCourse, ROOT, relativeTo } from "../system/paths.ts";
import { agrees, print } from "../system/terminal.ts";
import type { Chapter, Task } from "./chapters.ts";
import { huntTree, learnerTree, type Tree } from "./tree.ts";

export interface ReplaceOptions {
  yes?: boolean;
  all?: boolean;
}

/** What `skip` or `reset` would do. `what` and `where` are words for the learner. */
export interface Replacement {
  what: string;
  where: string;
  trees: [Chapter, Tree][];
}

/** Asks once, keeps copies, and writes. It says whether it went ahead. */
export async function replaceIfAgreed(
  { what, where, trees }: Replacement,
  yes = false,
): Promise<boolean> {
  const question = `Put ${what} in ${where}?\nYour files are saved in ${BACKUPS}/ first. [y/N] `;
  if (!yes && !(await agrees(question))) {
    print(["Nothing was changed."]);
    return false;
  }
  const backups = trees.flatMap(([chapter, tree]) => replaceWork(chapter, tree) ?? []);
  print([`Put ${what} in ${where}.`, ...backups.map((it) => `Your files are in ${it}`)]);
  const home = trees.length === 1 ? `chapters/${trees[0][0].name}` : "their chapter's folder";
  if (backups.length > 0) print([`To get them back, copy them into ${home}.`]);
  return true;
}

/** Whole chapters, or one task of one, in words. */
export function placeOfWork(which: Chapter[], task?: Task): string {
  if (task !== undefined) return `task ${task.id} (${task.title})`;
  if (which.length === 1) return `chapters/${which[0].name}`;
  return `chapters ${which[0].number} to ${which.at(-1)?.number}`;
}

/**
 * Writes `tree` into `chapters/`. This is the only code that writes a learner's source files, and
 * it first copies the chapter's files, byte for byte, to a new folder. Returns that folder.
 */
export function replaceWork(chapter: Chapter, tree: Tree): string | undefined {
  const own = new Map([...learnerTree([chapter]), ...huntTree("chapters", chapter)]);
  const changes = [...tree].filter(([file, text]) => own.get(file) !== text);
  const wouldLoseText = changes.some(([file]) => existsSync(inCourse("chapters", file)));
  const backup = wouldLoseText ? backUp(chapter, own) : undefined;
  for (const [file, text] of changes) writeLikeBefore(inCourse("chapters", file), text);
  return backup;
}

/** Keeps the file's line ends and byte-order mark, so that git shows only what has changed. */
function writeLikeBefore(path: string, text: string): void {
  const before = readText(path) === undefined ? "" : readFileSync(path, "utf8");
  const mark = before.startsWith("\uFEFF") ? "\uFEFF" : "";
  writeText(path, mark + (before.includes("\r\n") ? text.replaceAll("\n", "\r\n") : text));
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
