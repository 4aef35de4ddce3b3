// What differs between systems. Where this one is not the one in question, it is stood in for.

import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, afterEach, describe, expect, test, vi } from "vitest";
import { put } from "../../../runner/install/contents.ts";
import { messageOf } from "../../../runner/system/file-errors.ts";
import { writeText } from "../../../runner/system/files.ts";
import { npmInvocation, rejectFlagsKeptByNpm } from "../../../runner/system/npm.ts";
import { inCourse, requirePlainPath } from "../../../runner/system/paths.ts";
import { realDisk } from "../../../solutions/07-aof/real-disk.ts";
import { remove } from "../../harness/remove.ts";

const folder = fs.mkdtempSync(join(tmpdir(), "kvbook-"));
const refusal = (code, path) => Object.assign(new Error(code), { code, path });

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
  syncBuiltinESMExports();
});
afterAll(() => fs.rmSync(folder, { recursive: true }));

describe("npm", () => {
  const execPath = "C:\\Program Files\\nodejs\\node.exe";
  const beside = "C:\\Program Files\\nodejs\\node_modules\\npm\\bin\\npm-cli.js";
  const on = (platform, env, exists) =>
    npmInvocation(["install", "a b"], { platform, execPath, env, exists });

  test.each([
    ["the npm that started us", "D:\\my npm\\npm-cli.js", "D:\\my npm\\npm-cli.js"],
    ["the npm beside Node, if pnpm started us", "D:\\pnpm.cjs", beside],
    ["the npm beside Node, if nothing did", undefined, beside],
  ])("on Windows is %s, with no shell", (_name, npm_execpath, script) => {
    expect(on("win32", { npm_execpath }, () => true)).toEqual({
      file: execPath,
      args: [script, "install", "a b"],
      shell: false,
    });
  });

  test("is otherwise found on the PATH, which on Windows takes a shell and quotes", () => {
    const none = () => false;
    expect(on("win32", {}, none)).toEqual({ file: 'npm "install" "a b"', args: [], shell: true });
    expect(on("darwin", {}, none)).toEqual({ file: "npm", args: ["install", "a b"], shell: false });
  });
});

test("on Windows the advice about -- has the quotes that PowerShell needs", () => {
  vi.spyOn(process, "platform", "get").mockReturnValue("win32");
  vi.stubEnv("npm_lifecycle_event", "lab");
  vi.stubEnv("npm_config_solutions", "true");
  expect(() => rejectFlagsKeptByNpm("lab", ["solutions"])).toThrow('npm run lab "--" --solutions');
});

test.each([
  ["C#", "#"],
  ["100% done", "%"],
])("a course under %s is told which character is the trouble", (name, character) => {
  const message = `under "${name}", because of its "${character}"`;
  expect(() => requirePlainPath(join(folder, name, "course"))).toThrow(message);
});

test("files and locks are removed even where rmSync does nothing", () => {
  vi.spyOn(fs, "rmSync").mockImplementation(() => {});
  syncBuiltinESMExports();
  const data = join(folder, "é");
  writeText(join(data, "inner", "file"), "");
  writeText(join(data, "log"), "");
  realDisk.lock(join(data, "log")).release();
  realDisk.remove(join(data, "log"));
  expect(fs.readdirSync(data)).toEqual(["inner"]);
  remove(data);
  expect(fs.existsSync(data)).toBe(false);
});

test("on Windows a write waits for a file that is open, and loses nothing if it gives up", () => {
  const path = join(folder, "work.ts");
  const refuse = () => {
    throw refusal("EPERM", path);
  };
  vi.spyOn(process, "platform", "get").mockReturnValue("win32");
  vi.spyOn(Atomics, "wait").mockReturnValue("timed-out");
  const rename = vi.spyOn(fs, "renameSync").mockImplementationOnce(refuse);
  syncBuiltinESMExports();
  put(path, "given");
  rename.mockImplementationOnce(refuse);
  writeText(path, "first");
  rename.mockImplementation(refuse);
  expect(() => writeText(path, "second")).toThrow("EPERM");
  expect([fs.readdirSync(folder), fs.readFileSync(path, "utf8")]).toEqual([["work.ts"], "first"]);
  expect(messageOf(refusal("EPERM", path))).toContain("another program has it open");
});

test.each([
  ["EROFS", ".kvbook/x is on a read-only disk"],
  ["ENOSPC", "The disk is full"],
  ["EISDIR", ".kvbook/x is a folder, where a file should be"],
])("%s is explained", (code, message) => {
  expect(messageOf(refusal(code, inCourse(".kvbook/x")))).toContain(message);
});

if (process.platform !== "win32") {
  test("a refusal names the folder that is read-only, or says that it is another user's", () => {
    // No mode keeps root out, so the system's answer is stood in for.
    vi.spyOn(fs, "accessSync").mockImplementation((path, mode) => {
      if (path === folder && mode & fs.constants.W_OK) throw refusal("EACCES", path);
    });
    syncBuiltinESMExports();
    const error = refusal("EACCES", join(folder, "new", "file"));
    expect(messageOf(error)).toMatch(/kvbook-\w+ is read-only\. To change that: chmod -R u\+rwX /);
    vi.spyOn(process, "getuid").mockReturnValue(process.getuid() + 1);
    expect(messageOf(error)).toContain(`${folder} belongs to another user`);
  });
}

test.each(["18.20.8", "20.18.3", "21.7.3", "22.11.0"])("Node %s gets one line", (version) => {
  const pretend = `Object.defineProperty(process.versions,"node",{value:"${version}"})`;
  const args = ["--import", `data:text/javascript,${pretend}`, inCourse("runner/kvbook.js")];
  expect(() => execFileSync(process.execPath, args, { encoding: "utf8", stdio: "pipe" })).toThrow(
    expect.objectContaining({
      status: 1,
      stderr: expect.stringMatching(`^kvbook needs Node .* this is ${version}.*\n$`),
    }),
  );
});
