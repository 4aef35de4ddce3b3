import { isDone } from "../check/chapter-meant.ts";
import { jsonOf } from "../check/reports.ts";
import { withWorkbenches } from "../check/workbench.ts";
import { loadCatalogue } from "../course/catalogue.ts";
import { huntMeant } from "../hunt/files.ts";
import { currentResult, runOwnHunt } from "../hunt/progress.ts";
import { type HuntResult, scoreOfHunt } from "../hunt/score.ts";
import { adviceLines, bugLines, huntLines } from "../hunt/view.ts";
import { UsageError } from "../system/errors.ts";
import { print } from "../system/terminal.ts";

export interface HuntFlags {
  json?: boolean;
  watch?: boolean;
  poll?: boolean;
}

export async function run(
  which: string | undefined,
  bug: number | undefined,
  { json, watch, poll }: HuntFlags,
): Promise<number> {
  const staysOpen = watch || poll;
  if ([json, staysOpen, bug].filter(Boolean).length > 1) {
    throw new UsageError("give only one of a bug's number, --json, and --watch or --poll");
  }
  const chapter = await huntMeant(which);

  if (bug !== undefined) {
    const { bugs = [] } = await loadCatalogue(chapter);
    if (bug > bugs.length) throw new UsageError(`this hunt has bugs 1 to ${bugs.length}`);
    const result = await currentResult(chapter);
    const one = result.bugs[bug - 1];
    if (result.fault !== undefined) print(huntLines(chapter, result));
    else print(await bugLines(chapter, one, await isDone(chapter)));
    return one.state === "caught" ? 0 : 1;
  }
  if (staysOpen || (!json && process.stdin.isTTY && process.stdout.isTTY)) {
    const { watchHunt } = await import("../hunt/watch.ts");
    return exitCode(await withWorkbenches((benches) => watchHunt(benches, chapter, poll === true)));
  }

  const result = await withWorkbenches((benches) => runOwnHunt(benches, chapter));
  const { state, caught } = scoreOfHunt(result);
  if (json) print([jsonOf({ version: 1, chapter: chapter.name, state, caught, ...result })]);
  else print([...huntLines(chapter, result), ...adviceLines(chapter, result, false)]);
  return exitCode(result);
}

function exitCode(result: HuntResult | undefined): number {
  return result !== undefined && scoreOfHunt(result).state === "won" ? 0 : 1;
}
