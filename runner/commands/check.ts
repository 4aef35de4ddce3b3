import { checkTask, currentOf, survey } from "../check/gate.ts";
import { checkLines, withDebugTip } from "../check/next-step-view.ts";
import { jsonReport, junitReport } from "../check/reports.ts";
import { statusLines } from "../check/status-view.ts";
import { oneTaskLines } from "../check/verdict-view.ts";
import { withWorkbench } from "../check/workbench.ts";
import { type Chapter, chapters, findTarget } from "../course/chapters.ts";
import { isSkipped } from "../course/skip-mark.ts";
import { learnerTree } from "../course/tree.ts";
import { UsageError } from "../system/errors.ts";
import { reportPath, writeReport } from "../system/report-file.ts";
import { print, showBusy } from "../system/terminal.ts";

export interface CheckOptions {
  all?: boolean;
  json?: boolean;
  junit?: string;
  seed?: number;
}

export async function run(which: string | undefined, options: CheckOptions): Promise<number> {
  const { all, json, junit, seed } = options;
  const { chapter: until, task } = which === undefined ? {} : findTarget(which);
  if (all && until) throw new UsageError("give a chapter or --all, not both");
  const junitPath = junit === undefined ? undefined : reportPath(junit, "check");

  const { standings, alone } = await withWorkbench(async (bench) => {
    const onCheck = ({ number }: Chapter): void =>
      showBusy(json ? "" : `Checking chapter ${number}…`);
    if (until && task) {
      const standings = await survey(bench, { until, onCheck });
      const isOpen =
        standings.at(-1)?.state !== "locked" && !isSkipped(until, learnerTree([until]));
      if (isOpen) return { standings, alone: await checkTask(bench, until, task, seed) };
    }
    const recheck = all ? chapters() : [until ?? chapters()[chapters().length - 1]];
    return { standings: await survey(bench, { until, seed, explain: true, recheck, onCheck }) };
  });
  showBusy("");

  const last = standings[standings.length - 1];
  const current = currentOf(standings);
  const target = until === undefined ? (current ?? last) : last;
  const reported = alone
    ? [{ ...target, verdict: alone }]
    : standings.filter((it) => all || it === target || it === current);
  const passed = alone?.passed ?? reported.every(({ state }) => state === "passed");

  if (junitPath !== undefined) writeReport(junitPath, junitReport(reported));
  if (json) {
    print([jsonReport(reported, passed)]);
  } else if (alone) {
    print(withDebugTip(oneTaskLines(target.chapter, alone, target.passedTasks), alone));
  } else if (all) {
    print([...statusLines(standings), ...(current ? ["", ...checkLines(current, standings)] : [])]);
  } else {
    const onTheWay = standings.filter((it) => it.verdict?.passed && it !== target);
    if (onTheWay.length > 0) print([...statusLines(onTheWay), ""]);
    print(checkLines(target, standings));
  }
  return passed ? 0 : 1;
}
