import { defaultSeed } from "../../test/harness/settings.ts";
import { type Chapter, chapters, type Task } from "../course/chapters.ts";
import { fingerprint, recallOutcome, rememberOutcome } from "../course/progress.ts";
import { isSkipped } from "../course/skip-mark.ts";
import { learnerTree, type Tree } from "../course/tree.ts";
import { findBlame } from "./blame.ts";
import { saveCase } from "./case-file.ts";
import { judge } from "./judge.ts";
import { firstOpenTask, type Standing, stateOf, type Verdict } from "./verdict.ts";
import type { Workbench } from "./workbench.ts";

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

/** The seed of a chapter's next check. One that found a failure is used until it passes. */
export function nextSeed(chapter: Chapter): number {
  return recallOutcome(chapter)?.failingSeed ?? defaultSeed();
}

/** Checks one task alone. A type error in another task is no concern of this one. */
export async function checkTask(
  bench: Workbench,
  chapter: Chapter,
  { id }: Task,
  seed = nextSeed(chapter),
): Promise<Verdict> {
  const tree = learnerTree();
  const whole = await judge(bench, chapter, tree, { seed, tasks: [id], types: true });
  const tasks = whole.tasks.filter((it) => it.id === id);
  const isAnothers = whole.defect?.kind === "type" && (whole.defect.task ?? id) !== id;
  const defect = isAnothers ? undefined : whole.defect;
  const verdict = { seed, tasks, defect, passed: !defect && tasks[0].state === "passed" };
  saveCase(chapter, tasks[0]);
  return { ...verdict, blame: await findBlame(bench, chapter, tree, verdict) };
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
    return { chapter, state: stateOf(chapter, known), passedTasks: known.passedTasks };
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
  const outcome = {
    fingerprint: now,
    passed,
    passedTasks,
    failingSeed: wasChance ? seed : unbeaten,
  };
  rememberOutcome(chapter, outcome);

  const standing: Standing = { chapter, state: stateOf(chapter, outcome), passedTasks, verdict };
  if (passed || !options.explain) return standing;
  saveCase(chapter, firstOpenTask(verdict));
  options.onFailure?.(standing);
  const blame = await findBlame(bench, chapter, tree, verdict, signal);
  return { ...standing, verdict: { ...verdict, blame } };
}
