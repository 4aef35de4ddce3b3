import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { afterAll, describe, expect, test } from "vitest";
import { starterOf } from "../../../runner/course/starter.ts";
import { ARRAY_MAP, ARRAY_MAP_SOLVED, arrayMapWith, Sandbox } from "../sandbox.ts";

const course = new Sandbox();
afterAll(() => course.remove());

describe("misuse", () => {
  test.each([
    ["check 99", 'there is no chapter "99"'],
    ["hint 1.9", "there is no task 1.9"],
    ["status --nope", "unknown option '--nope'"],
    ["check --seed x", "must be a whole number"],
    ["check --junit package.json", '--junit would overwrite "package.json"'],
    ["grade . --junit chapters", '--junit would overwrite "chapters"'],
  ])("%s gets one line and exit 2", async (command, message) => {
    const { code, stdout, stderr } = await course.run(command);
    expect(stderr).toMatch(/^error: [^\n]+\n$/);
    expect(stderr).toContain(message);
    expect([code, stdout]).toEqual([2, ""]);
  });

  test("a flag that npm kept for itself is not ignored", async () => {
    const { code, stderr } = await course.run("lab", "", {
      npm_lifecycle_event: "lab",
      npm_config_json: "true",
    });
    expect(stderr).toContain("npm run lab -- --json");
    expect(code).toBe(2);
  });
});

test("a copy inside node_modules sends the learner to init", async () => {
  const installed = course.path("installer/node_modules/kvbook");
  for (const path of ["runner", "test/harness", "package.json"]) {
    cpSync(course.path(path), `${installed}/${path}`, { recursive: true });
  }
  const { code, stderr } = await course.run([`${installed}/runner/kvbook.js`, "start"]);
  expect([code, stderr]).toEqual([1, expect.stringContaining("Run kvbook init DIR first")]);
});

test("diff ignores line ends", async () => {
  course.edit(ARRAY_MAP, ARRAY_MAP_SOLVED.replaceAll("\n", "\r\n"));
  expect(await course.run("diff 01")).toMatchObject({
    code: 0,
    stdout: "Your code is the same as the reference.\n",
  });
});

describe("skip and reset", () => {
  const mine = Buffer.from([0xff, 0xfe, 0x6d, 0x00, 0x0d, 0x00, 0x0a, 0x00]);
  const saved = () =>
    readdirSync(course.path(".backups/01-array-map")).map((folder) =>
      readFileSync(course.path(".backups/01-array-map", folder, "array-map.ts")),
    );

  test("change nothing without a yes", async () => {
    writeFileSync(course.path("chapters", ARRAY_MAP), mine);
    expect((await course.run("reset 1", "n\n")).code).toBe(1);
    expect((await course.run("skip 1")).code).toBe(2);
    expect(readFileSync(course.path("chapters", ARRAY_MAP))).toEqual(mine);
  });

  test("keep every version that they replace, byte for byte, and leave other files be", async () => {
    course.edit("01-array-map/helper.ts", "export const mine = 1;\n");
    expect((await course.run("skip 1", "y\n")).stdout).toContain(
      "Your files are in .backups/01-array-map/",
    );
    expect(course.read(`chapters/${ARRAY_MAP}`)).toContain(ARRAY_MAP_SOLVED);
    expect((await course.run("reset 1 --yes")).code).toBe(0);
    expect(course.read(`chapters/${ARRAY_MAP}`)).toBe(starterOf(ARRAY_MAP_SOLVED));
    expect(course.read("chapters/01-array-map/helper.ts")).toBe("export const mine = 1;\n");
    expect(saved()).toHaveLength(2);
    expect(saved()).toContainEqual(mine);
  });
});

test("play redraws, and goes on after bad input, a stub and a broken invariant", async () => {
  const alwaysAdds = arrayMapWith(
    "if (index === -1) this.pairs.push",
    "if (index > -2) this.pairs.push",
  );
  course.edit(
    ARRAY_MAP,
    starterOf(alwaysAdds, (task) => task === "1.4"),
  );
  const typed = [
    'set "a\\u001b" 1',
    "jump",
    "set a",
    "fill many",
    'get "a',
    "delete a",
    "fill 1",
    "fill 1",
    "restart",
  ];
  const { code, stdout } = await course.run("play 1", typed.join("\n"));
  for (const text of [
    '[0] "a\\u001b"="1"',
    'There is no command "jump"',
    "Write it like this: set KEY VALUE",
    'COUNT must be a whole number, not "many"',
    "needs its closing quote",
    "Task 1.4 is not written yet.",
    'An invariant broke: "One pair per key"',
  ]) {
    expect(stdout).toContain(text);
  }
  expect(stdout).toMatch(/> restart\n.*\n +pairs\n +\(empty\)/);
  expect(code).toBe(0);
});
