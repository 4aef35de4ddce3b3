import { printable } from "../../test/harness/literal.ts";
import { GRADING_SEED, gradeAll } from "../grade/grader.ts";
import { allPassed } from "../grade/grades.ts";
import { readSubmission } from "../grade/submission.ts";
import { gradeLines, gradesJson, gradesJunit } from "../grade/view.ts";
import { typedPath } from "../system/npm.ts";
import { reportPath, writeReport } from "../system/report-file.ts";
import { print, showBusy } from "../system/terminal.ts";

export interface GradeOptions {
  json?: boolean;
  junit?: string;
  seed?: number;
}

export async function run(folder: string, options: GradeOptions): Promise<number> {
  const { json, junit, seed = GRADING_SEED } = options;
  const path = typedPath(folder, "grade");
  const work = readSubmission(path);
  const junitPath = junit === undefined ? undefined : reportPath(junit, "grade");

  console.error(`Grading ${printable(path)}\nThis runs the learner's code, with your rights.\n`);
  const grades = await gradeAll(work, seed, ({ number }) => {
    if (!json) showBusy(`Grading chapter ${number}…`);
  });
  if (!json) showBusy("");

  print(json ? [gradesJson(grades)] : gradeLines(grades));
  if (junitPath !== undefined) writeReport(junitPath, gradesJunit(grades));
  return allPassed(grades) ? 0 : 1;
}
