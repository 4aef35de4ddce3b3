import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { afterAll, describe, expect, test } from "vitest";
import {
  ARRAY_MAP,
  ARRAY_MAP_SOLVED,
  arrayMapWith,
  POPS_THE_LAST,
  Sandbox,
  TALLY,
  TALLY_SOLVED,
} from "../sandbox.ts";

const course = new Sandbox();
afterAll(() => course.remove());

// These follow one learner through the course, so they run in order.
describe("the gate", () => {
  test("with no terminal, start names the first task, its file and its lesson", async () => {
    const { code, stdout } = await course.run("start");
    expect(stdout).toContain("Next: task 1.1");
    expect(stdout).toMatch(/chapters\/01-array-map\/array-map\.ts:\d+/);
    expect(stdout).toContain("chapters/01-array-map/README.md");
    expect(code).toBe(0);
  });

  test("a chapter is locked, even if solved, and the one that blocks it is shown", async () => {
    course.edit(ARRAY_MAP, POPS_THE_LAST);
    course.edit(TALLY, TALLY_SOLVED);
    const { code, stdout } = await course.run("check 02-tally --junit out/report.xml");
    expect(code).toBe(1);
    expect(stdout).toContain("Chapter 2 is locked until chapter 1 passes");
    expect(stdout).toContain('map.delete("a");   // expected "b" to hold 1, got no such key');
    expect(stdout).toMatch(/Before the last step +After it/);
    expect(stdout).not.toMatch(/node_modules|\n\s+at /);
    expect(stdout).not.toContain("\x1b");

    const report = course.read("out/report.xml");
    expect(report).toContain('<testsuite name="01-array-map" tests="5" failures="2" skipped="0">');
    expect(report).toContain('<skipped message="The chapter is locked.">');
    expect(report).toContain("map.delete(&#34;a&#34;)");
  });

  test("the failing case is saved as a program that runs on the learner's code", async () => {
    writeFileSync(
      course.path(".kvbook/mine.ts"),
      `${course.read(".kvbook/case.ts")}console.log([...map]);`,
    );
    const { stdout } = await course.run(["--import", "tsx", ".kvbook/mine.ts"]);
    expect(stdout).toBe("[ [ 'a', 1 ] ]\n");
  });

  test("solved chapters pass, also with CRLF, a byte-order mark and a damaged cache", async () => {
    course.edit(ARRAY_MAP, `\uFEFF${ARRAY_MAP_SOLVED.replaceAll("\n", "\r\n")}`);
    writeFileSync(course.path(".kvbook/01-array-map.json"), '{"version":1,"passed":tr');
    const { code, stdout } = await course.run("check --all --json --seed 7");
    expect(JSON.parse(stdout)).toMatchObject({
      passed: true,
      chapters: [
        { name: "01-array-map", state: "passed", seed: 7 },
        { name: "02-tally", state: "passed", tasks: [{ id: "2.1", state: "passed" }] },
      ],
    });
    expect(code).toBe(0);
  });

  test("the lab runs on the learner's code", async () => {
    const { code, stdout } = await course.run("lab 1 --json");
    expect(JSON.parse(stdout).charts[0].bars).toEqual([["one key", 1]]);
    expect(code).toBe(0);
  });

  test("an earlier chapter that passes its own suite is still named as the cause", async () => {
    course.edit(
      ARRAY_MAP,
      arrayMapWith(
        "if (index === -1) this.pairs.push",
        "if (this.size === 71) return this;\nif (index === -1) this.pairs.push",
      ),
    );
    const { code, stdout } = await course.run("check");
    expect(stdout).toContain("✗ 2.1 tally");
    expect(stdout).toContain("Look in chapter 1 (chapters/01-array-map)");
    expect(stdout).toContain("tally(72);   // expected 72, got 71");
    expect(code).toBe(1);
  });

  test("a seed that found a failure is replayed, and the learner's own bug blames nobody", async () => {
    course.edit(ARRAY_MAP, `${ARRAY_MAP_SOLVED}// mine\n`);
    course.edit(TALLY, TALLY_SOLVED.replace("return seen.size", "return limit < 100 ? -1 : limit"));
    await course.run("check 2 --seed 4242");
    const [chapter] = JSON.parse((await course.run("check 2 --json")).stdout).chapters;
    expect(chapter).toMatchObject({ passed: false, seed: 4242 });
    expect(chapter.blame).toBeUndefined();
  });

  test("a suite with a skipped test is no pass", async () => {
    course.edit(TALLY, TALLY_SOLVED);
    const path = "test/02-tally/tally.test.ts";
    const suite = course
      .read(path)
      .replace("const body", 'test.skip("later", () => {}); const body');
    writeFileSync(course.path(path), `import { test } from "vitest";${suite}`);
    const { code, stdout } = await course.run("check 2");
    expect(stdout).toContain("Not all of this task's tests ran");
    expect(code).toBe(1);
  });

  test("a skipped chapter opens the next and never shows as passed, even in a new cache", async () => {
    await course.run("skip 1 --yes");
    expect(readdirSync(course.path(".kvbook")).filter((name) => name.startsWith("run-"))).toEqual(
      [],
    );
    rmSync(course.path(".kvbook"), { recursive: true });
    const { stdout } = await course.run("status");
    expect(stdout).toMatch(/1 +Array map +skipped .* 0 of 5 tasks.*\n.* 2 +tally +current/);
    expect((await course.run("check 1")).code).toBe(1);
  });
});
