// Grading code that runs away takes seconds for each task, so these are among the slow tests.
import { readFileSync } from "node:fs";
import { afterAll, expect, test } from "vitest";
import { starterOf } from "../../../runner/course/starter.ts";
import { referenceTree } from "../../../runner/course/tree.ts";
import { inCourse } from "../../../runner/system/paths.ts";
import { saveFiles, temporaryFolder } from "../install/releases.ts";
import {
  ARRAY_MAP,
  ARRAY_MAP_SOLVED,
  arrayMapWith,
  POPS_THE_LAST,
  Sandbox,
  TALLY,
  TALLY_SOLVED,
} from "../sandbox.ts";

const TABLE = "01-array-map/table.ts";
const IN_DELETE = "this.pairs[index] = this.pairs[this.pairs.length - 1];";
const course = new Sandbox();
afterAll(() => course.remove());

async function grade(arrayMap, tally = TALLY_SOLVED) {
  const learner = temporaryFolder();
  saveFiles(learner, {
    [ARRAY_MAP]: arrayMap,
    [TABLE]: referenceTree().get(TABLE),
    [TALLY]: tally,
  });
  const { code, stdout } = await course.run([course.bin, "grade", learner, "--json"]);
  const { chapters } = JSON.parse(stdout);
  const marks = chapters.map(({ tasks }) => tasks.map(({ state }) => state[0]).join("")).join(" ");
  return { code, chapters, marks };
}

test("right answers earn everything", async () => {
  const { code, chapters, marks } = await grade(ARRAY_MAP_SOLVED);
  expect(marks).toBe("ppppp p");
  expect(chapters[1]).toMatchObject({ standIns: [], sameAsReference: true });
  expect(code).toBe(0);
});

test.each([
  ["hangs", "while (index >= 0) {}", /did not finish/],
  ["ends the process", 'process.kill(process.pid, "SIGKILL");', /ended the process/],
])("the tasks after one that %s are run too", async (_, mistake, reason) => {
  const { chapters, marks } = await grade(arrayMapWith(IN_DELETE, mistake));
  expect(marks).toBe("pppff p");
  expect(chapters[0].tasks[3].reason).toMatch(reason);
  expect(chapters[0].tasks[4].reason).toMatch(reason);
});

test.each([
  ["cannot be parsed", "class {", "syntax"],
  ["hangs as it is imported", "while (Date.now() > 0) {}", "crash"],
])("a chapter that %s loses its own tasks only", async (_, mistake, kind) => {
  const { chapters, marks } = await grade(ARRAY_MAP_SOLVED + mistake);
  expect(marks).toBe("fffff p");
  expect(chapters[0].defect.kind).toBe(kind);
});

test("a type error keeps the chapter from passing, and its tasks keep their marks", async () => {
  const { code, chapters, marks } = await grade(
    `${ARRAY_MAP_SOLVED}export const n: number = "";\n`,
  );
  expect(marks).toBe("ppppp p");
  expect(chapters).toMatchObject([
    { state: "failed", defect: { kind: "type" } },
    { state: "passed" },
  ]);
  expect(code).toBe(1);
});

test("a chapter may rest on what the learner added to one that fails", async () => {
  const { chapters, marks } = await grade(
    `${POPS_THE_LAST}export const FIRST = 0;\n`,
    TALLY_SOLVED.replace("{ ArrayMap }", "{ ArrayMap, FIRST }").replace("key = 0", "key = FIRST"),
  );
  expect(marks).toBe("pppff p");
  expect(chapters[1].standIns).toEqual([]);
});

test("the workflow is green for work still to do, and red for work that is wrong", async () => {
  const workflow = readFileSync(inCourse(".github/workflows/chapters.yml"), "utf8");
  const words = /run: node (.*)/.exec(workflow)[1].split(" ");
  const run = () => course.run(words, "", { GITHUB_STEP_SUMMARY: course.path("summary.md") });

  course.edit(
    ARRAY_MAP,
    starterOf(ARRAY_MAP_SOLVED, (task) => task > "1.2"),
  );
  expect((await run()).code).toBe(0);
  expect(course.read("summary.md")).toContain("2 of 6 tasks, with seed 1.");

  course.edit(ARRAY_MAP, POPS_THE_LAST);
  const { code, stdout } = await run();
  expect(stdout).toContain('map.delete("a");');
  expect(JSON.parse(course.read("reports/grades.json")).earned).toBe(3);
  expect(code).toBe(1);
});
