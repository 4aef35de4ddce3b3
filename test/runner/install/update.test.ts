import { existsSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { applyPatch } from "diff";
import { describe, expect, test } from "vitest";
import { markSkipped, skipLine } from "../../../runner/course/skip-mark.ts";
import { starterOf } from "../../../runner/course/starter.ts";
import { npmWordsFor } from "../../../runner/install/dependencies.ts";
import { RECORD, readRecord } from "../../../runner/install/record.ts";
import { isOlder, recordForUpdate } from "../../../runner/install/target.ts";
import { changeLines, keptLines } from "../../../runner/install/view.ts";
import { ROOT } from "../../../runner/system/paths.ts";
import {
  LESSON,
  MY_SUM,
  NEW_SOLVED,
  release,
  SOLVED,
  SUITE,
  SUM,
  SUM_SOLUTION,
  saveFiles,
  TinyCourse,
  temporaryFolder,
} from "./releases.ts";

const SECOND = release("1.1.0", {
  [LESSON]: "New.\n",
  [SUITE]: "// more\n",
  [SUM_SOLUTION]: NEW_SOLVED,
});
const GIVEN = "chapters/01-sum/given.ts";
const GIVEN_SOLUTION = "solutions/01-sum/given.ts";

const windows = (text) => `\uFEFF${text.replaceAll("\n", "\r\n")}`;
const skipped = (text) => markSkipped(new Map([[SUM, text]]), { number: 1 }).get(SUM);
const said = (update) =>
  stripVTControlCharacters([...changeLines(update), ...keptLines(update)].join(" "));

describe("files that the learner did not edit", () => {
  test("become what a new course has, whatever their line ends", () => {
    const course = new TinyCourse({ [SUM]: windows(starterOf(SOLVED)), [SUITE]: "// tests\r\n" });
    expect(said(course.update(SECOND))).toBe("Files: 4 updated, 0 added, 0 removed.");
    expect(course.files).toEqual(new TinyCourse({}, SECOND).files);
    expect(said(course.update(SECOND))).toBe("No file had to be written.");
  });

  test("are added and dropped, and an emptied folder goes too", () => {
    const course = new TinyCourse();
    const next = release("1.1.0", { [SUITE]: undefined, "docs/new.md": "New.\n" });
    course.update(next);
    expect(course.files).toEqual(new TinyCourse({}, next).files);
    expect(existsSync(join(course.root, "test"))).toBe(false);
  });

  test("are put back if they were deleted, but for settings", () => {
    const course = new TinyCourse({ [SUM]: undefined, ".vscode": undefined });
    expect(said(course.update(SECOND))).toContain(`had been deleted:   ${SUM}`);
    expect(course.files[SUM]).toBe(starterOf(NEW_SOLVED));
    expect(course.files[".vscode/settings.json"]).toBeUndefined();
  });

  test("stay after they are dropped, for as long as the learner's code imports them", () => {
    const first = release("1.0.0", {
      [GIVEN_SOLUTION]: 'import "./deep.ts";\n',
      "solutions/01-sum/deep.ts": "// deep\n",
    });
    const course = new TinyCourse({ [SUM]: `import "./given.js";\n${MY_SUM}` }, first);
    expect(course.update(release("1.1.0")).kept).toEqual([
      { path: GIVEN, why: "dropped" },
      { path: "chapters/01-sum/deep.ts", why: "dropped" },
    ]);
    expect(course.files[GIVEN]).toBeDefined();
    saveFiles(course.root, { [SUM]: MY_SUM });
    expect(course.update(release("1.1.0")).removals).toHaveLength(2);
  });
});

describe("the learner's edits", () => {
  test("to a starter that did not change are left without a word", () => {
    const edits = { [SUM]: MY_SUM, "chapters/01-sum/helper.ts": "// mine\n" };
    const course = new TinyCourse(edits);
    const next = release("1.1.0", { [SUM_SOLUTION]: SOLVED.replace("a + b", "a - -b") });
    expect(course.update(next).kept).toEqual([]);
    expect(course.files).toMatchObject(edits);
  });

  test("to a starter that changed are kept, and the change is shown and saved", () => {
    const course = new TinyCourse({ [SUM]: MY_SUM });
    const update = course.update(SECOND);
    expect(said(update)).toContain(`The starter changed under your work in ${SUM}`);
    expect(said(update)).toMatch(/-export const LIMIT = 10; +\+export const LIMIT = 20;/);
    expect(said(update)).toContain("npm run reset 1");
    expect(said(update)).not.toContain("a + b");

    course.update(release("1.2.0", { [SUM_SOLUTION]: `${NEW_SOLVED}// later\n` }));
    const { files } = course;
    expect(files[SUM]).toBe(MY_SUM);
    expect(applyPatch(MY_SUM, files[`${update.notes}/${SUM}.diff`])).toBe(
      MY_SUM.replace("LIMIT = 10", "LIMIT = 20"),
    );
  });

  test("have notes with the same line ends, so that they merge", () => {
    const course = new TinyCourse({ [SUM]: windows(MY_SUM) });
    const { notes } = course.update(SECOND);
    expect(course.files).toMatchObject({
      [SUM]: windows(MY_SUM),
      [`${notes}/${SUM}.old`]: windows(starterOf(SOLVED)),
      [`${notes}/${SUM}.new`]: windows(starterOf(NEW_SOLVED)),
    });
  });

  test("to a lesson or a test are kept, and named at every update", () => {
    const edits = { [LESSON]: "My notes.\n", [SUITE]: "// tests \n" };
    const course = new TinyCourse(edits);
    const update = course.update(SECOND);
    expect(said(update)).toContain("this version changes them too");
    expect(course.files).toMatchObject({ ...edits, [`${update.notes}/${LESSON}.new`]: "New.\n" });
    expect(said(course.update(SECOND))).toContain(`course's own:   ${LESSON}   ${SUITE}`);
    expect(course.files).toMatchObject(edits);
  });

  test("are kept in a file that was dropped, or that a new file has the name of", () => {
    const edits = { [SUITE]: "// mine\n", [GIVEN]: "// my helper\n" };
    const course = new TinyCourse(edits);
    const next = release("1.1.0", { [SUITE]: undefined, [GIVEN_SOLUTION]: "// ours\n" });
    expect(course.update(next).kept).toMatchObject([
      { path: GIVEN, why: "theirs" },
      { path: SUITE, why: "dropped" },
    ]);
    expect(course.files).toMatchObject(edits);
    saveFiles(course.root, { [GIVEN]: undefined });
    course.update(next);
    expect(course.files[GIVEN]).toBe("// ours\n");
  });

  test("are kept in UTF-16, and as a folder, a link or a file in the way", () => {
    const course = new TinyCourse({ [LESSON]: undefined, [SUITE]: undefined, docs: "A file.\n" });
    writeFileSync(join(course.root, SUM), Buffer.from(MY_SUM, "utf16le"));
    mkdirSync(join(course.root, LESSON));
    symlinkSync(join(course.root, "solutions"), join(course.root, SUITE), "junction");
    const before = course.files[SUM];
    const next = release("1.1.0", { [SUM_SOLUTION]: NEW_SOLVED, "docs/new.md": "New.\n" });
    const { kept } = course.update(next);
    expect(kept.map(({ why }) => why)).toEqual(["theirs", "theirs", "starter", "theirs"]);
    expect(course.files).toMatchObject({ [SUM]: before, docs: "A file.\n" });
  });
});

describe("a skipped chapter", () => {
  test("stays skipped, with the new reference, in its new files too", () => {
    const course = new TinyCourse({ [SUM]: windows(skipped(SOLVED)) });
    const update = course.update(
      release("1.1.0", { [SUM_SOLUTION]: NEW_SOLVED, [GIVEN_SOLUTION]: SOLVED }),
    );
    expect(update.kept).toEqual([]);
    expect(course.files).toMatchObject({ [SUM]: skipped(NEW_SOLVED), [GIVEN]: skipped(SOLVED) });
  });

  test("keeps what the learner then wrote in it", () => {
    const course = new TinyCourse({ [SUM]: skipped(MY_SUM) });
    const { notes } = course.update(SECOND);
    expect(course.files).toMatchObject({
      [SUM]: skipped(MY_SUM),
      [`${notes}/${SUM}.old`]: skipped(SOLVED),
    });
  });
});

describe("the record", () => {
  const entry = (path) => ({ format: 1, version: "1.0.0", files: { [path]: "0".repeat(32) } });

  test.each([
    ["is lost", undefined],
    ["is cut short", '{ "format": 1, "vers'],
    ["is null", "null"],
    ["has no files", '{ "format": 1, "version": "1.0.0" }'],
    ["names a file outside the course", JSON.stringify(entry("../mine.txt"))],
  ])("if it %s, files are added and none is overwritten", (_, text) => {
    const course = new TinyCourse({ [SUM]: MY_SUM, [RECORD]: text });
    const { [RECORD]: _record, ...before } = course.files;
    const next = release("1.1.0", { [LESSON]: "New.\n", [SUITE]: undefined, "new.md": "New.\n" });
    const update = course.update(next);
    expect(said(update)).toContain("was missing or damaged");
    expect(update.kept).toMatchObject([{ path: LESSON, why: "unknown" }]);
    expect(course.files).toMatchObject({ ...before, "new.md": "New.\n" });
    expect(course.files[`${update.notes}/${RECORD}.damaged`]).toBe(text);
  });

  test("can be put back after an update without it", () => {
    const course = new TinyCourse();
    const saved = course.files[RECORD];
    saveFiles(course.root, { [RECORD]: undefined });
    course.update(SECOND);
    saveFiles(course.root, { [RECORD]: windows(saved), ".updates": undefined });
    course.update(SECOND);
    expect(course.files).toEqual(new TinyCourse({}, SECOND).files);
  });

  test("is not touched if its format is newer", () => {
    const course = new TinyCourse({ [RECORD]: '{ "format": 2 }' });
    expect(() => readRecord(course.root)).toThrow(/A newer kvbook wrote .*\(format 2\)/);
  });
});

describe("update refuses", () => {
  test("a folder that is missing, no course, or the running one", () => {
    const folder = temporaryFolder();
    expect(() => recordForUpdate(join(folder, "no"), SECOND)).toThrow("there is no folder");
    expect(() => recordForUpdate(folder, SECOND)).toThrow("is not a course");
    expect(() => recordForUpdate(ROOT, SECOND)).toThrow("cannot update itself");
  });

  test("an older version, by the record or failing that by package.json", () => {
    const course = new TinyCourse(
      { "package.json": '{"name":"kvbook","version":"3.0.0"}' },
      SECOND,
    );
    expect(() => recordForUpdate(course.root, release("1.0.0"))).toThrow("at version 1.1.0");
    expect(recordForUpdate(course.root, SECOND)?.version).toBe("1.1.0");
    saveFiles(course.root, { [RECORD]: undefined });
    expect(() => recordForUpdate(course.root, SECOND)).toThrow("at version 3.0.0");
  });

  test("by the order of versions, and not of text", () => {
    const order = ["0.9.0", "0.10.0-rc.2", "0.10.0-rc.10", "0.10.0", "1.0.0"];
    for (const [index, version] of order.entries()) {
      expect(order.filter((it) => isOlder(it, version))).toEqual(order.slice(0, index));
    }
  });
});

test("packages of the learner's own stay, and ours go in beside them", () => {
  const lock = (version) =>
    JSON.stringify({
      packages: { "": { dependencies: { diff: "*" } }, "node_modules/diff": { version } },
    });
  const [first, next] = ["8.0.0", "9.0.0"].map((it) =>
    release(it, { "package-lock.json": lock(it) }),
  );
  expect(npmWordsFor(new TinyCourse({}, first).update(next), next)?.[0]).toBe("ci");

  const update = new TinyCourse({ "package-lock.json": "{}" }, first).update(next);
  expect(npmWordsFor(update, next)?.join(" ")).toBe("install --no-save --include=dev diff@9.0.0");
  expect(said(update)).toContain("may not list the packages");
});

test("a skipped chapter gets a new hunt's starter, and an edited hunt is kept", () => {
  const [hunt, solution] = ["chapters", "solutions"].map((it) => `${it}/01-sum/hunt.test.ts`);
  const reference = '/** To write: adds. */\ntest("adds", () => {});\n';
  const course = new TinyCourse({ [SUM]: skipLine(1) + SOLVED });
  course.update(release("1.1.0", { [solution]: reference }));
  expect(course.files[hunt]).toContain('test.todo("adds")');

  saveFiles(course.root, { [hunt]: "// mine\n" });
  const { kept } = course.update(release("1.2.0", { [solution]: `// new\n${reference}` }));
  expect(kept).toMatchObject([{ path: hunt, why: "starter" }]);
  expect(course.files[hunt]).toBe("// mine\n");
});
