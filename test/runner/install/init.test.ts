import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { starterOf } from "../../../runner/course/starter.ts";
import { RECORD } from "../../../runner/install/record.ts";
import { PACKED_LOCK } from "../../../runner/install/release.ts";
import { recordForInit } from "../../../runner/install/target.ts";
import { ARRAY_MAP, ARRAY_MAP_SOLVED, Sandbox } from "../sandbox.ts";
import { filesIn, release, saveFiles, TinyCourse, temporaryFolder } from "./releases.ts";

const source = new Sandbox();
afterAll(() => source.remove());

/** Stands in for npm. It says what it was asked, and fails if told to. */
const NPM = `import { mkdirSync } from "node:fs";
  console.log("npm was run:", process.argv[2]);
  mkdirSync("node_modules", { recursive: true });
  process.exitCode = Number(process.env.NPM_EXIT);`;

const kvbook = (command, folder, NPM_EXIT = "0") =>
  source.run([source.bin, command, folder], "", {
    npm_execpath: source.path("npm-cli.js"),
    NPM_EXIT,
  });

test("a used copy makes a new course, through a failed install, and then updates it", async () => {
  const used = {
    "chapters/01-array-map/helper.ts": "// mine\n",
    "chapters/01-array-map/notes.txt": "Mine.\n",
    "runner/.data/log": "data",
    ".backups/01-array-map/old.ts": "// old\n",
    ".kvbook/hints.json": "{}",
    ".env": "mine",
  };
  saveFiles(source.root, {
    ...used,
    [`chapters/${ARRAY_MAP}`]: ARRAY_MAP_SOLVED,
    "npm-cli.js": NPM,
    // As npm leaves a package that it has installed.
    ".npmignore": "node_modules/\n",
    [PACKED_LOCK]: '{ "packages": { "node_modules/a": { "version": "1.0.0" } } }',
  });
  const root = join(temporaryFolder(), "mön cours", "kv");

  const failed = await kvbook("init", root, "1");
  expect(failed.stderr).toMatch(/its packages are not[\s\S]*cd .*mön cours.*\n +npm ci/);
  expect(failed.code).toBe(1);
  const again = await kvbook("init", root);
  expect(again.stdout).toMatch(/\[1\/2\][\s\S]*\[2\/2\][\s\S]*npm was run: ci[\s\S]*npm start/);
  expect(again.code).toBe(0);

  const files = filesIn(root);
  expect(files[`chapters/${ARRAY_MAP}`]).toBe(starterOf(ARRAY_MAP_SOLVED));
  expect(files[".gitignore"]).toBe("node_modules/\n");
  expect(files["package-lock.json"]).toBe(source.read(PACKED_LOCK));
  expect(files["chapters/01-array-map/lab.ts"]).toBeDefined();
  expect(Object.keys(used).filter((path) => path in files)).toEqual([]);
  expect(() => recordForInit(root, release("0.0.0"))).toThrow("holds a course already");

  saveFiles(source.root, { "chapters/01-array-map/README.md": "# 1. Newer\n" });
  const lessonOnly = await kvbook("update", root);
  expect(lessonOnly.stdout).toContain("Files: 1 updated, 0 added, 0 removed.");
  expect(lessonOnly.stdout).not.toContain("npm was run");
  expect(readFileSync(join(root, `chapters/${ARRAY_MAP}`), "utf8")).toContain("TODO 1.1");

  saveFiles(source.root, { [PACKED_LOCK]: source.read(PACKED_LOCK).replace("1.0.0", "2.0.0") });
  expect((await kvbook("update", root)).stdout).toContain("npm was run: ci");
});

test("init refuses a file, and a folder that holds anything but what a killed init left", () => {
  const next = release("1.0.0");
  const folder = temporaryFolder();
  saveFiles(folder, { [`${RECORD}.kvbook-part`]: "{" });
  expect(recordForInit(folder, next).isNew).toBe(true);
  saveFiles(folder, { ".hidden": "" });
  expect(() => recordForInit(folder, next)).toThrow('is not empty (it holds ".hidden")');
  expect(() => recordForInit(join(folder, ".hidden"), next)).toThrow("is a file");
  expect(() => recordForInit(new TinyCourse().root, next)).toThrow("use update");
  expect(existsSync(join(folder, RECORD))).toBe(false);
});

if (process.platform !== "win32") {
  test("a script stays a program", () => {
    const { root } = new TinyCourse({}, release("1.0.0", { ".ci/run": "#!/bin/sh\n" }));
    expect(statSync(join(root, ".ci/run")).mode & 0o100).toBe(0o100);
  });
}
