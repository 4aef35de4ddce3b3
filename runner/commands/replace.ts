import { createInterface } from "node:readline";
import { type Chapter, findChapter } from "../course.ts";
import { UsageError } from "../errors.ts";
import { currentStanding } from "../gate.ts";
import { BACKUPS } from "../paths.ts";
import { replaceWork } from "../replace-work.ts";
import { print } from "../terminal.ts";
import type { Tree } from "../tree.ts";

export interface ReplaceOptions {
  yes?: boolean;
}

/** What `skip` and `reset` share: ask, keep a copy, and put `what` in the chapter's place. */
export async function replaceChapter(
  which: string | undefined,
  { yes }: ReplaceOptions,
  what: string,
  treeOf: (chapter: Chapter) => Tree,
): Promise<number> {
  const chapter = which === undefined ? (await currentStanding()).chapter : findChapter(which);
  const folder = `chapters/${chapter.name}`;
  const question = `Put ${what} in ${folder}?\nYour files are saved in ${BACKUPS}/ first. [y/N] `;
  if (!yes && !(await agrees(question))) {
    print(["Nothing was changed."]);
    return 1;
  }
  const backup = replaceWork(chapter, treeOf(chapter));
  print([`${folder} now holds ${what}.`]);
  if (backup !== undefined) {
    print([`Your files are in ${backup}`, `To get them back, copy them into ${folder}.`]);
  }
  return 0;
}

async function agrees(question: string): Promise<boolean> {
  const lines = createInterface({ input: process.stdin, terminal: false });
  process.stdout.write(question);
  for await (const answer of lines) return /^y(es)?$/i.test(answer.trim());
  process.stdout.write("\n");
  throw new UsageError("nobody answered, so nothing was changed; add --yes to go ahead");
}
