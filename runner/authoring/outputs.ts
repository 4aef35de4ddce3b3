import { stripVTControlCharacters } from "node:util";
import type { Chart } from "../../test/harness/lab.ts";
import type { Workbench } from "../check/workbench.ts";
import { loadCatalogue, mistakeNamed } from "../course/catalogue.ts";
import { type Chapter, findTarget } from "../course/chapters.ts";
import { runHunt } from "../hunt/hunt.ts";
import { huntLines } from "../hunt/view.ts";
import { chartLines } from "../lab/chart-view.ts";
import { runLab } from "../lab/run.ts";
import { CourseError } from "../system/errors.ts";
import { mistakeScreen } from "./catalogue-proofs.ts";
import { starterWith } from "./hunts.ts";
import type { Block, Page } from "./page.ts";

/** A block that shows output, and what a real run prints in its place. */
export interface StaleOutput {
  block: Block;
  actual: string;
}

/** Runs whatever a page shows the output of, and gives the blocks that are not true. */
export async function staleOutputs(
  bench: Workbench,
  page: Page,
  chapter?: Chapter,
): Promise<StaleOutput[]> {
  const charts: Chart[] = [];
  if (chapter !== undefined && page.blocks.some(({ kind }) => kind === "lab")) {
    for await (const chart of runLab(chapter, true)) charts.push(chart);
  }
  const stale: StaleOutput[] = [];
  for (const block of page.blocks) {
    if (block.kind === "failure") {
      const actual = await failureOutput(bench, block.argument);
      if (actual !== block.code) stale.push({ block, actual });
    } else if (block.kind === "hunt" && chapter !== undefined) {
      const above = page.blocks.slice(0, page.blocks.indexOf(block));
      const result = await runHunt([bench], chapter, starterWith(chapter, above));
      const actual = stripVTControlCharacters(huntLines(chapter, result).join("\n"));
      if (actual !== block.code) stale.push({ block, actual });
    } else if (block.kind === "lab") {
      const chart = charts.find(({ id }) => id === block.argument);
      if (chart === undefined) throw new CourseError(`The lab has no chart "${block.argument}".`);
      const actual = stripVTControlCharacters(chartLines(chart).join("\n"));
      const essence = chart.varies ? wordsOf : String;
      if (essence(actual) !== essence(block.code)) stale.push({ block, actual });
    }
  }
  return stale;
}

/** `argument` is a task and the name of one of its mistakes. */
async function failureOutput(bench: Workbench, argument: string): Promise<string> {
  const { chapter } = findTarget(argument.split(" ")[0]);
  const mistake = mistakeNamed(await loadCatalogue(chapter), argument);
  return (await mistakeScreen(bench, chapter, mistake)).join("\n");
}

function wordsOf(text: string): string {
  return text.replace(/\P{L}+/gu, " ");
}
