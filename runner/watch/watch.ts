import { emitKeypressEvents, type Key } from "node:readline";
import { currentOf } from "../check/gate.ts";
import { outlookLines } from "../check/next-step-view.ts";
import { statusLines } from "../check/status-view.ts";
import { firstOpenTask, type Standing } from "../check/verdict.ts";
import { paragraph } from "../check/verdict-view.ts";
import type { Workbench } from "../check/workbench.ts";
import type { Chapter, Task } from "../course/chapters.ts";
import { compareTask } from "../course/comparison.ts";
import { diffLines } from "../course/diff-view.ts";
import { hintLines } from "../course/hint-view.ts";
import { revealHint } from "../course/hints.ts";
import { messageOf } from "../system/file-errors.ts";
import { onNotice } from "../system/notices.ts";
import { watchSaves } from "../system/saves.ts";
import { Checker } from "./checker.ts";
import { Screen } from "./screen.ts";

/** Checks on every save and answers keys, until the learner quits. */
export async function watchCourse(bench: Workbench, usePolling: boolean): Promise<void> {
  const screen = new Screen();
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
  if (key === "l") return statusLines(standings);
  const open = openTask(standings);
  if (open !== undefined) {
    const { chapter, task } = open;
    if (key === "h") return hintLines(task.id, revealHint(chapter, task.id));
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

/** Hands over each key until q, Ctrl-C or Ctrl-D. */
function onKeys(handle: (key: string) => void): Promise<void> {
  const { stdin } = process;
  emitKeypressEvents(stdin);
  if (stdin.isTTY) stdin.setRawMode(true);
  return new Promise((resolve) => {
    stdin.on("keypress", (_text, { name = "", ctrl }: Key) => {
      const isQuit = ctrl ? name === "c" || name === "d" : name === "q";
      if (!isQuit) return ctrl ? undefined : handle(name);
      if (stdin.isTTY) stdin.setRawMode(false);
      process.stdout.write("\n");
      resolve();
    });
  });
}
