import { currentOf } from "../check/gate.ts";
import { outlookLines } from "../check/next-step-view.ts";
import { statusLines } from "../check/status-view.ts";
import { firstOpenTask, type Standing } from "../check/verdict.ts";
import { paragraph } from "../check/verdict-view.ts";
import type { Workbench } from "../check/workbench.ts";
import type { Chapter, Task } from "../course/chapters.ts";
import { compareTask } from "../course/comparison.ts";
import { diffLines } from "../course/diff-view.ts";
import { taskHintLines } from "../course/hint-view.ts";
import { knownScore } from "../hunt/progress.ts";
import { scoreText } from "../hunt/score.ts";
import { messageOf } from "../system/file-errors.ts";
import { onNotice } from "../system/notices.ts";
import { watchSaves } from "../system/saves.ts";
import { onKeys, Screen } from "../system/screen.ts";
import { Checker } from "./checker.ts";

const KEYS = [
  ["h", "hint"],
  ["d", "diff this task"],
  ["l", "chapters"],
  ["r", "run again"],
  ["q", "quit"],
];

/** Checks on every save and answers keys, until the learner quits. */
export async function watchCourse(bench: Workbench, usePolling: boolean): Promise<void> {
  const screen = new Screen(KEYS);
  const checker = new Checker(bench, (page, busy) => screen.show(page, busy));
  onNotice((text) => screen.note(paragraph(text)));

  const stopWatching = await watchSaves({
    paths: /^chapters(\/|$)/,
    usePolling,
    onFirstLook: () => checker.checkIfChanged(),
    onSave: () => checker.checkIfChanged(),
    onError({ message }) {
      const advice = "Press r to check, or start again with npm start -- --poll";
      screen.show(paragraph(`Saves cannot be watched (${message}). ${advice}`));
    },
  });
  checker.check();

  await onKeys((key) => {
    if (key === "r") return checker.check();
    if (checker.standings.length === 0) return;
    try {
      screen.show(pageFor(key, checker.standings));
    } catch (error) {
      screen.show(paragraph(messageOf(error)));
    }
  });
  checker.stop();
  await stopWatching();
}

/** Any key that has no page of its own leads back to the verdict. */
function pageFor(key: string, standings: Standing[]): string[] {
  if (key === "l") return statusLines(standings, (it) => scoreText(knownScore(it)));
  const open = openTask(standings);
  if (open !== undefined) {
    const { chapter, task } = open;
    if (key === "h") return taskHintLines(chapter, task.id);
    if (key === "d") return diffLines(compareTask(chapter, task), Number.POSITIVE_INFINITY);
  }
  return outlookLines(standings);
}

function openTask(standings: Standing[]): { chapter: Chapter; task: Task } | undefined {
  const { chapter, verdict } = currentOf(standings) ?? {};
  const id = verdict && (verdict.defect?.task ?? firstOpenTask(verdict)?.id);
  const task = chapter?.tasks.find((it) => it.id === id);
  return chapter && task && { chapter, task };
}
