import { catalogueProofs, mistakeScreen } from "../authoring/catalogue-proofs.ts";
import { huntProofs } from "../authoring/hunts.ts";
import { extraPages, lessonProofs, manualPages, pageProofs } from "../authoring/lessons.ts";
import { type Proof, prove } from "../authoring/proof.ts";
import { releasedCourseProofs } from "../authoring/released-course.ts";
import { savedCaseProof } from "../authoring/saved-case.ts";
import { starterProofs } from "../authoring/starters.ts";
import { walkthrough } from "../authoring/walkthrough.ts";
import { withWorkbench } from "../check/workbench.ts";
import { loadCatalogue } from "../course/catalogue.ts";
import { type Chapter, chosenChapters } from "../course/chapters.ts";
import { UsageError } from "../system/errors.ts";
import { print } from "../system/terminal.ts";

export interface VerifyOptions {
  only?: string;
  show?: boolean;
}

export async function run(
  which: string | undefined,
  { only = "", show }: VerifyOptions,
): Promise<number> {
  const chosen = chosenChapters(which);
  if (show) return showMistakes(chosen, only);

  const pages = which === undefined ? manualPages() : chosen.flatMap(extraPages);
  const proofs: Proof[] = which === undefined ? [walkthrough, ...releasedCourseProofs()] : [];
  proofs.push(...pages.flatMap(pageProofs));
  for (const chapter of chosen) {
    proofs.push(...starterProofs(chapter), ...lessonProofs(chapter));
    const catalogue = await loadCatalogue(chapter);
    proofs.push(...catalogueProofs(chapter, catalogue), savedCaseProof(chapter, catalogue));
    proofs.push(...huntProofs(chapter, catalogue));
  }
  const wanted = proofs.filter(({ name }) => name.includes(only));
  if (wanted.length === 0) throw new UsageError(`no proof has ${JSON.stringify(only)} in its name`);
  print([`Proving ${wanted.length} claims about the course.`]);
  return prove(wanted);
}

function showMistakes(chosen: Chapter[], only: string): Promise<number> {
  return withWorkbench(async (bench) => {
    for (const chapter of chosen) {
      for (const mistake of (await loadCatalogue(chapter)).mistakes) {
        const name = `mistake ${mistake.task}: ${mistake.name}`;
        if (name.includes(only))
          print([`── ${name}`, ...(await mistakeScreen(bench, chapter, mistake)), ""]);
      }
    }
    return 0;
  });
}
