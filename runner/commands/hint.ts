import { findTarget } from "../course.ts";
import { currentOf, survey } from "../gate.ts";
import { revealHint } from "../hints.ts";
import { print } from "../terminal.ts";
import { hintLines } from "../views/hint.ts";
import { withWorkbench } from "../workbench.ts";

export async function run(which: string | undefined): Promise<number> {
  let { chapter, task } =
    which === undefined ? { chapter: undefined, task: undefined } : findTarget(which);
  if (task === undefined) {
    const standings = await withWorkbench((bench) => survey(bench, { until: chapter }));
    const standing = chapter === undefined ? currentOf(standings) : standings.at(-1);
    chapter = standing?.chapter;
    task = chapter?.tasks.find(({ id }) => !standing?.passedTasks.includes(id));
  }
  if (chapter === undefined || task === undefined) {
    print(["No task is failing. To read the hints of one anyway, name it: npm run hint 1.1"]);
  } else {
    print(hintLines(task.id, revealHint(chapter, task.id)));
  }
  return 0;
}
