import { judge } from "../check/judge.ts";
import { verdictLines } from "../check/verdict-view.ts";
import { type Chapter, lessonLine } from "../course/chapters.ts";
import { HINTS_PER_TASK, hintsOf } from "../course/hints.ts";
import { foundationOf } from "../course/suite-files.ts";
import {
  learnerTree,
  overlay,
  partOf,
  referenceTree,
  starterTree,
  type Tree,
} from "../course/tree.ts";
import type { Proof } from "./proof.ts";

/** The proofs about a chapter's starters, and about its tasks one by one. */
export function starterProofs(chapter: Chapter): Proof[] {
  const ids = chapter.tasks.map(({ id }) => id);
  const withStubs = (stubbed: string[]): Tree =>
    overlay(
      referenceTree(),
      starterTree(chapter, (id) => stubbed.includes(id)),
    );

  const proofsOfTask = (id: string, index: number): Proof[] => [
    {
      name: `task ${id}: has its number, its hints and a place in the lesson`,
      check: () => [
        ...(id === `${chapter.number}.${index + 1}` ? [] : ["Tasks must count up from 1."]),
        ...(hintsOf(chapter, `Task ${id}`).length === HINTS_PER_TASK
          ? []
          : ["It needs three hints."]),
        ...(lessonLine(chapter, id) ? [] : [`The lesson has no heading "Task ${id}".`]),
      ],
    },
    {
      name: `task ${id}: fails while it alone is a stub`,
      async check(bench) {
        const verdict = await judge(bench, chapter, withStubs([id]), {
          seed: 1,
          tasks: [id],
          pinnedOnly: true,
        });
        const isTodo = verdict.tasks[index].state === "todo" && verdict.defect === undefined;
        return isTodo
          ? []
          : [
              `Its tests should say that it is not written, but it is ${verdict.tasks[index].state}.`,
            ];
      },
    },
    {
      name: `task ${id}: passes, with those before it, while the later ones are stubs`,
      async check(bench) {
        const tasks = ids.slice(0, index + 1);
        const tree = withStubs(ids.slice(index + 1));
        const verdict = await judge(bench, chapter, tree, {
          seed: 1,
          tasks,
          largeOf: [id],
          types: true,
        });
        return verdict.passed ? [] : verdictLines(chapter, verdict);
      },
    },
  ];

  return [
    {
      name: `${chapter.name}: the committed starters are the generated ones`,
      check() {
        const committed = learnerTree([chapter]);
        const generated = starterTree(chapter);
        return [...new Set([...committed.keys(), ...generated.keys()])]
          .filter((file) => committed.get(file) !== generated.get(file))
          .map((file) => `chapters/${file} differs. Authors: npm run generate ${chapter.number}`);
      },
    },
    {
      name: `${chapter.name}: the starters type-check`,
      async check(bench) {
        const tree = withStubs(ids);
        const defect = await bench.typecheck(partOf(tree, foundationOf(chapter, tree)));
        return defect ? [`${defect.place?.file}:${defect.place?.line} ${defect.message}`] : [];
      },
    },
    ...ids.flatMap(proofsOfTask),
  ];
}
