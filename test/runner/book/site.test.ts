import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { refusal } from "../../../runner/book/access.ts";
import { publish } from "../../../runner/book/out-folder.ts";
import { run } from "../../../runner/commands/book.ts";
import { UsageError } from "../../../runner/system/errors.ts";
import { listFiles, readText, writeText } from "../../../runner/system/files.ts";
import { inCourse } from "../../../runner/system/paths.ts";

describe("the server", () => {
  const host = "127.0.0.1:5173";
  const fromElsewhere = { host, "sec-fetch-site": "cross-site" };

  test.each([
    ["/", { host }],
    ["/live/state.json", { host, origin: `http://${host}`, "sec-fetch-site": "same-origin" }],
    ["/", { host: "localhost:8000", "sec-fetch-site": "none" }],
    ["/chapters/02-chaining/", { ...fromElsewhere, "sec-fetch-dest": "document" }],
  ])("answers %s with %o", (url, headers) => {
    expect(refusal(url, headers)).toBeUndefined();
  });

  test.each([
    ["/", { host: "book.example:5173" }],
    ["/", {}],
    ["/live/state.json", { host, origin: "http://127.0.0.1:3000" }],
    ["/live/state.json", { host, origin: "null" }],
    ["/live/state.json", { ...fromElsewhere, "sec-fetch-dest": "document" }],
    ["/index.md", { host, "sec-fetch-site": "same-site", "sec-fetch-dest": "script" }],
    ["/", { ...fromElsewhere, "sec-fetch-dest": "iframe" }],
    ["/a/%2e%2e/b", { host }],
    ["/%", { host }],
    ["/__open-in-editor?file=a", { host }],
  ])("refuses %s with %o", (url, headers) => {
    expect(refusal(url, headers)).toBeTypeOf("string");
  });
});

describe("--out", () => {
  function folderWith(files) {
    const folder = mkdtempSync(join(tmpdir(), "kvbook-out-"));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    for (const [file, text] of Object.entries(files)) writeText(join(folder, file), text);
    return folder;
  }
  const filesIn = (folder) =>
    Object.fromEntries(listFiles(folder).map((file) => [file, readText(join(folder, file))]));

  test("refuses a folder that holds someone's files", () => {
    const out = folderWith({ "notes.txt": "mine" });
    expect(() => publish(folderWith({ "index.html": "book" }), out)).toThrow("such as notes.txt");
    expect(filesIn(out)).toEqual({ "notes.txt": "mine" });
    expect(() => publish(folderWith({}), join(out, "notes.txt"))).toThrow("is not a folder");
  });

  test("replaces an earlier build, and keeps what was put beside it", () => {
    const out = folderWith({ ".git/HEAD": "main" });
    publish(folderWith({ "index.html": "one", "assets/old.js": "" }), out);
    writeText(join(out, "assets/logo.svg"), "mine");
    publish(folderWith({ "index.html": "two" }), out);
    expect(filesIn(out)).toEqual({ "index.html": "two", "assets/logo.svg": "mine" });
    expect(readText(join(out, ".git/HEAD"))).toBe("main");

    expect(() => publish(folderWith({ "assets/logo.svg": "book" }), out)).toThrow(
      "Nothing was changed",
    );
    expect(filesIn(out)).toEqual({ "index.html": "two", "assets/logo.svg": "mine" });
  });
});

test.each([[{ port: 65_536 }], [{ out: "" }], [{ out: "site", port: 1 }]])(
  "%o is misuse",
  async (options) => {
    await expect(run(options)).rejects.toThrow(UsageError);
  },
);

// The theme has a tsconfig of its own, so that a learner's code never sees the DOM's names.
test("the theme type-checks", () => {
  const args = [inCourse("node_modules/typescript/bin/tsc"), "-p", inCourse("runner/book/theme")];
  const { status, stdout } = spawnSync(process.execPath, args, { encoding: "utf8" });
  expect({ status, stdout }).toEqual({ status: 0, stdout: "" });
});
