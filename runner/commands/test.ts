import { testsLeftOut } from "../../test/harness/optional.ts";
import { currentOf, survey } from "../check/gate.ts";
import { statusLines } from "../check/status-view.ts";
import { withWorkbench } from "../check/workbench.ts";
import { type Chapter, chapters, findChapter } from "../course/chapters.ts";
import { isUntouched } from "../course/tree.ts";
import { ROOT, requirePlainPath } from "../system/paths.ts";
import { colors, print } from "../system/terminal.ts";

export interface TestOptions {
  seed?: number;
}

export async function run(which: string | undefined, { seed }: TestOptions): Promise<number> {
  const chapter = which === undefined ? undefined : findChapter(which);
  requirePlainPath();
  const notice = [
    "npm test checks the course itself: the reference solutions and the runner.",
    `To check your own code, run ${colors.bold("npm start")}.`,
  ];
  print(notice);
  // A learner's check of the course should not depend on chance, so the seed is fixed.
  process.env.KVBOOK_SEED = String(seed ?? 1);
  process.env.KVBOOK_ALL_PROJECTS = "1";
  if (!colors.isColorSupported) process.env.NO_COLOR = "1";
  // vitest settles on its colours as it is imported.
  const { startVitest } = await import("vitest/node");

  const vitest = await startVitest("test", [chapter ? `test/${chapter.name}/` : "test/"], {
    root: ROOT,
    watch: false,
    allowOnly: false,
    project: chapter ? ["solutions"] : ["solutions", "runner"],
    maxWorkers: "100%",
  });
  const modules = vitest.state.getTestModules();
  const tests = modules.flatMap((module) => [...module.children.allTests()]);
  const passed = tests.filter((test) => test.result().state === "passed").length;
  const broken = modules.filter((module) => module.errors().length > 0).length;
  // A skipped test counts as failed: here nothing is skipped unless something else went wrong.
  const failed = tests.length - passed + broken + vitest.state.getUnhandledErrors().length;
  await vitest.close();
  for (const { needs, variable } of testsLeftOut()) {
    print([`The tests that need ${needs} were left out. ${variable}=1 runs them too.`]);
  }
  print([...notice, `${passed} passed, ${failed} failed`]);
  if (!(chapter ? [chapter] : chapters()).every(isUntouched)) await showOwnCode(chapter);
  return failed === 0 && passed > 0 ? 0 : 1;
}

/** A count of passes is easily taken for a verdict on the learner's code, so that has the last word. */
async function showOwnCode(until: Chapter | undefined): Promise<void> {
  const standings = await withWorkbench((bench) => survey(bench, { until }));
  const current = currentOf(standings);
  const target = (until ? undefined : current) ?? standings[standings.length - 1];
  print(["", "That was the course's own code. Yours stands like this:", ...statusLines([target])]);
  if (current !== undefined)
    print([`It does not pass yet. To see why: npm run check ${current.chapter.number}`]);
}
