import { stripVTControlCharacters } from "node:util";
import type { Alternative, Catalogue, Mistake } from "../../test/harness/catalogue.ts";
import { stepLines } from "../../test/harness/failure-text.ts";
import { COLUMNS, widest } from "../../test/harness/text.ts";
import { judge } from "../check/judge.ts";
import { firstOpenTask, type Verdict } from "../check/verdict.ts";
import { verdictLines } from "../check/verdict-view.ts";
import type { Workbench } from "../check/workbench.ts";
import { patched } from "../course/catalogue.ts";
import type { Chapter } from "../course/chapters.ts";
import { outline } from "../course/outline.ts";
import { starterOf } from "../course/starter.ts";
import { isSameTree, overlay, partOf, referenceTree, type Tree } from "../course/tree.ts";
import type { Proof } from "./proof.ts";

const LEAST_MISTAKES = 10;
const LEAST_ALTERNATIVES = 2;
export const SEEDS = [1, 2, 3];

export function catalogueProofs(chapter: Chapter, { mistakes, alternatives }: Catalogue): Proof[] {
  return [
    {
      name: `${chapter.name}: the catalogue is full`,
      check: () => [
        ...(mistakes.length >= LEAST_MISTAKES ? [] : [`It needs ${LEAST_MISTAKES} mistakes.`]),
        ...(alternatives.length >= LEAST_ALTERNATIVES
          ? []
          : [`It needs ${LEAST_ALTERNATIVES} alternatives.`]),
        ...chapter.tasks
          .filter(({ id }) => !mistakes.some(({ task }) => task === id))
          .map(({ id }) => `Task ${id} has no mistake.`),
      ],
    },
    ...mistakes.map((mistake) => mistakeProof(chapter, mistake)),
    ...alternatives.map((alternative) => alternativeProof(chapter, alternative)),
  ];
}

/** What a learner sees on making this mistake, with the later tasks still to do. */
export async function mistakeScreen(
  bench: Workbench,
  chapter: Chapter,
  mistake: Mistake,
): Promise<string[]> {
  return verdictLines(chapter, await meet(bench, chapter, mistake)).map(stripVTControlCharacters);
}

/** The course as a learner has it on making this mistake: the later tasks are still stubs. */
export function treeAtMistake(chapter: Chapter, { task, edits }: Mistake): Tree {
  const done = tasksUpTo(chapter, task);
  const tree = patched(chapter, edits);
  return overlay(tree, stubbedAfter(done, partOf(tree, [chapter])));
}

function stubbedAfter(done: string[], tree: Tree): Tree {
  return new Map(
    [...tree].map(([file, text]) => [file, starterOf(text, (id) => !done.includes(id))]),
  );
}

function tasksUpTo(chapter: Chapter, task: string): string[] {
  const ids = chapter.tasks.map(({ id }) => id);
  return ids.slice(0, ids.indexOf(task) + 1);
}

/** Runs the tasks up to the mistake's own, on pinned cases alone. */
async function meet(bench: Workbench, chapter: Chapter, mistake: Mistake): Promise<Verdict> {
  const { task } = mistake;
  const tree = treeAtMistake(chapter, mistake);
  const earlier = tasksUpTo(chapter, task).slice(0, -1);
  // If the patch lies within its own task, the earlier ones are as another proof has them pass.
  const withoutTask = (whole: Tree): Tree => stubbedAfter(earlier, partOf(whole, [chapter]));
  const known = isSameTree(withoutTask(tree), withoutTask(referenceTree([chapter]))) ? earlier : [];
  const tasks = [...earlier, task].filter((id) => !known.includes(id));
  const options = { seed: SEEDS[0], tasks, largeOf: [task], pinnedOnly: true };
  const verdict = await judge(bench, chapter, tree, options);
  for (const result of verdict.tasks) if (known.includes(result.id)) result.state = "passed";
  return verdict;
}

function mistakeProof(chapter: Chapter, mistake: Mistake): Proof {
  const { task, name } = mistake;
  return {
    name: `mistake ${task}: ${name}`,
    async check(bench) {
      const verdict = await meet(bench, chapter, mistake);
      const screen = verdictLines(chapter, verdict);
      const { id, state, failure } = firstOpenTask(verdict) ?? {};
      if (verdict.passed) return ["No pinned case catches it."];
      if (
        verdict.defect ||
        !failure ||
        state !== "failed" ||
        failure.detail.startsWith("ReferenceError")
      ) {
        return ["The patch is broken:", ...screen];
      }
      if (id !== task) return [`Task ${id} catches it first:`, ...screen];
      if (widest(screen) > COLUMNS) return [`Its screen is over ${COLUMNS} columns:`, ...screen];
      const [error] = outline(stepLines(failure).join("\n")).errors;
      return error ? [`Its steps cannot be pasted: ${error.message}`, ...screen] : [];
    },
  };
}

function alternativeProof(chapter: Chapter, { name, edits }: Alternative): Proof {
  return {
    name: `alternative ${chapter.number}: ${name}`,
    async check(bench) {
      for (const seed of SEEDS) {
        const verdict = await judge(bench, chapter, patched(chapter, edits), {
          seed,
          // Neither the types nor the large cases depend on the seed.
          ...(seed === SEEDS[0] ? { types: true } : { largeOf: [] }),
        });
        if (!verdict.passed) return verdictLines(chapter, verdict);
      }
      return [];
    },
  };
}
