import { chapterMeant } from "../check/gate.ts";
import { findTarget } from "../course/chapters.ts";
import { compareChapter, compareTask } from "../course/comparison.ts";
import { diffLines } from "../course/diff-view.ts";
import { print } from "../system/terminal.ts";

export async function run(which: string | undefined): Promise<number> {
  const { chapter, task } = findTarget(which ?? (await chapterMeant(undefined)).name);
  if (task === undefined) print(diffLines(compareChapter(chapter), 3));
  else print(diffLines(compareTask(chapter, task), Number.POSITIVE_INFINITY));
  return 0;
}
