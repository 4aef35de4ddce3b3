import type { Chart } from "../../test/harness/lab.ts";
import { chapterMeant } from "../check/chapter-meant.ts";
import { currentOf, survey } from "../check/gate.ts";
import { checkLines } from "../check/next-step-view.ts";
import type { Standing } from "../check/verdict.ts";
import { withWorkbench } from "../check/workbench.ts";
import { findChapter } from "../course/chapters.ts";
import { chartLines } from "../lab/chart-view.ts";
import { runLab } from "../lab/run.ts";
import { CourseError } from "../system/errors.ts";
import { beforeFlags } from "../system/npm.ts";
import { print, showBusy } from "../system/terminal.ts";

export interface LabOptions {
  solutions?: boolean;
  json?: boolean;
}

export async function run(
  which: string | undefined,
  { solutions, json }: LabOptions,
): Promise<number> {
  let chapter = which === undefined ? undefined : findChapter(which);
  if (solutions) {
    chapter ??= await chapterMeant(undefined);
  } else {
    // A lab has no hang guard, and wrong code would chart nonsense, so the tests come first.
    const standings = await withWorkbench((bench) =>
      survey(bench, { until: chapter, explain: true }),
    );
    const current = currentOf(standings);
    const done = current === undefined ? standings : standings.slice(0, standings.indexOf(current));
    if (current !== undefined && (chapter !== undefined || done.length === 0)) {
      const { number } = chapter ?? current.chapter;
      if (!json) print([...checkLines(current, standings), ""]);
      throw new CourseError(
        `Lab ${number} runs on your code once chapter ${current.chapter.number} passes.\n` +
          `To run it on the reference: npm run lab ${number} ${beforeFlags()} --solutions`,
      );
    }
    chapter = (done.at(-1) as Standing).chapter;
  }

  const charts: Chart[] = [];
  if (!json)
    print([
      `Lab ${chapter.number}: ${chapter.title}, on ${solutions ? "the reference" : "your code"}`,
    ]);
  if (!json) showBusy("Measuring…");
  for await (const chart of runLab(chapter, solutions === true)) {
    charts.push(chart);
    if (json) continue;
    showBusy("");
    print(["", ...chartLines(chart)]);
    showBusy("Measuring…");
  }
  showBusy("");
  if (json) print([JSON.stringify({ version: 1, chapter: chapter.name, charts }, null, 2)]);
  return 0;
}
