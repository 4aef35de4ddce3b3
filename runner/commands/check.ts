import { currentOf, survey } from "../check/gate.ts";
import { checkLines } from "../check/next-step-view.ts";
import { jsonReport, junitReport } from "../check/reports.ts";
import { statusLines } from "../check/status-view.ts";
import { withWorkbench } from "../check/workbench.ts";
import { chapters, findChapter } from "../course/chapters.ts";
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
  const until = which === undefined ? undefined : findChapter(which);
  if (all && until) throw new UsageError("give a chapter or --all, not both");
  const junitPath = junit === undefined ? undefined : reportPath(junit, "check");

  const standings = await withWorkbench((bench) =>
    survey(bench, {
      until,
      seed,
      explain: true,
      recheck: all ? chapters() : [until ?? chapters()[chapters().length - 1]],
      onCheck: ({ number }) => showBusy(json ? "" : `Checking chapter ${number}…`),
    }),
  );
  showBusy("");

  const last = standings[standings.length - 1];
  const current = currentOf(standings);
  const target = until === undefined ? (current ?? last) : last;
  const reported = standings.filter((it) => all || it === target || it === current);
  const passed = reported.every(({ state }) => state === "passed");

  if (junitPath !== undefined) writeReport(junitPath, junitReport(reported));
  if (json) {
    print([jsonReport(reported, passed)]);
  } else if (all) {
    print([...statusLines(standings), ...(current ? ["", ...checkLines(current, standings)] : [])]);
  } else {
    const onTheWay = standings.filter((it) => it.verdict?.passed && it !== target);
    if (onTheWay.length > 0) print([...statusLines(onTheWay), ""]);
    print(checkLines(target, standings));
  }
  return passed ? 0 : 1;
}
