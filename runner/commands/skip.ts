import { workMeant } from "../check/chapter-meant.ts";
import { whatIsNext } from "../check/next-step-view.ts";
import type { Chapter } from "../course/chapters.ts";
import { placeOfWork, type ReplaceOptions, replaceIfAgreed } from "../course/replace-work.ts";
import { markSkipped } from "../course/skip-mark.ts";
import { withTaskSkipped } from "../course/task-code.ts";
import { learnerTree, referenceTree, type Tree } from "../course/tree.ts";
import { print } from "../system/terminal.ts";

export async function run(text: string | undefined, { yes, all }: ReplaceOptions): Promise<number> {
  const { which, task } = await workMeant(text, all);
  const trees = which.map((chapter): [Chapter, Tree] => [
    chapter,
    task === undefined
      ? markSkipped(referenceTree([chapter]), chapter)
      : withTaskSkipped(learnerTree([chapter]), chapter, task),
  ]);
  const where = placeOfWork(which, task);
  if (!(await replaceIfAgreed({ what: "the reference solution", where, trees }, yes))) return 1;
  print(["", await whatIsNext()]);
  return 0;
}
