import type { Chapter } from "../course/chapters.ts";
import { foundationOf } from "../course/suite-files.ts";
import { isSameTree, overlay, partOf, referenceTree, type Tree } from "../course/tree.ts";
import { judge } from "./judge.ts";
import { failingTask, type Verdict } from "./verdict.ts";
import type { Workbench } from "./workbench.ts";

/**
 * Finds out whether a failure comes from the learner's earlier code: it does if the failing task
 * passes, or the type error goes, once that code is the reference's. Gives the fewest chapters
 * that have to be swapped.
 */
export async function findBlame(
  bench: Workbench,
  chapter: Chapter,
  tree: Tree,
  verdict: Verdict,
  signal?: AbortSignal,
): Promise<string[] | undefined> {
  const { defect, seed } = verdict;
  const crashed = defect?.kind === "crash" ? defect.task : undefined;
  const task = failingTask(verdict)?.id ?? crashed;
  if (task === undefined && defect?.kind !== "type") return undefined;

  const foundation = foundationOf(chapter, tree);
  const passesWith = async (swapped: Chapter[]): Promise<boolean> => {
    const mixed = overlay(tree, referenceTree(swapped));
    if (task === undefined) return !(await bench.typecheck(partOf(mixed, foundation)));
    return (await judge(bench, chapter, mixed, { seed, tasks: [task], quick: true, signal }))
      .passed;
  };
  let suspects = foundation.filter(
    (it) => it !== chapter && !isSameTree(partOf(tree, [it]), referenceTree([it])),
  );
  if (suspects.length === 0 || !(await passesWith(suspects))) return undefined;
  for (const suspect of suspects) {
    const others = suspects.filter((it) => it !== suspect);
    if (others.length > 0 && (await passesWith(others))) suspects = others;
  }
  return suspects.map(({ name }) => name);
}
