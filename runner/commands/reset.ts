import { existsSync } from "node:fs";
import { workMeant } from "../check/chapter-meant.ts";
import { whatIsNext } from "../check/next-step-view.ts";
import type { Chapter } from "../course/chapters.ts";
import {
  placeOfWork,
  type ReplaceOptions,
  replaceIfAgreed,
  replaceWork,
} from "../course/replace-work.ts";
import { isSkipped, markSkipped } from "../course/skip-mark.ts";
import { withTaskReset } from "../course/task-code.ts";
import {
  handout,
  huntStarter,
  learnerTree,
  referenceTree,
  starterTree,
  type Tree,
} from "../course/tree.ts";
import { huntFile, huntNamed } from "../hunt/files.ts";
import { inCourse } from "../system/paths.ts";
import { print } from "../system/terminal.ts";

export interface ResetOptions extends ReplaceOptions {
  missing?: boolean;
}

export async function run(text: string | undefined, options: ResetOptions): Promise<number> {
  const { yes, all, missing } = options;
  const hunted = all ? undefined : await huntNamed(text);
  const { which, task } = await workMeant(hunted?.name ?? text, all);
  if (missing) {
    which.forEach(restoreMissing);
    return 0;
  }

  const starterFor = (chapter: Chapter): Tree => {
    if (hunted) return huntStarter(chapter);
    if (task) return withTaskReset(learnerTree([chapter]), chapter, task);
    return all ? handout(chapter) : starterTree(chapter);
  };
  const trees = which.map((chapter): [Chapter, Tree] => [chapter, starterFor(chapter)]);
  const where = hunted
    ? `chapters/${huntFile(hunted)}`
    : placeOfWork(which, task) + (all ? ", and their hunts" : "");
  if (!(await replaceIfAgreed({ what: "the starter", where, trees }, yes))) return 1;
  print(["", hunted ? `To hunt again: npm run hunt ${hunted.number}` : await whatIsNext()]);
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
