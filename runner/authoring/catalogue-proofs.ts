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
import { overlay, partOf, type Tree } from "../course/tree.ts";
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
  const soFar = [...partOf(tree, [chapter])].map(
    ([file, text]) => [file, starterOf(text, (id) => !done.includes(id))] as const,
  );
  return overlay(tree, new Map(soFar));
}

function tasksUpTo(chapter: Chapter, task: string): string[] {
  const ids = chapter.tasks.map(({ id }) => id);
  return ids.slice(0, ids.indexOf(task) + 1);
}

/** Runs the tasks up to the mistake's own, on pinned cases alone. */
function meet(bench: Workbench, chapter: Chapter, mistake: Mistake): Promise<Verdict> {
  const { task } = mistake;
  const options = {
    seed: SEEDS[0],
    tasks: tasksUpTo(chapter, task),
    largeOf: [task],
    pinnedOnly: true,
  };
  return judge(bench, chapter, treeAtMistake(chapter, mistake), options);
}

function mistakeProof(chapter: Chapter, mistake: Mistake): Proof {
  const { task, name, edits } = mistake;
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
      if (error) return [`Its steps cannot be pasted: ${error.message}`, ...screen];

      // Pinned cases come first under every seed, so this stands for all of them.
      const options = { seed: SEEDS[1], tasks: [task], pinnedOnly: true, quick: true };
      const again = await judge(bench, chapter, patched(chapter, edits), options);
      return again.passed ? ["It passes once the later tasks are solved."] : [];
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
