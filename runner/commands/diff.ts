import { compareChapter, compareTask } from "../comparison.ts";
import { findTarget } from "../course.ts";
import { currentStanding } from "../gate.ts";
import { print } from "../terminal.ts";
import { diffLines } from "../views/diff.ts";

export async function run(which: string | undefined): Promise<number> {
  const { chapter, task } = findTarget(which ?? (await currentStanding()).chapter.name);
  if (task === undefined) print(diffLines(compareChapter(chapter), 3));
  else print(diffLines(compareTask(chapter, task), Number.POSITIVE_INFINITY));
  return 0;
}
