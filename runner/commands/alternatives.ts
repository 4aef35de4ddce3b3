import { chapterJustDone, isDone } from "../check/chapter-meant.ts";
import { paragraph } from "../check/verdict-view.ts";
import { loadCatalogue } from "../course/catalogue.ts";
import { findChapter } from "../course/chapters.ts";
import { patchLines } from "../course/patch-view.ts";
import { CourseError, UsageError } from "../system/errors.ts";
import { colors, print } from "../system/terminal.ts";

export async function run(which: string | undefined, chosen: number | undefined): Promise<number> {
  const chapter = which === undefined ? await chapterJustDone() : findChapter(which);
  const { number } = chapter;
  const { alternatives } = await loadCatalogue(chapter);
  if ((chosen ?? 0) > alternatives.length) {
    throw new UsageError(`chapter ${number} has alternatives 1 to ${alternatives.length}`);
  }
  if (!(await isDone(chapter))) {
    throw new CourseError(`These show the answers, so they wait until chapter ${number} passes.`);
  }

  const entries = alternatives.map(({ name, tradeOff }, index) => [
    colors.bold(`${index + 1}. ${name}`),
    ...(tradeOff === undefined ? [] : paragraph(tradeOff)),
    "",
  ]);
  if (chosen === undefined) {
    const next = `To read the code of one: npm run alternatives ${number} 1`;
    print([
      `Other ways to write chapter ${number}. Each passes its tests.`,
      "",
      ...entries.flat(),
      next,
    ]);
  } else {
    const legend = `${colors.red("- the reference")}   ${colors.green("+ this way")}`;
    print([...entries[chosen - 1], legend, ...patchLines(chapter, alternatives[chosen - 1].edits)]);
  }
  return 0;
}
