import { currentOf, survey } from "../check/gate.ts";
import { nextTask } from "../check/next-step-view.ts";
import { withWorkbench } from "../check/workbench.ts";
import { findTarget } from "../course/chapters.ts";
import { taskHintLines } from "../course/hint-view.ts";
import { huntNamed } from "../hunt/files.ts";
import { currentResult } from "../hunt/progress.ts";
import { nextHintLines } from "../hunt/view.ts";
import { print } from "../system/terminal.ts";

export async function run(which: string | undefined): Promise<number> {
  const hunted = await huntNamed(which);
  if (hunted !== undefined) {
    print(nextHintLines(hunted, await currentResult(hunted)));
    return 0;
  }
  let { chapter, task } =
    which === undefined ? { chapter: undefined, task: undefined } : findTarget(which);
  if (task === undefined) {
    const standings = await withWorkbench((bench) => survey(bench, { until: chapter }));
    const standing = chapter === undefined ? currentOf(standings) : standings.at(-1);
    chapter = standing?.chapter;
    task = standing && nextTask(standing);
  }
  if (chapter === undefined || task === undefined) {
    print(["No task is failing. To read the hints of one anyway, name it: npm run hint 1.1"]);
  } else {
    print(taskHintLines(chapter, task.id));
  }
  return 0;
}
