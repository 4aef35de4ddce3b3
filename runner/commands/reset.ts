import { existsSync } from "node:fs";
import { chapterMeant } from "../check/gate.ts";
import type { Chapter } from "../course/chapters.ts";
import { type ReplaceOptions, replaceChapter, replaceWork } from "../course/replace-work.ts";
import { isSkipped, markSkipped } from "../course/skip-mark.ts";
import { huntStarter, learnerTree, referenceTree, starterTree } from "../course/tree.ts";
import { huntNamed } from "../hunt/files.ts";
import { inCourse } from "../system/paths.ts";
import { print } from "../system/terminal.ts";

export interface ResetOptions extends ReplaceOptions {
  missing?: boolean;
}

export async function run(which: string | undefined, options: ResetOptions): Promise<number> {
  const hunted = await huntNamed(which);
  if (hunted !== undefined && !options.missing) {
    return replaceChapter(hunted, options, "the hunt's starter", huntStarter(hunted));
  }
  const chapter = hunted ?? (await chapterMeant(which));
  if (!options.missing)
    return replaceChapter(chapter, options, "the starter", starterTree(chapter));
  restoreMissing(chapter);
  return 0;
}

/** Nothing is overwritten, so there is nothing to ask. */
function restoreMissing(chapter: Chapter): void {
  const whole = isSkipped(chapter, learnerTree([chapter]))
    ? markSkipped(referenceTree([chapter]), chapter)
    : starterTree(chapter);
  const missing = new Map(
    [...whole, ...huntStarter(chapter)].filter(([file]) => !existsSync(inCourse("chapters", file))),
  );
  replaceWork(chapter, missing);
  if (missing.size === 0) print([`No source file is missing from chapters/${chapter.name}.`]);
  for (const file of missing.keys()) print([`Put back chapters/${file}`]);
}
