import { isDone } from "../check/chapter-meant.ts";
import { paragraph } from "../check/verdict-view.ts";
import type { Workbench } from "../check/workbench.ts";
import type { Chapter } from "../course/chapters.ts";
import { isSameTree, type Tree } from "../course/tree.ts";
import { messageOf } from "../system/file-errors.ts";
import { LatestOnly } from "../system/latest-only.ts";
import { watchSaves } from "../system/saves.ts";
import { Screen } from "../system/screen.ts";
import { ownHunt } from "./files.ts";
import { runOwnHunt } from "./progress.ts";
import type { HuntResult } from "./score.ts";
import { adviceLines, bugLines, huntLines, nextHintLines } from "./view.ts";

const KEYS = [
  ["h", "hint"],
  ["1-8", "one bug in full"],
  ["r", "run again"],
  ["q", "quit"],
];

/** Runs the hunt on every save and answers keys. When the learner quits, it gives the last result. */
export async function watchHunt(
  benches: Workbench[],
  chapter: Chapter,
  usePolling: boolean,
): Promise<HuntResult | undefined> {
  const screen = new Screen(() => KEYS);
  const showError = (error: unknown): void => screen.show(paragraph(messageOf(error)));
  const runs = new LatestOnly(showError);
  let lastSeen: Tree = new Map();
  let result: HuntResult | undefined;

  const pageOf = (it: HuntResult): string[] => [
    ...huntLines(chapter, it),
    ...adviceLines(chapter, it, true),
  ];
  const hunt = (): void =>
    runs.start(async (signal) => {
      result = undefined;
      lastSeen = ownHunt(chapter);
      screen.show(undefined, "Hunting…");
      const onProgress = (it: HuntResult): void => screen.show(huntLines(chapter, it), "Hunting…");
      result = await runOwnHunt(benches, chapter, { signal, onProgress });
      screen.show(pageOf(result));
    });
  const huntIfChanged = (): void => {
    try {
      if (!isSameTree(ownHunt(chapter), lastSeen)) hunt();
    } catch (error) {
      showError(error);
    }
  };
  const pageFor = async (key: string, it: HuntResult): Promise<string[]> => {
    const bug = it.bugs.find(({ number }) => String(number) === key);
    return bug === undefined ? pageOf(it) : bugLines(chapter, bug, await isDone(chapter));
  };

  const stopWatching = await watchSaves({
    paths: /^chapters(\/|$)/,
    usePolling,
    onFirstLook: huntIfChanged,
    onSave: huntIfChanged,
    onError: showError,
  });
  hunt();
  await screen.onKeys((key) => {
    if (key === "r") hunt();
    else if (key === "h" && result?.fault === undefined && result !== undefined)
      screen.showUnder(huntLines(chapter, result), nextHintLines(chapter, result));
    else if (result !== undefined)
      pageFor(key, result).then((page) => screen.show(page), showError);
  });
  runs.stop();
  await stopWatching();
  return result;
}
