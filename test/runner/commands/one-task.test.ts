import { readdirSync } from "node:fs";
import { afterAll, expect, test } from "vitest";
import { chapters } from "../../../runner/course/chapters.ts";
import { skippedTasks } from "../../../runner/course/skip-mark.ts";
import { starterOf } from "../../../runner/course/starter.ts";
import { withTaskReset, withTaskSkipped } from "../../../runner/course/task-code.ts";
import { referenceTree, starterTree } from "../../../runner/course/tree.ts";
import { inCourse } from "../../../runner/system/paths.ts";
import { ARRAY_MAP, ARRAY_MAP_SOLVED, arrayMapWith, Sandbox, TALLY } from "../sandbox.ts";

const course = new Sandbox();
afterAll(() => course.remove());

test.each(chapters())("each task of $name can be skipped and reset alone", (chapter) => {
  const starter = starterTree(chapter);
  for (const task of chapter.tasks) {
    const skipped = withTaskSkipped(starter, chapter, task);
    const unmarked = [...skipped].map(([file, text]) => [
      file,
      text.replace(/\n.*kvbook: task.*/g, ""),
    ]);
    expect(new Map(unmarked)).toEqual(starterTree(chapter, (id) => id !== task.id));
    expect(skippedTasks(chapter, skipped)).toEqual([task.id]);
    expect(withTaskReset(skipped, chapter, task)).toEqual(starter);
  }
});

test("a skip puts back an import that the editor took out, and refuses a broken file", () => {
  const chapter = chapters()[2];
  const file = "03-hash-functions/siphash.ts";
  const task = chapter.tasks.find(({ title }) => title === "sipRound");
  const tree = new Map(referenceTree([chapter]));
  tree.set(file, tree.get(file).replace(/import .*words\.ts";/, ""));
  expect(withTaskSkipped(tree, chapter, task).get(file)).toContain(
    'import { xor } from "./words.ts";',
  );
  tree.set(file, "const = 1;");
  expect(() => withTaskSkipped(tree, chapter, task)).toThrow(/line 1.*\nNothing was changed/);
});

test("a failing case is shown before a type error, and one task can be checked alone", async () => {
  const wrong = arrayMapWith("return this.indexOf(key) !== -1;", "return 1;");
  course.edit(ARRAY_MAP, `// mine\n${wrong}`.replaceAll("\n", "\r\n"));
  expect((await course.run("check")).stdout).toMatch(
    /✗ 1\.2 has .*:36[\s\S]*map\.has[\s\S]*✗ Type error/,
  );
  expect(await course.run("check 1.1")).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("✓ 1.1"),
  });
  expect((await course.run("check 2.1")).stdout).toContain("Chapter 2 is locked");
});

test("npm test ends with how the learner's own code stands, and plain vitest runs only theirs", async () => {
  const { code, stdout } = await course.run("test 1");
  expect(stdout).toMatch(/passed, 0 failed\n[\s\S]*It does not pass yet.*\n$/);
  expect(code).toBe(0);
  const listed = await course.run([
    inCourse("node_modules/vitest/vitest.mjs"),
    "list",
    "--filesOnly",
    "test/01",
  ]);
  expect(listed.stdout.trim()).toBe("[chapters] test/01-array-map/array-map.test.ts");
});

test("a skipped task opens the next chapter, and never shows as passed", async () => {
  expect((await course.run("skip 1.2 --yes")).stdout).toContain("Next: task 2.1");
  expect(course.read(`chapters/${ARRAY_MAP}`)).toMatch(/^\/\/ mine\r\n/);
  expect(readdirSync(course.path(".backups/01-array-map"))).toHaveLength(1);
  const { code, stdout } = await course.run("check 1 --json");
  const [chapter] = JSON.parse(stdout).chapters;
  expect([code, chapter.state, chapter.tasks[1].state]).toEqual([1, "skipped", "skipped"]);
  const [graded] = JSON.parse((await course.run("grade . --json")).stdout).chapters;
  expect(graded).toMatchObject({ state: "skipped", earned: 4 });
});

test("a range and --all ask once, and a task of a skipped chapter can be taken back", async () => {
  const { stdout } = await course.run("skip 1-2", "y\n");
  expect(stdout.match(/\[y\/N\]/g)).toHaveLength(1);
  expect(stdout).toContain("No chapter is left");
  expect((await course.run("reset 1.4 --yes")).stdout).toContain("Next: task 1.4");
  expect((await course.run("reset --all", "y\n")).stdout).toContain("Next: task 1.1");
  expect(course.read(`chapters/${ARRAY_MAP}`)).toBe(
    starterOf(ARRAY_MAP_SOLVED).replaceAll("\n", "\r\n"),
  );
  expect(course.read(`chapters/${TALLY}`)).toContain("TODO 2.1");
});

test("a task that passes gets its tick, and play opens the chapter that was worked on", async () => {
  course.edit(
    ARRAY_MAP,
    starterOf(ARRAY_MAP_SOLVED, (task) => task !== "1.1"),
  );
  expect((await course.run("check")).stdout).toMatch(/✓ 1\.1 indexOf\s+▸ Next: task 1\.2/);
  course.edit(ARRAY_MAP, ARRAY_MAP_SOLVED);
  expect((await course.run("play", "set a 1\ndel a")).stdout).toMatch(/Chapter 1 [\s\S]*= true/);
});
