// Runs a hunt on the right programs, where it must pass, and then on the bugs, where it must fail.

import { join } from "node:path";
import type { Alternative, Catalogue, Edit } from "../../test/harness/catalogue.ts";
import { excerpt } from "../check/judge.ts";
import { type SuiteRun, shareOut, type Workbench } from "../check/workbench.ts";
import { loadCatalogue, mistakeNamed, patched } from "../course/catalogue.ts";
import { type Chapter, chapters } from "../course/chapters.ts";
import type { Defect } from "../course/defect.ts";
import { partOf, type Tree } from "../course/tree.ts";
import { ROOT, relativeTo } from "../system/paths.ts";
import { alarmIn, faultIn, faultInText } from "./faults.ts";
import { huntFile } from "./files.ts";
import type { Fault, HuntResult } from "./score.ts";

export interface HuntOptions {
  seed?: number;
  signal?: AbortSignal;
  /** Hears of each result as it comes. */
  onProgress?(result: HuntResult): void;
}

/** The seed is fixed, so that the same file gets the same score each time. */
const HUNT_SEED = 1;
/** The processor time that one test may take on a right program. */
const PATIENCE_MS = 5000;
/** On a bug, a test hangs if it takes this many times as long as the slowest did on right code. */
const HANG_FACTOR = 5;
const LEAST_HANG_MS = 1500;
/** Tests need no annotations. */
const COMPILER_OPTIONS = { noImplicitAny: false };

/** Scores `own`, which holds a hunt and its helpers. */
export async function runHunt(
  benches: Workbench[],
  chapter: Chapter,
  own: Tree,
  { seed = HUNT_SEED, signal, onProgress }: HuntOptions = {},
): Promise<HuntResult> {
  const catalogue = await loadCatalogue(chapter);
  const bugs = bugsOf(catalogue);
  const programs: Alternative[] = [{ name: "", edits: [] }, ...catalogue.alternatives];
  const result: HuntResult = {
    right: { passed: 0, total: programs.length },
    bugs: bugs.map((_, index) => ({ number: index + 1, state: "not-run" })),
  };
  const unscored = (fault: Fault): HuntResult => ({
    ...result,
    fault: { ...fault, excerpt: fault.place && excerpt(fault.place, own) },
  });
  const unusable = faultInText(chapter, own);
  if (unusable !== undefined) return unscored(unusable);

  const runOn = async (bench: Workbench, edits: Edit[], ms: number): Promise<SuiteRun> => {
    const files = [join(bench.work, huntFile(chapter))];
    const tree = laidOut(bench, chapter, own, edits);
    const run = await bench.run(tree, files, { seed, huntPatienceMs: ms }, signal);
    signal?.throwIfAborted();
    return run;
  };

  // Whichever ends first, the fault that is shown is that of the earliest program.
  const faults: (Fault | undefined)[] = [];
  let typeError: Defect | undefined;
  let slowestMs = 0;
  const checkTypes = async (bench: Workbench): Promise<void> => {
    typeError = await bench.typecheck(laidOut(bench, chapter, own), COMPILER_OPTIONS);
  };
  const tryRight = programs.map(({ name, edits }, index) => async (bench: Workbench) => {
    if (faults.some(Boolean)) return;
    const run = await runOn(bench, edits, PATIENCE_MS);
    faults[index] = faultIn(run, name);
    slowestMs = Math.max(slowestMs, ...run.tests.map(({ ms }) => ms));
    if (faults[index] === undefined) result.right.passed++;
    if (!faults.some(Boolean)) onProgress?.(result);
    else if (index === 0 && isExpectation(faults[0])) onProgress?.(unscored(faults[0]));
  });
  await shareOut([checkTypes, ...tryRight], benches, (job, bench) => job(bench));
  const fault = faults.find(Boolean);
  if (typeError && !isExpectation(fault)) return unscored({ ...typeError, kind: "type" });
  if (fault !== undefined) return unscored(fault);

  const hangMs = Math.max(LEAST_HANG_MS, HANG_FACTOR * slowestMs);
  const outcomes = [...result.bugs];
  let flaky: Fault | undefined;
  await shareOut(bugs.entries(), benches, async ([index, { task, name, edits }], bench) => {
    const run = await runOn(bench, edits, hangMs);
    if (run.tests.some(({ isFlaky }) => isFlaky)) flaky ??= faultIn(run, name);
    const alarm = alarmIn(run);
    const number = index + 1;
    outcomes[index] = alarm
      ? { number, state: "caught", task, name, alarm }
      : { number, state: "escaped" };
    onProgress?.({ ...result, bugs: outcomes });
  });
  return flaky === undefined ? { ...result, bugs: outcomes } : unscored(flaky);
}

/** A failed expectation says more than a type error. Any other fault is likely to come from one. */
function isExpectation(fault: Fault | undefined): fault is Fault {
  return fault?.alarm?.message.startsWith("AssertionError") ?? false;
}

export function bugsOf(catalogue: Catalogue): Catalogue["mistakes"] {
  return (catalogue.bugs ?? []).map((label) => mistakeNamed(catalogue, label));
}

/** A program, with the hunt among its files. The hunt's imports are mended for its new place. */
function laidOut(bench: Workbench, chapter: Chapter, own: Tree, edits: Edit[] = []): Tree {
  const soFar = chapters().filter(({ number }) => number <= chapter.number);
  const tree = new Map(partOf(patched(chapter, edits), soFar));
  for (const [file, text] of own) {
    const folder = join(bench.work, file, "..");
    const moved = text
      .replace(/(?<=["'])#work(?=\/)/g, relativeTo(folder, bench.work))
      .replace(/(?<=["'])(\.\.\/)+(?=test\/)/g, `${relativeTo(folder, ROOT)}/`);
    tree.set(file, moved);
  }
  return tree;
}
