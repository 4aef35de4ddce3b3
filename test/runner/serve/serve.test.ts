import { existsSync } from "node:fs";
import { afterAll, expect, test } from "vitest";
import { chapters } from "../../../runner/course/chapters.ts";
import { markSkipped } from "../../../runner/course/skip-mark.ts";
import { referenceTree } from "../../../runner/course/tree.ts";
import { cleanUp, serve } from "../../10-server/extra/server-process.ts";
import { Sandbox } from "../sandbox.ts";

const course = new Sandbox("whole");
afterAll(async () => {
  await cleanUp();
  course.remove();
});

test("serve names the chapter that is missing, and later runs the learner's own files", async () => {
  const { code, stderr } = await course.run("serve --port 0");
  expect(code).toBe(1);
  expect(stderr).toMatch(/chapter 1 \(.*\) does not pass yet/);
  expect(stderr).toContain("npm run serve -- --solutions --port 0");
  expect(existsSync(course.path(".data"))).toBe(false);

  for (const chapter of chapters()) course.save(markSkipped(referenceTree([chapter]), chapter));
  const main = [...referenceTree().keys()].findLast((file) => file.endsWith("/main.ts"));
  course.edit(main, `${course.read(`chapters/${main}`)}console.log("This one is mine.");\n`);
  const server = await serve([process.execPath, course.bin, "serve", "--port", "0"], course.root);
  await server.printed(/This one is mine/);
  expect(existsSync(course.path(".data", "appendonly.aof"))).toBe(true);

  for (const file of referenceTree().keys()) course.edit(file, "not even code (");
  expect(await course.run(`client --port ${server.port} ping`)).toMatchObject({ stdout: "PONG\n" });
  await course.run(`client --port ${server.port} shutdown`);
  expect((await server.ended).code).toBe(0);
});
