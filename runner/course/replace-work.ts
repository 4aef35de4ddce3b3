import { copyFileSync, existsSync, mkdirSync, mkdtempSync } from "node:fs";
import { dirname, join } from "node:path";
import { writeText } from "../system/files.ts";
import { BACKUPS, inCourse, ROOT, relativeTo } from "../system/paths.ts";
import { agrees, print } from "../system/terminal.ts";
import type { Chapter } from "./chapters.ts";
import { huntTree, learnerTree, type Tree } from "./tree.ts";

export interface ReplaceOptions {
  yes?: boolean;
}

/** What `skip` and `reset` share: ask, keep a copy, and put `what` in the chapter's place. */
export async function replaceChapter(
  chapter: Chapter,
  { yes }: ReplaceOptions,
  what: string,
  tree: Tree,
): Promise<number> {
  const folder = `chapters/${chapter.name}`;
  const question = `Put ${what} in ${folder}?\nYour files are saved in ${BACKUPS}/ first. [y/N] `;
  if (!yes && !(await agrees(question))) {
    print(["Nothing was changed."]);
    return 1;
  }
  const backup = replaceWork(chapter, tree);
  print([`${folder} now holds ${what}.`]);
  if (backup !== undefined) {
    print([`Your files are in ${backup}`, `To get them back, copy them into ${folder}.`]);
  }
  return 0;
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
