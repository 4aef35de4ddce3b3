import fs from "node:fs";
import { afterAll, beforeAll, expect, test } from "vitest";
import { RunningCommand } from "../../../runner/authoring/running-command.ts";
import { ARRAY_MAP, ARRAY_MAP_SOLVED, POPS_THE_LAST, Sandbox } from "../sandbox.ts";

const course = new Sandbox();
const watcher = new RunningCommand(course);
beforeAll(() => watcher.settle());
afterAll(async () => {
  await watcher.stop();
  course.remove();
});

/** The output up to the watcher's next rest after `wanted`, with its lines unwrapped. */
async function pageWith(wanted) {
  const output = (await watcher.readUntil(wanted)) + (await watcher.settle());
  return output.replace(/\s+/g, " ");
}

test("another style, helpers and stray files change neither the verdict nor the diff", async () => {
  const restyled = POPS_THE_LAST.replace(/\/\*\*[\s\S]*?\*\//g, "")
    .replace("delete(key: K): boolean {", "delete = (key: K): boolean => {")
    .replace("return -1", "return NONE")
    .replace(/^( {2})+/gm, (margin) => "\t".repeat(margin.length / 2))
    .replace(/;$/gm, "")
    .replaceAll('"', "'");
  const text = `import { NONE } from './lib/none.ts'\n${restyled}`;
  const line = text.split("\n").findIndex((it) => it.includes("delete =")) + 1;
  course.edit("01-array-map/lib/none.ts", "export const NONE = -1");
  course.edit("01-array-map/copy.ts", "// kvbook: skipped.\nimport 'left-pad'; not code (");
  course.edit(ARRAY_MAP, `\uFEFF${text.replaceAll("\n", "\r\n")}`);
  expect(await pageWith("F5 in VS Code")).toContain(`✗ 1.4 delete chapters/${ARRAY_MAP}:${line} `);

  watcher.process.stdin.write("dy");
  await watcher.settle();
  const diff = await watcher.settle();
  expect(diff).toContain(`chapters/${ARRAY_MAP}:${line}\n`);
  expect(diff.match(/^\+ {2}.*/gm)).toEqual([
    "+  delete(key: K): boolean {",
    "+    this.pairs[index] = this.pairs[this.pairs.length - 1];",
  ]);
});

test("a damaged cache entry is named and made afresh", async () => {
  const entry = course.path(".kvbook/01-array-map.json");
  fs.writeFileSync(entry, '{"version":1,"passed":"yes"}');
  watcher.process.stdin.write("r");
  expect(await pageWith("was damaged")).toContain(".kvbook/01-array-map.json was damaged");
  expect(JSON.parse(fs.readFileSync(entry, "utf8")).passed).toBe(false);

  fs.writeFileSync(course.path(".kvbook/hints.json"), "\0garbage");
  watcher.process.stdin.write("h");
  expect(await pageWith("was damaged")).toContain("hints.json was damaged");
});

test("a file in place of the cache is named and left alone", async () => {
  const message = ".kvbook is a file, where a folder should be. Delete it or rename it.";
  fs.rmSync(course.path(".kvbook"), { recursive: true });
  fs.writeFileSync(course.path(".kvbook"), "mine");
  watcher.process.stdin.write("r");
  expect(await pageWith("could not run")).toContain(message);
  expect(await course.run("check")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(message),
  });
  expect(course.read(".kvbook")).toBe("mine");
  fs.rmSync(course.path(".kvbook"));
});

test("deleted files are noticed, and can be put back with no harm to the others", async () => {
  fs.rmSync(course.path("chapters"), { recursive: true });
  expect(await pageWith("The folder")).toContain("chapters/01-array-map is missing");
  course.edit(ARRAY_MAP, ARRAY_MAP_SOLVED);
  expect((await course.run("reset 1 --missing")).stdout).toBe(
    "Put back chapters/01-array-map/table.ts\nPut back chapters/01-array-map/hunt.test.ts\n",
  );
  expect(course.read(`chapters/${ARRAY_MAP}`)).toBe(ARRAY_MAP_SOLVED);
  expect(await pageWith("Chapter 2 ")).toContain("The folder chapters/02-tally is missing");
});
