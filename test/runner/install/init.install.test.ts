// Installs the course as docs/install.md says to, with the real npm and the real git.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import { digest } from "../../../runner/install/contents.ts";
import { RECORD } from "../../../runner/install/record.ts";
import { LOCK, PACKED_LOCK, readRelease } from "../../../runner/install/release.ts";
import { npmInvocation } from "../../../runner/system/npm.ts";
import { inCourse, ROOT } from "../../../runner/system/paths.ts";
import { ARRAY_MAP, ARRAY_MAP_SOLVED } from "../sandbox.ts";
import { saveFiles } from "./releases.ts";

const PATIENCE_MS = 600_000;
const WORK = `chapters/${ARRAY_MAP}`;
const top = realpathSync.native(mkdtempSync(join(tmpdir(), "kvbook é ")));
const checkout = join(top, "the sourcé");
const release = readRelease();
const read = (...parts) => readFileSync(join(...parts), "utf8");
/** Not what `npm test` was started with: a user's shell has none of that. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_(?!config)|INIT_CWD|VITEST)/.test(name)),
);

function run(cwd, file, args, shell = false) {
  const options = { cwd, shell, encoding: "utf8", timeout: PATIENCE_MS };
  const { status, stdout, stderr } = spawnSync(file, args, {
    ...options,
    env: { ...env, npm_config_prefer_offline: "true", npm_config_audit: "false" },
  });
  return { status, output: stdout + stderr };
}

function succeeded({ status, output }) {
  expect(status, output).toBe(0);
  return output;
}

function npm(cwd, ...words) {
  const { platform, execPath, env } = process;
  const { file, args, shell } = npmInvocation(words, {
    platform,
    execPath,
    env,
    exists: existsSync,
  });
  return succeeded(run(cwd, file, args, shell));
}

const git = (cwd, ...words) =>
  succeeded(run(cwd, "git", ["-c", "user.name=A", "-c", "user.email=a@example.com", ...words]));
const pack = () => `./${npm(top, "pack", "--silent", checkout).trim()}`;
const install = (spec) => npm(top, "install", "--allow-git=all", "--prefix", "installer", spec);
const kvbook = (...words) =>
  run(top, process.execPath, ["installer/node_modules/kvbook/runner/kvbook.js", ...words]);

beforeAll(() => {
  const known = git(ROOT, "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  for (const path of known.split("\0").filter((it) => it && existsSync(inCourse(it)))) {
    cpSync(inCourse(path), join(checkout, path));
  }
  // Somebody has worked in this checkout, and none of that may reach a new course.
  saveFiles(checkout, { [WORK]: ARRAY_MAP_SOLVED, ".data/log": "", ".backups/a.ts": "" });
  git(checkout, "init");
  git(checkout, "add", "-A");
  git(checkout, "commit", "-m", "First");
});
afterAll(() => rmSync(top, { recursive: true, force: true, maxRetries: 3 }));

test("the packed lock file is the real one, and each tracked file is in a new course", () => {
  const advice = `Copy ${LOCK} over ${PACKED_LOCK}`;
  expect(digest(read(ROOT, PACKED_LOCK)), advice).toBe(digest(read(ROOT, LOCK)));
  const tracked = git(ROOT, "ls-files", "-z").split("\0").filter(Boolean);
  const left = tracked.filter((path) => !release.files.has(path) && path !== RECORD);
  expect(left, 'Add these to "files" in package.json').toEqual([]);
});

test.each([
  ["a tarball", pack],
  ["a git URL", () => `git+${pathToFileURL(checkout)}`],
])(
  "from %s, init makes a course in which chapter 1 can be passed",
  (name, spec) => {
    const folder = `cours à ${name}`;
    const root = join(top, folder);
    install(spec());
    expect(succeeded(kvbook("init", folder))).toContain("Your course is ready");

    for (const path of [LOCK, ".gitignore", ".gitattributes", ".vscode/launch.json"]) {
      expect(read(root, path)).toBe(read(checkout, path));
    }
    expect([...release.files.keys()].filter((it) => !existsSync(join(root, it)))).toEqual([]);
    expect([".data", ".backups", ".kvbook"].filter((it) => existsSync(join(root, it)))).toEqual([]);
    expect(npm(root, "start")).toContain("Next: task 1.1");
    saveFiles(root, { [WORK]: ARRAY_MAP_SOLVED });
    expect(npm(root, "run", "check", "1")).toContain("Chapter 1 passes");
  },
  PATIENCE_MS,
);

test(
  "a newer tarball updates that course, and the changed starter merges into the work",
  () => {
    const root = join(top, "cours à a tarball");
    const changed = `// A new first line.\n${ARRAY_MAP_SOLVED}`;
    saveFiles(checkout, { [`solutions/${ARRAY_MAP}`]: changed });
    npm(checkout, "pkg", "set", "version=999.0.0");
    install(pack());

    const output = succeeded(kvbook("update", root));
    expect(output).toContain("+// A new first line.");
    expect(read(root, WORK)).toBe(ARRAY_MAP_SOLVED);
    git(root, .../^ +git (merge-file .*)/m.exec(output)[1].split(" "));
    expect(read(root, WORK)).toBe(changed);
    expect(npm(root, "run", "check", "1")).toContain("Chapter 1 passes");

    expect(kvbook("update", checkout).output).toContain("is a git clone");
  },
  PATIENCE_MS,
);
