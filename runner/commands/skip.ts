import { chapterMeant } from "../check/gate.ts";
import { type ReplaceOptions, replaceChapter } from "../course/replace-work.ts";
import { markSkipped } from "../course/skip-mark.ts";
import { referenceTree } from "../course/tree.ts";

export async function run(which: string | undefined, options: ReplaceOptions): Promise<number> {
  const chapter = await chapterMeant(which);
  const reference = markSkipped(referenceTree([chapter]), chapter);
  return replaceChapter(chapter, options, "the reference solution", reference);
}
