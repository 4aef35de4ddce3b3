import { freshSeed } from "../../test/harness/settings.ts";
import { type Proof, prove } from "../authoring/proof.ts";
import { judge } from "../check/judge.ts";
import { verdictLines } from "../check/verdict-view.ts";
import { chosenChapters } from "../course/chapters.ts";
import { referenceTree } from "../course/tree.ts";
import { print } from "../system/terminal.ts";

export interface SoakOptions {
  seeds: number;
}

export function run(which: string | undefined, { seeds }: SoakOptions): Promise<number> {
  const chosen = chosenChapters(which);
  const tree = referenceTree();
  const proofs = Array.from({ length: seeds }, freshSeed).flatMap((seed) =>
    chosen.map(
      (chapter): Proof => ({
        name: `${chapter.name} passes with seed ${seed}`,
        async check(bench) {
          const verdict = await judge(bench, chapter, tree, { seed });
          return verdict.passed ? [] : verdictLines(chapter, verdict);
        },
      }),
    ),
  );
  print([`Running the references under ${seeds} fresh seeds, on every core.`]);
  return prove(proofs);
}
