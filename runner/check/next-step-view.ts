import type { Task } from "../course/chapters.ts";
import { skippedTasks } from "../course/skip-mark.ts";
import { learnerTree } from "../course/tree.ts";
import { colors } from "../system/terminal.ts";
import { CASE_FILE } from "./case-file.ts";
import { currentOf, survey } from "./gate.ts";
import { statusLines } from "./status-view.ts";
import { failingTask, type Standing, type Verdict } from "./verdict.ts";
import { headerLine, passedLines, praiseLines, verdictLines } from "./verdict-view.ts";
import { withWorkbench } from "./workbench.ts";

/** What `npm start` shows: the current chapter's verdict, or that the course is done. */
export function outlookLines(standings: Standing[]): string[] {
  const current = currentOf(standings);
  if (current?.verdict === undefined) {
    const { number } = standings[standings.length - 1].chapter;
    const skipped = standings.filter(({ state }) => state === "skipped").length;
    const news =
      skipped === 0 ? "Every chapter passes." : `No chapter is left; ${skipped} skipped.`;
    return [
      ...statusLines(standings),
      "",
      colors.green(`✓ ${news} The last lab: npm run lab ${number}`),
    ];
  }
  const done = justFinished(standings);
  const praise = done ? [...praiseLines(done.chapter, done.passedTasks), ""] : [];
  return [
    ...praise,
    ...withDebugTip(verdictLines(current.chapter, current.verdict), current.verdict),
  ];
}

/** The chapter that the learner has worked to its end, until they begin the next. */
export function justFinished(standings: Standing[]): Standing | undefined {
  const current = currentOf(standings);
  if (current === undefined) return standings.at(-1);
  const isUntouched = current.verdict?.tasks[0].state === "todo" && !current.verdict.defect;
  const previous = standings[standings.indexOf(current) - 1];
  return isUntouched && previous?.passedTasks.length > 0 ? previous : undefined;
}

/** The first task that has neither passed nor been skipped. */
export function nextTask({ chapter, passedTasks }: Standing): Task | undefined {
  const done = [...passedTasks, ...skippedTasks(chapter, learnerTree([chapter]))];
  return chapter.tasks.find(({ id }) => !done.includes(id));
}

/** One line, for a command that has just moved the learner. */
export async function whatIsNext(): Promise<string> {
  const current = currentOf(await withWorkbench(survey));
  if (current === undefined) return "No chapter is left. To run your server: npm run serve";
  const { number, title } = current.chapter;
  const task = nextTask(current);
  return `Next: ${task ? `task ${task.id}, in ` : ""}chapter ${number} (${title}). To go on: npm start`;
}

/** What `npm run check` shows about the chapter that it was asked for. */
export function checkLines(target: Standing, standings: Standing[]): string[] {
  const { chapter, state, verdict, passedTasks } = target;
  if (verdict !== undefined) return withDebugTip(verdictLines(chapter, verdict), verdict);
  if (passedTasks.length > 0 && state !== "current")
    return [headerLine(chapter, passedTasks.length), "", ...passedLines(chapter, passedTasks)];
  if (state === "skipped") {
    return [
      colors.yellow(`» Chapter ${chapter.number} is skipped: its files are the reference's.`),
      `  To write it yourself: npm run reset ${chapter.number}`,
    ];
  }
  const blocker = currentOf(standings) as Standing;
  const news = `Chapter ${chapter.number} is locked until chapter ${blocker.chapter.number} passes or is skipped.`;
  return [colors.yellow(news), "", ...checkLines(blocker, standings)];
}

export function withDebugTip(lines: string[], verdict: Verdict): string[] {
  if (!failingTask(verdict)?.failure?.steps.length) return lines;
  const tip = `  To step through it: F5 in VS Code. The case is in ${CASE_FILE}.`;
  return [...lines, "", colors.dim(tip)];
}
