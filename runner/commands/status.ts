import { survey } from "../check/gate.ts";
import { statusLines } from "../check/status-view.ts";
import { withWorkbench } from "../check/workbench.ts";
import { currentResult, knownScore } from "../hunt/progress.ts";
import { scoreText } from "../hunt/score.ts";
import { print, showBusy } from "../system/terminal.ts";

export async function run(): Promise<number> {
  const standings = await withWorkbench((bench) =>
    survey(bench, { onCheck: ({ number }) => showBusy(`Checking chapter ${number}…`) }),
  );
  for (const { chapter } of standings) {
    if (knownScore(chapter)?.state !== "unchecked") continue;
    showBusy(`Running your hunt of chapter ${chapter.number}…`);
    await currentResult(chapter);
  }
  showBusy("");
  print(statusLines(standings, (chapter) => scoreText(knownScore(chapter))));
  return 0;
}
