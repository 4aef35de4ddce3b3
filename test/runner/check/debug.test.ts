import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, expect, test } from "vitest";
import { inCourse } from "../../../runner/system/paths.ts";
import { SUSPECT_MS } from "../../harness/attempt.ts";
import { freePort } from "../../harness/redis-server.ts";
import { ARRAY_MAP, POPS_THE_LAST, Sandbox } from "../sandbox.ts";
import { Debugger } from "./debugger.ts";

const course = new Sandbox();
const sessions: Debugger[] = [];
afterAll(() => {
  for (const { child } of sessions) child.kill();
  course.remove();
});

const POP_LINE = POPS_THE_LAST.split("\n").findIndex((it) => it.includes("pairs.pop()")) + 1;

/** Stops in the learner's `delete`, stays longer than the hang guard allows, and steps on. */
async function pauseInDelete(args, cwd) {
  const session = new Debugger(args, cwd);
  sessions.push(session);
  await session.runTo(course.path("chapters", ARRAY_MAP), POP_LINE);
  const size = await session.evaluate("this.pairs.length");
  await sleep(2 * SUSPECT_MS);
  expect(await session.step()).toBe(POP_LINE + 1);
  expect(await session.evaluate("this.pairs.length")).toBe(size - 1);
  return session;
}

test("with no failing case, debug says how to get one", async () => {
  expect(await course.run("debug")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("npm run check"),
  });
});

test("F5 stops at a breakpoint in the learner's file, on the failing case", async () => {
  course.edit(ARRAY_MAP, POPS_THE_LAST);
  expect((await course.run("check")).stdout).toContain("F5 in VS Code");
  const [launch] = JSON.parse(readFileSync(inCourse(".vscode/launch.json"), "utf8")).configurations;
  const [cwd, ...args] = [launch.cwd, launch.program, ...launch.args].map((word) =>
    word.replace(/^\$\{workspaceFolder\}/, () => course.root),
  );
  const session = await pauseInDelete(["--inspect-brk=127.0.0.1:0", ...args], cwd);
  expect(await session.evaluate("key")).toBe("a");
  expect(await session.finish()).toBe(0);
  expect(session.output).toContain('map.delete("a");   // expected "b" to hold 1');
});

test("under vitest too, a debugger turns the hang guard off", async () => {
  const vitest = [inCourse("node_modules/vitest/vitest.mjs"), "run", "--project", "chapters"];
  const inspect = [`--inspect-brk=127.0.0.1:${await freePort()}`, "--no-file-parallelism"];
  const session = await pauseInDelete([...vitest, ...inspect, "-t", "1.4", "01-"], course.root);
  expect(await session.finish()).toBe(1);
  expect(session.output).toContain("A key that should be there is not.");
  expect(session.output).not.toContain("did not finish");
});
