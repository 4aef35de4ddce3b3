import { execSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { afterAll, beforeAll, expect, test } from "vitest";
import { RunningCommand } from "../../../runner/authoring/running-command.ts";
import { ARRAY_MAP, ARRAY_MAP_SOLVED, arrayMapWith, POPS_THE_LAST, Sandbox } from "../sandbox.ts";

const course = new Sandbox();
const watcher = new RunningCommand(course);
beforeAll(() => watcher.settle());
afterAll(async () => {
  await watcher.stop();
  course.remove();
});

const SEARCH = "for (let index = 0; index < this.pairs.length; index++) {";
const inIndexOf = (code) => arrayMapWith(SEARCH, `${code}\n${SEARCH}`);
const lineOf = (text, code) => text.slice(0, text.indexOf(code)).split("\n").length;

/** Saves, and gives the first verdict that follows. */
async function verdictOn(text, ending) {
  course.edit(ARRAY_MAP, text);
  const output = await watcher.readUntil(ending);
  return output.slice(output.lastIndexOf("Chapter 1 "));
}

test("keys show hints under the verdict, the task's answer after a question, and the chapters", async () => {
  watcher.process.stdin.write("hhdyl");
  expect(await watcher.settle()).not.toContain("Idea.");
  expect(await watcher.settle()).toMatch(/Next: task 1\.1[\s\S]*Idea\./);
  expect(await watcher.settle()).not.toContain(SEARCH);
  const diff = await watcher.settle();
  expect(diff).toContain(`+    ${SEARCH}`);
  expect(diff).not.toContain("pairs.push");
  expect(await watcher.settle()).toMatch(/tally +locked/);
});

test("a syntax error names its line", async () => {
  const text = inIndexOf("const = 1;");
  expect(await verdictOn(text, "const = 1;")).toContain(
    `Syntax error   chapters/${ARRAY_MAP}:${lineOf(text, "const = 1")}`,
  );
});

test("a dropped export is named", async () => {
  const verdict = await verdictOn(
    arrayMapWith("export class", "class"),
    "no longer exports ArrayMap",
  );
  expect(verdict).toContain(`Missing export   chapters/${ARRAY_MAP}:9`);
});

test("process.exit names the task and the line", async () => {
  const text = inIndexOf("if (key) process.exit(0);");
  const verdict = await verdictOn(text, "if (key) process.exit(0);");
  expect(verdict).toContain("✗ 1.1 indexOf");
  expect(verdict).toContain(`Thrown at chapters/${ARRAY_MAP}:${lineOf(text, "if (key) process")}`);
});

test("a loop that prints for ever names the task, and shows a little of it, escaped", async () => {
  const verdict = await verdictOn(
    inIndexOf('while (key) console.log("again\\x1b[2J");'),
    "again\\u001b[2J",
  );
  expect(verdict).toContain("✗ 1.1 indexOf");
  expect(verdict).toContain('map.indexOf("a");   // never returned');
  expect(verdict).not.toContain("\x1b");
});

test("eating memory names the task", async () => {
  const text = inIndexOf(
    "const all: unknown[] = []; while (key) all.push(new Array(1e6).fill(1.5));",
  );
  expect(await verdictOn(text, "never ends")).toMatch(/✗ (Crash in task )?1\.1/);
});

test("a loop outside any function names its line", async () => {
  const text = `${ARRAY_MAP_SOLVED}while (Date.now()) console.log("more");\n`;
  const verdict = await verdictOn(text, "outside any");
  expect(verdict).toContain(`Crash   chapters/${ARRAY_MAP}:${lineOf(text, "while (Date")}`);
});

test("a type error names its line and its task, though the tests pass", async () => {
  const text = inIndexOf('const count: number = "one";');
  const verdict = await verdictOn(text, "is not assignable");
  expect(verdict).toContain(
    `Type error in task 1.1   chapters/${ARRAY_MAP}:${lineOf(text, "const count")}`,
  );
});

test("the watcher has lived through all that, and through losing its cache", async () => {
  await watcher.settle();
  rmSync(course.path(".kvbook"), { recursive: true });
  writeFileSync(course.path("chapters", ARRAY_MAP), POPS_THE_LAST);
  expect(await watcher.settle()).toContain("✗ 1.4 delete");
  course.edit(ARRAY_MAP, ARRAY_MAP_SOLVED);
  expect(await watcher.settle()).toMatch(
    /✓ 1\.4 delete[\s\S]*Chapter 1 passes[\s\S]*Next: task 2\.1/,
  );
  watcher.process.stdin.write("d");
  expect(await watcher.settle()).toContain("the same as the reference");
});

test("an interrupt leaves no process behind", async () => {
  const inSandbox = () => commandLines().filter((line) => line.includes(course.root.slice(-6)));
  expect(inSandbox().length).toBeGreaterThan(1);
  await watcher.stop("SIGINT");
  await expect.poll(inSandbox, { timeout: 10_000 }).toEqual([]);
});

function commandLines() {
  if (process.platform === "linux") {
    const pids = readdirSync("/proc").filter((name) => /^\d+$/.test(name));
    return pids.map((pid) => {
      try {
        return readFileSync(`/proc/${pid}/cmdline`, "utf8");
      } catch {
        return ""; // It has just ended.
      }
    });
  }
  const list =
    process.platform === "win32"
      ? 'powershell -Command "(Get-CimInstance Win32_Process).CommandLine"'
      : "ps -Aww -o args=";
  return execSync(list, { encoding: "utf8" }).split("\n");
}
