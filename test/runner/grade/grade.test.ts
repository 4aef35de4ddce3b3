import { existsSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { readSubmission } from "../../../runner/grade/submission.ts";
import { gradesJunit } from "../../../runner/grade/view.ts";
import { inCourse } from "../../../runner/system/paths.ts";
import { filesIn, saveFiles, temporaryFolder } from "../install/releases.ts";
import { ARRAY_MAP, POPS_THE_LAST, Sandbox, TALLY, TALLY_SOLVED } from "../sandbox.ts";

const teacher = new Sandbox();
afterAll(() => teacher.remove());

test("each task is marked by the teacher's suites, and a mistake costs marks once", async () => {
  const learner = temporaryFolder();
  saveFiles(learner, {
    [`chapters/${ARRAY_MAP}`]: POPS_THE_LAST.replaceAll("\n", "\r\n"),
    "chapters/01-array-map/table.ts": teacher.read("solutions/01-array-map/table.ts"),
    [`chapters/${TALLY}`]: `${TALLY_SOLVED}// mine\n`,
    "chapters/01-array-map/mine.test.ts": "not TypeScript (",
    "chapters/01-array-map/lab.ts": "not TypeScript (",
    "test/01-array-map/array-map.test.ts": "",
    "tsconfig.json": "{",
    ".kvbook/01-array-map.json": '{"version":1,"passed":true}',
  });
  const before = [filesIn(learner), filesIn(teacher.path("chapters"))];
  const words = [teacher.bin, "grade", learner, "--json", "--junit", "out/grades.xml"];
  const { code, stdout, stderr } = await teacher.run(words);

  const grades = JSON.parse(stdout);
  expect(grades).toMatchObject({ version: 1, seed: 1, passed: false, earned: 4, possible: 6 });
  expect(grades.chapters).toMatchObject([
    { state: "failed", earned: 3, standIns: [] },
    { state: "passed", standIns: ["01-array-map"], sameAsReference: false },
  ]);
  expect(grades.chapters[0].tasks[3]).toMatchObject({
    id: "1.4",
    state: "failed",
    place: { file: `chapters/${ARRAY_MAP}` },
  });
  expect(stderr).toContain("runs the learner's code");
  expect(code).toBe(1);

  const report = teacher.read("out/grades.xml");
  expect(report).toContain('<testsuite name="01-array-map" tests="5" failures="2" skipped="0">');
  expect(report).toContain("map.delete(&#34;a&#34;)");
  expect([filesIn(learner), filesIn(teacher.path("chapters"))]).toEqual(before);
  expect(existsSync(teacher.path(".kvbook/01-array-map.json"))).toBe(false);
});

test("skipped and missing chapters earn nothing, and are failures in JUnit", async () => {
  const learner = temporaryFolder();
  await teacher.run("skip 1 --yes");
  saveFiles(learner, { [ARRAY_MAP]: teacher.read(`chapters/${ARRAY_MAP}`) });
  saveFiles(teacher.root, { "g.xml": gradesJunit({ seed: 1, chapters: [] }) });
  const { code, stdout } = await teacher.run([teacher.bin, "grade", learner, "--junit", "g.xml"]);
  expect(stdout).toMatch(/skipped .* 0 of 5 tasks\n.* missing .* 0 of 1 tasks\n\n0 of 6 tasks/);
  expect(teacher.read("g.xml").match(/<failure /g)).toHaveLength(6);
  expect(code).toBe(1);
});

test("a report holds all of a long case, since grading saves none", () => {
  const steps = Array.from({ length: 30 }, (_, index) => `step(${index});`);
  const failure = { headline: "Wrong.", detail: "", steps, printed: [] };
  const task = { id: "1.1", title: "a", state: "failed", place: { file: "a", line: 1 }, failure };
  const chapters = [{ chapter: { name: "01-a" }, state: "failed", tasks: [task], standIns: [] }];
  expect(gradesJunit({ seed: 1, chapters }).match(/step\(\d+\);/g)).toEqual(steps);
});

test("a folder with no chapters is misuse, and a link to the solutions is no work", () => {
  const learner = temporaryFolder();
  expect(() => readSubmission(join(learner, "no"))).toThrow("there is no folder");
  expect(() => readSubmission(learner)).toThrow("holds no chapters");
  symlinkSync(inCourse("solutions/01-array-map"), join(learner, "01-array-map"), "junction");
  expect(readSubmission(learner).size).toBe(0);
});
