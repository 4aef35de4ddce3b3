import { currentOf } from "../gate.ts";
import { colors } from "../terminal.ts";
import type { Standing } from "../verdict.ts";
import { statusLines } from "./status.ts";
import { headerLine, passedLines, praiseLines, verdictLines } from "./verdict.ts";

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
  return [...praise, ...verdictLines(current.chapter, current.verdict)];
}

/** What `npm run check` shows about the chapter that it was asked for. */
export function checkLines(target: Standing, standings: Standing[]): string[] {
  const { chapter, state, verdict, passedTasks } = target;
  if (verdict !== undefined) return verdictLines(chapter, verdict);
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
