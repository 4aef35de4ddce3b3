import { survey } from "../check/gate.ts";
import { statusLines } from "../check/status-view.ts";
import { withWorkbench } from "../check/workbench.ts";
import { print, showBusy } from "../system/terminal.ts";

export async function run(): Promise<number> {
  const standings = await withWorkbench((bench) =>
    survey(bench, { onCheck: ({ number }) => showBusy(`Checking chapter ${number}…`) }),
  );
  showBusy("");
  print(statusLines(standings));
  return 0;
}
