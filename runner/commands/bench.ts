import { cpus } from "node:os";
import { CourseCopy } from "../authoring/course-copy.ts";
import { measureFeedback } from "../authoring/feedback-bench.ts";
import { WatcherDriver } from "../authoring/watcher-driver.ts";
import { chapters, chosenChapters } from "../course.ts";
import { print, showBusy } from "../terminal.ts";
import { referenceTree } from "../tree.ts";

export interface BenchOptions {
  rounds: number;
}

export async function run(which: string | undefined, { rounds }: BenchOptions): Promise<number> {
  const chosen = chosenChapters(which);
  print([
    "From a save to its verdict, as a share of a cold `npx vitest run` of one line.",
    `Medians of ${rounds}. Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}.`,
  ]);
  const copy = new CourseCopy(chapters());
  copy.save(referenceTree(chapters().filter(({ number }) => number < chosen[0].number)));
  const watcher = new WatcherDriver(copy);
  process.once("exit", () => {
    watcher.process.kill("SIGKILL");
    copy.remove();
  });
  await watcher.settle();

  for (const chapter of chosen) {
    showBusy(`Working through chapter ${chapter.number}…`);
    const { cold, tasks } = await measureFeedback(copy, watcher, chapter, rounds);
    const row = (label: string, cells: string[]): string =>
      `  ${label.padEnd(14)}${cells.map((cell) => cell.padStart(6)).join("")}`;
    showBusy("");
    print([
      "",
      `${chapter.name} (cold vitest: ${Math.round(cold)} ms)`,
      row(
        "task",
        tasks.map(({ id }) => id),
      ),
      row(
        "right answer",
        tasks.map(({ right }) => (right / cold).toFixed(2)),
      ),
      row(
        "wrong answer",
        tasks.map(({ wrong }) => (wrong / cold).toFixed(2)),
      ),
    ]);
  }
  await watcher.stop();
  return 0;
}
