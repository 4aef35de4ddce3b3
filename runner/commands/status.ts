import { survey } from "../gate.ts";
import { print, showBusy } from "../terminal.ts";
import { statusLines } from "../views/status.ts";
import { withWorkbench } from "../workbench.ts";

export async function run(): Promise<number> {
  const standings = await withWorkbench((bench) =>
    survey(bench, { onCheck: ({ number }) => showBusy(`Checking chapter ${number}…`) }),
  );
  showBusy("");
  print(statusLines(standings));
  return 0;
}
