import { defaultSeed } from "../../test/harness/settings.ts";
import { type Chapter, chapters, findChapter } from "../course/chapters.ts";
import { fingerprint, recallOutcome, rememberOutcome } from "../course/progress.ts";
import { isSkipped } from "../course/skip-mark.ts";
import { learnerTree, type Tree } from "../course/tree.ts";
import { findBlame } from "./blame.ts";
import { saveCase } from "./case-file.ts";
import { judge } from "./judge.ts";
import { firstOpenTask, type Standing, type Verdict } from "./verdict.ts";
import { type Workbench, withWorkbench } from "./workbench.ts";

export interface SurveyOptions {
  /** Go no further than this chapter. */
  until?: Chapter;
  /** Check these even if the cache knows how they stand. */
  recheck?: Chapter[];
  /** Check the current chapter in any case, and find out who is to blame, so as to show why. */
  explain?: boolean;
  seed?: number;
  signal?: AbortSignal;
  onCheck?(chapter: Chapter): void;
  /** Hears of a failure before the search for blame, which takes a while. */
  onFailure?(standing: Standing): void;
}

/** Where the learner stands with each chapter. It checks whatever is stale on the way. */
export async function survey(bench: Workbench, options: SurveyOptions = {}): Promise<Standing[]> {
  const tree = learnerTree();
  const standings: Standing[] = [];
  for (const chapter of chapters()) {
    if (isSkipped(chapter, tree)) {
      standings.push({ chapter, state: "skipped", passedTasks: [] });
    } else if (currentOf(standings) !== undefined) {
      standings.push({ chapter, state: "locked", passedTasks: [] });
    } else {
      standings.push(await standingOf(bench, chapter, tree, options));
    }
    if (chapter === options.until) break;
  }
  return standings;
}

export function currentOf(standings: Standing[]): Standing | undefined {
  return standings.find(({ state }) => state === "current");
}

/** The chapter that a command means: the one that it names, or the current one, or the last. */
export async function chapterMeant(text: string | undefined): Promise<Chapter> {
  if (text !== undefined) return findChapter(text);
  const standings = await withWorkbench(survey);
  return (currentOf(standings) ?? standings[standings.length - 1]).chapter;
}

/** The chapter that was passed or skipped last. Before there is one, it is the first. */
export async function chapterJustDone(): Promise<Chapter> {
  const standings = await withWorkbench(survey);
  const current = standings.findIndex(({ state }) => state === "current");
  return standings[current === -1 ? standings.length - 1 : Math.max(0, current - 1)].chapter;
}

/** Whether the chapter has passed or been skipped, so that our code gives nothing away. */
export async function isDone(until: Chapter): Promise<boolean> {
  const standings = await withWorkbench((bench) => survey(bench, { until }));
  return ["passed", "skipped"].includes(standings[standings.length - 1].state);
}

/** The seed of a chapter's next check. One that found a failure is used until it passes. */
export function nextSeed(chapter: Chapter): number {
  return recallOutcome(chapter)?.failingSeed ?? defaultSeed();
}

async function standingOf(
  bench: Workbench,
  chapter: Chapter,
  tree: Tree,
  options: SurveyOptions,
): Promise<Standing> {
  const known = recallOutcome(chapter);
  const now = fingerprint(chapter, tree);
  const isEnough = known?.fingerprint === now && (known.passed || !options.explain);
  if (isEnough && !options.recheck?.includes(chapter)) {
    return { chapter, state: known.passed ? "passed" : "current", passedTasks: known.passedTasks };
  }

  options.onCheck?.(chapter);
  const { signal } = options;
  const check = (seed: number): Promise<Verdict> =>
    judge(bench, chapter, tree, { seed, types: true, signal });
  let verdict = await check(options.seed ?? nextSeed(chapter));
  const wasReplay = options.seed === undefined && known?.failingSeed !== undefined;
  if (verdict.passed && wasReplay) verdict = await check(defaultSeed());

  const { passed, tasks, seed } = verdict;
  const passedTasks = tasks.filter(({ state }) => state === "passed").map(({ id }) => id);
  const wasChance = tasks.some(({ failure }) => failure?.pinned === false);
  const unbeaten = passed && wasReplay ? undefined : known?.failingSeed;
  rememberOutcome(chapter, {
    fingerprint: now,
    passed,
    passedTasks,
    failingSeed: wasChance ? seed : unbeaten,
  });

  const standing: Standing = {
    chapter,
    state: passed ? "passed" : "current",
    passedTasks,
    verdict,
  };
  if (passed || !options.explain) return standing;
  saveCase(chapter, firstOpenTask(verdict));
  options.onFailure?.(standing);
  const blame = await findBlame(bench, chapter, tree, verdict, signal);
  return { ...standing, verdict: { ...verdict, blame } };
}
