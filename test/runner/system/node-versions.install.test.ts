import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test, vi } from "vitest";
import { writeText } from "../../../runner/system/files.ts";
import { runNpm } from "../../../runner/system/npm.ts";
import { cleanUp, KVBOOK, run, serve, serveCommand } from "../../10-server/extra/server-process.ts";
import { ARRAY_MAP, ARRAY_MAP_SOLVED, POPS_THE_LAST, Sandbox } from "../sandbox.ts";

// Each test downloads a Node.
vi.setConfig({ testTimeout: 300_000 });

const folder = mkdtempSync(join(tmpdir(), "kvbook nodes "));
const courses: Sandbox[] = [];
afterAll(async () => {
  await cleanUp();
  for (const course of courses) course.remove();
  rmSync(folder, { recursive: true, force: true });
});

/** A fresh course, run by the Node that the `node` package has under this version. */
async function courseOn(version) {
  const home = join(folder, version);
  const manifest = { dependencies: { node: version }, allowScripts: { node: true } };
  writeText(join(home, "package.json"), JSON.stringify(manifest));
  expect(await runNpm(["install", "--silent", "--no-audit"], home)).toBe(0);
  const course = new Sandbox();
  course.node = join(home, "node_modules/node/bin/node");
  courses.push(course);
  return course;
}

test.each(["18", "20.18"])("Node %s gets one line", async (version) => {
  expect(await (await courseOn(version)).run("start")).toEqual({
    code: 1,
    stdout: "",
    stderr: expect.stringMatching(`^kvbook needs Node .* this is ${version}\\..*\n$`),
  });
});

test.each(["20.19.0", "22", "24"])("the course runs on Node %s", async (version) => {
  const course = await courseOn(version);
  const shows = async (command, code, text, input) =>
    expect(await course.run(command, input)).toEqual({
      code,
      stdout: expect.stringContaining(text),
      stderr: "",
    });
  course.edit(ARRAY_MAP, POPS_THE_LAST);
  await shows("start", 0, "✗ 1.4 delete");
  await shows("debug", 0, "ran to its end");
  course.edit(ARRAY_MAP, ARRAY_MAP_SOLVED);
  await shows("check 1", 0, "Chapter 1 passes");
  await shows("lab 1", 0, "one key");
  await shows("play 1", 0, '[0] a="1"', "set a 1\n");

  const server = await serve(serveCommand(course.path(".data")).with(0, course.node));
  const client = KVBOOK.with(0, course.node).concat("client", "--port", `${server.port}`);
  expect((await run(client, "set a 1\nget a\nshutdown\n")).stdout).toBe('OK\n"1"\n');
  expect(await server.ended).toMatchObject({ code: 0, stderr: "" });
});
