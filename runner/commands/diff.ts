import { chapterMeant } from "../check/chapter-meant.ts";
import { findTarget } from "../course/chapters.ts";
import { compareChapter, compareHunt, compareTask } from "../course/comparison.ts";
import { diffLines } from "../course/diff-view.ts";
import { huntNamed } from "../hunt/files.ts";
import { print } from "../system/terminal.ts";

export async function run(which: string | undefined): Promise<number> {
  const hunted = await huntNamed(which);
  if (hunted !== undefined) {
    print(diffLines(compareHunt(hunted), 3));
    return 0;
  }
  const { chapter, task } = findTarget(which ?? (await chapterMeant(undefined)).name);
  if (task === undefined) print(diffLines(compareChapter(chapter), 3));
  else print(diffLines(compareTask(chapter, task), Number.POSITIVE_INFINITY));
  return 0;
}
