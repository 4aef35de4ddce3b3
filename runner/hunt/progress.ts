// Runs the learner's own hunts, and keeps each result in the cache for as long as it is true.
import { type Workbench, withWorkbenches } from "../check/workbench.ts";
import type { Chapter } from "../course/chapters.ts";
import { fingerprint, recall, remember } from "../course/progress.ts";
import { huntStarter, isSameTree, referenceTree, type Tree } from "../course/tree.ts";
import { hasHunt, ownHunt } from "./files.ts";
import { type HuntOptions, runHunt } from "./hunt.ts";
import { type HuntResult, type Score, scoreOfHunt } from "./score.ts";

export async function runOwnHunt(
  benches: Workbench[],
  chapter: Chapter,
  options?: HuntOptions,
): Promise<HuntResult> {
  const own = ownHunt(chapter);
  const result = await runHunt(benches, chapter, own, options);
  remember(entryOf(chapter), { fingerprint: fingerprintOf(chapter, own), result });
  return result;
}

/** The result of the hunt as it is saved now. It runs only if the cache does not know. */
export async function currentResult(chapter: Chapter): Promise<HuntResult> {
  const known = recallResult(chapter, ownHunt(chapter));
  return known ?? withWorkbenches((benches) => runOwnHunt(benches, chapter));
}

/** How the hunt stands as far as the cache knows, if the chapter has one. It runs nothing. */
export function knownScore(chapter: Chapter): Score | undefined {
  if (!hasHunt(chapter)) return undefined;
  const own = ownHunt(chapter);
  if (!isBegun(chapter, own)) return { state: "todo", caught: 0 };
  const result = recallResult(chapter, own);
  return result === undefined ? { state: "unchecked", caught: 0 } : scoreOfHunt(result);
}

export function isBegun(chapter: Chapter, own: Tree): boolean {
  return own.size > 0 && !isSameTree(own, huntStarter(chapter));
}

function recallResult(chapter: Chapter, own: Tree): HuntResult | undefined {
  const entry = recall(entryOf(chapter), ({ result }) => {
    const { right, bugs } = (result ?? {}) as Partial<HuntResult>;
    return Boolean(right) && Array.isArray(bugs) && bugs.every((bug) => bug?.number > 0);
  });
  const isFresh = entry?.fingerprint === fingerprintOf(chapter, own);
  return isFresh ? (entry.result as HuntResult) : undefined;
}

function entryOf({ name }: Chapter): string {
  return `${name}-hunt`;
}

function fingerprintOf(chapter: Chapter, own: Tree): string {
  return fingerprint(chapter, new Map([...referenceTree(), ...own]));
}
