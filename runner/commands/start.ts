import { survey } from "../check/gate.ts";
import { outlookLines } from "../check/next-step-view.ts";
import { withWorkbench } from "../check/workbench.ts";
import { print } from "../system/terminal.ts";
import { watchCourse } from "../watch/watch.ts";

export interface StartOptions {
  poll?: boolean;
  watch?: boolean;
}

export function run({ poll, watch }: StartOptions): Promise<number> {
  return withWorkbench(async (bench) => {
    if (watch || poll || (process.stdin.isTTY && process.stdout.isTTY)) {
      await watchCourse(bench, poll === true);
    } else {
      print([
        ...outlookLines(await survey(bench, { explain: true })),
        "",
        "After you save, run npm run check. If you are stuck, run npm run hint.",
        "In a terminal, npm start stays open and checks each time you save.",
      ]);
    }
    return 0;
  });
}
