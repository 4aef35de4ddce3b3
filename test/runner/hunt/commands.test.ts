import { appendFileSync, rmSync } from "node:fs";
import { afterAll, expect, test } from "vitest";
import { RunningCommand } from "../../../runner/authoring/running-command.ts";
import { ARRAY_MAP, ARRAY_MAP_SOLVED, Sandbox } from "../sandbox.ts";

const HUNT = "01-array-map/hunt.test.ts";
const course = new Sandbox();
afterAll(() => course.remove());

const starter = course.read(`chapters/${HUNT}`);
const ONE_BUG = `${starter}test("zero", () => expect(new ArrayMap().set("a", 0).get("a")).toBe(0));\n`;

test("a hunt needs none of the chapter, and keeps its answers back", async () => {
  course.edit(HUNT, ONE_BUG);
  const { code, stdout } = await course.run("hunt --json");
  expect(JSON.parse(stdout)).toMatchObject({ version: 1, state: "open", caught: 1 });
  expect(code).toBe(1);

  appendFileSync(
    course.path("chapters/01-array-map/hints.md"),
    "## Bug 2\n<details><summary>Hint</summary>It grows.</details>",
  );
  expect((await course.run("hint 1.hunt")).stdout).toMatch(/Bug 2, hint 1 of 3\s+It grows/);
  expect((await course.run("hunt 1 1")).stdout).toContain("waits until chapter 1 passes");
  expect(await course.run("alternatives 1 1")).toMatchObject({ code: 1, stdout: "" });
  expect((await course.run("status")).stdout).toMatch(/0 of 5 tasks +hunt: 1 of 7\n.*tasks\n/);
});

test("a broken hunt changes no verdict, and a chapter that passes shows our code", async () => {
  course.edit(ARRAY_MAP, ARRAY_MAP_SOLVED);
  course.edit(HUNT, 'import "../02-tally/tally.ts"; not TypeScript (');
  const check = await course.run("check 1");
  expect(check).toMatchObject({ code: 0, stdout: expect.stringContaining("npm run hunt 1") });

  course.edit(HUNT, ONE_BUG);
  expect((await course.run("hunt 1 1")).stdout).toMatch(/^\+.*\|\| undefined/m);
  expect((await course.run("alternatives 1 1")).stdout).toMatch(/shortest[\s\S]*^\+.*findIndex/m);
});

test("grade shows a hunt apart from the tasks", async () => {
  const grades = JSON.parse((await course.run("grade . --json")).stdout);
  expect(grades.chapters[0]).toMatchObject({ earned: 5, hunt: { state: "open", caught: 1 } });
  expect(grades.chapters[1]).not.toHaveProperty("hunt");
});

test("only a reset of the hunt replaces it, and keeps a copy", async () => {
  await course.run("skip 1 --yes");
  await course.run("reset 1 --yes");
  expect((await course.run("diff 1.hunt")).stdout).toContain('-test("zero"');
  const { stdout } = await course.run("reset 1.hunt --yes");
  expect(course.read(`${/\.backups\S+(?=\nTo get)/.exec(stdout)[0]}/hunt.test.ts`)).toBe(ONE_BUG);
  expect(course.read(`chapters/${HUNT}`)).toBe(starter);
});

test("it runs again on each save", async () => {
  rmSync(course.path("chapters", HUNT));
  const hunt = new RunningCommand(course, ["hunt", "1", "--watch"]);
  try {
    expect(await hunt.settle()).toContain("npm run reset 1.hunt");
    course.edit(HUNT, course.read(`solutions/${HUNT}`));
    expect(await hunt.settle()).toContain("Every bug is caught");
  } finally {
    await hunt.stop();
  }
});

test.each([
  ["hunt 2", "chapter 2 has no hunt"],
  ["hunt 1 9", "bugs 1 to 7"],
  ["hunt 1 --json --watch", "only one of"],
])("%s is misuse", async (command, words) => {
  const { code, stderr } = await course.run(command);
  expect([code, stderr]).toEqual([2, expect.stringContaining(words)]);
});
