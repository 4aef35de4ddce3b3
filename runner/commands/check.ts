import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { chapters, findChapter } from "../course.ts";
import { UsageError } from "../errors.ts";
import { currentOf, survey } from "../gate.ts";
import { print, showBusy } from "../terminal.ts";
import { checkLines } from "../views/outlook.ts";
import { jsonReport, junitReport } from "../views/report.ts";
import { statusLines } from "../views/status.ts";
import { withWorkbench } from "../workbench.ts";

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
  const junitPath = junit === undefined ? undefined : reportPath(junit);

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

  if (junitPath !== undefined) {
    mkdirSync(dirname(junitPath), { recursive: true });
    writeFileSync(junitPath, junitReport(reported));
  }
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

/** npm runs scripts from the top of the course, but the learner means a path from where they are. */
function reportPath(file: string): string {
  if (/\.(ts|md)$/i.test(file)) {
    throw new UsageError(`--junit would overwrite ${JSON.stringify(file)}; name an .xml file`);
  }
  return resolve(process.env.INIT_CWD ?? ".", file);
}
