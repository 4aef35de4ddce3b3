import { currentOf } from "../check/gate.ts";
import { justFinished, outlookLines } from "../check/next-step-view.ts";
import { statusLines } from "../check/status-view.ts";
import { failingTask, firstOpenTask, type Standing } from "../check/verdict.ts";
import { paragraph } from "../check/verdict-view.ts";
import type { Workbench } from "../check/workbench.ts";
import type { Chapter, Task } from "../course/chapters.ts";
import { compareChapter, compareTask } from "../course/comparison.ts";
import { diffLines } from "../course/diff-view.ts";
import { taskHintLines } from "../course/hint-view.ts";
import { knownScore } from "../hunt/progress.ts";
import { scoreText } from "../hunt/score.ts";
import { messageOf } from "../system/file-errors.ts";
import { onNotice } from "../system/notices.ts";
import { beforeFlags } from "../system/npm.ts";
import { watchSaves } from "../system/saves.ts";
import { Screen } from "../system/screen.ts";
import { colors } from "../system/terminal.ts";
import { Checker } from "./checker.ts";

/** Checks on every save and answers keys, until the learner quits. */
export async function watchCourse(bench: Workbench, usePolling: boolean): Promise<void> {
  const screen: Screen = new Screen(() => keysFor(checker.standings));
  const checker = new Checker(bench, (page, busy) => screen.show(page, busy));
  onNotice((text) => screen.note(paragraph(text)));

  const stopWatching = await watchSaves({
    paths: /^chapters(\/|$)/,
    usePolling,
    onFirstLook: () => checker.checkIfChanged(),
    onSave: () => checker.checkIfChanged(),
    onError({ message }) {
      const advice = `Press r to check, or start again with npm start ${beforeFlags()} --poll`;
      screen.show(paragraph(`Saves cannot be watched (${message}). ${advice}`));
    },
  });
  checker.check();

  let lastKey = "";
  await screen.onKeys((key) => {
    try {
      if (key === "r") checker.check();
      else if (checker.standings.length > 0) answer(key, lastKey, checker.standings, screen);
    } catch (error) {
      screen.show(paragraph(messageOf(error)));
    }
    lastKey = key;
  });
  checker.stop();
  await stopWatching();
}

function keysFor(standings: Standing[]): string[][] {
  const done = justFinished(standings)?.chapter;
  return [
    ["h", "hint"],
    ["d", done === undefined ? "show the answer" : `compare chapter ${done.number}`],
    ["l", "chapters"],
    ["r", "run again"],
    ["q", "quit"],
  ];
}

/** Any key that has no page of its own leads back to the verdict. */
function answer(key: string, lastKey: string, standings: Standing[], screen: Screen): void {
  const verdict = outlookLines(standings);
  const done = justFinished(standings)?.chapter;
  const open = openTask(standings);
  if (key === "l") {
    screen.show(statusLines(standings, (it) => scoreText(knownScore(it))));
  } else if (key === "h" && open) {
    screen.showUnder(verdict, taskHintLines(open.chapter, open.task.id));
  } else if (key === "d" && done) {
    screen.show(diffLines(compareChapter(done), 3));
  } else if (key === "d" && open) {
    const question = `This shows our answer to task ${open.task.id}. Press y to see it, or any other key.`;
    screen.showUnder(verdict, [colors.yellow(question)]);
  } else if (key === "y" && lastKey === "d" && open && !done) {
    screen.show(diffLines(compareTask(open.chapter, open.task), Number.POSITIVE_INFINITY));
  } else {
    screen.show(verdict);
  }
}

function openTask(standings: Standing[]): { chapter: Chapter; task: Task } | undefined {
  const { chapter, verdict } = currentOf(standings) ?? {};
  const id =
    verdict && (failingTask(verdict)?.id ?? verdict.defect?.task ?? firstOpenTask(verdict)?.id);
  const task = chapter?.tasks.find((it) => it.id === id);
  return chapter && task && { chapter, task };
}
