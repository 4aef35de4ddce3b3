import { execSync } from "node:child_process";
import { cpus } from "node:os";
import { join } from "node:path";
import { median, timed } from "../../test/harness/lab.ts";
import { treeAtMistake } from "../authoring/catalogue-proofs.ts";
import { CourseCopy } from "../authoring/course-copy.ts";
import { RunningCommand } from "../authoring/running-command.ts";
import { loadCatalogue } from "../course/catalogue.ts";
import { type Chapter, chapters, chosenChapters } from "../course/chapters.ts";
import { partOf, referenceTree, starterTree, type Tree } from "../course/tree.ts";
import { writeText } from "../system/files.ts";
import { print, showBusy } from "../system/terminal.ts";
import { huntFeedbackLines } from "./hunt-feedback.ts";

/** Medians over the rounds, in milliseconds. */
interface Feedback {
  cold: number;
  tasks: { id: string; right: number; wrong: number }[];
}

/** Prints the time from a save to its verdict, for each task of one chapter or of all. */
export async function benchFeedback(which: string | undefined, rounds: number): Promise<void> {
  const chosen = chosenChapters(which);
  print([
    "From a save to its verdict, as a share of a cold `npx vitest run` of one line.",
    `Medians of ${rounds}. Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}.`,
  ]);
  const copy = new CourseCopy(chapters());
  copy.save(referenceTree(chapters().filter(({ number }) => number < chosen[0].number)));
  const watcher = new RunningCommand(copy);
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
      ...(await huntFeedbackLines(copy, chapter, rounds, cold)),
    ]);
  }
  await watcher.stop();
}

/**
 * Works through a chapter as a learner would, `rounds` times: for each task it saves a catalogued
 * mistake and then the solution, and times each save until its verdict is printed.
 */
async function measureFeedback(
  copy: CourseCopy,
  watcher: RunningCommand,
  chapter: Chapter,
  rounds: number,
): Promise<Feedback> {
  const { mistakes } = await loadCatalogue(chapter);
  const ids = chapter.tasks.map(({ id }) => id);
  const cold: number[] = [];
  const times = ids.map(() => ({ right: [] as number[], wrong: [] as number[] }));

  const timeSave = async (tree: Tree): Promise<{ ms: number; isHang: boolean }> => {
    const start = performance.now();
    copy.save(tree);
    await watcher.readUntil(" tasks\n");
    const ms = performance.now() - start;
    return { ms, isHang: (await watcher.settle()).includes("did not finish") };
  };

  for (let round = 0; round < rounds; round++) {
    if (round > 0) await timeSave(starterTree(chapter));
    for (const [index, id] of ids.entries()) {
      if (index % 3 === 0) cold.push(timeColdVitest(copy));
      const own = mistakes.filter(({ task }) => task === id);
      // A hang is confirmed slowly on purpose, so the next mistake is timed in its place.
      for (let tried = 0; tried < own.length; tried++) {
        const mistake = own[(round + tried) % own.length];
        const { ms, isHang } = await timeSave(partOf(treeAtMistake(chapter, mistake), [chapter]));
        if (isHang) continue;
        times[index].wrong.push(ms);
        break;
      }
      const solved = starterTree(chapter, (task) => ids.indexOf(task) > index);
      times[index].right.push((await timeSave(solved)).ms);
    }
  }
  const tasks = times.map(({ right, wrong }, index) => ({
    id: ids[index],
    right: median(right),
    wrong: median(wrong),
  }));
  return { cold: median(cold), tasks };
}

/** The peer: `npx vitest run` on a one-line test, with an empty configuration. */
function timeColdVitest({ root }: CourseCopy): number {
  const test = 'import { expect, test } from "vitest"; test("one", () => expect(1).toBe(1));\n';
  writeText(join(root, "cold", "one.test.ts"), test);
  writeText(join(root, "cold", "vitest.config.js"), "export default {};\n");
  return timed(() => execSync("npx vitest run --root cold", { cwd: root, stdio: "ignore" }));
}
