import type { Chapter } from "../course/chapters.ts";
import { colors } from "../system/terminal.ts";
import { CASE_FILE } from "./case-file.ts";
import { currentOf } from "./gate.ts";
import { statusLines } from "./status-view.ts";
import { firstOpenTask, type Standing, type Verdict } from "./verdict.ts";
import { headerLine, passedLines, praiseLines, verdictLines } from "./verdict-view.ts";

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
  const previous = standings[standings.indexOf(current) - 1];
  const isUntouched = current.verdict.tasks[0].state === "todo" && !current.verdict.defect;
  const praise =
    previous?.state === "passed" && isUntouched ? [...praiseLines(previous.chapter), ""] : [];
  return [...praise, ...withDebugTip(current.chapter, current.verdict)];
}

/** What `npm run check` shows about the chapter that it was asked for. */
export function checkLines(target: Standing, standings: Standing[]): string[] {
  const { chapter, state, verdict, passedTasks } = target;
  if (verdict !== undefined) return withDebugTip(chapter, verdict);
  if (state === "passed")
    return [headerLine(chapter, passedTasks.length), "", ...passedLines(chapter)];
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

function withDebugTip(chapter: Chapter, verdict: Verdict): string[] {
  const lines = verdictLines(chapter, verdict);
  if (verdict.defect || !firstOpenTask(verdict)?.failure?.steps.length) return lines;
  const tip = `  To step through it: F5 in VS Code. The case is in ${CASE_FILE}.`;
  return [...lines, "", colors.dim(tip)];
}
