import { expect, test, vi } from "vitest";
import { RECORD } from "../../../runner/install/record.ts";
import {
  LESSON,
  MY_SUM,
  NEW_SOLVED,
  release,
  SUITE,
  SUM,
  SUM_SOLUTION,
  TinyCourse,
} from "./releases.ts";

/** How many more changes the disk takes. The write that finds none left is cut in half. */
const life = vi.hoisted(() => ({ left: Number.POSITIVE_INFINITY }));

vi.mock("node:fs", async (original) => {
  const fs = await original();
  const mortal = (name) => [
    name,
    (path, ...rest) => {
      if (life.left-- > 0) return fs[name](path, ...rest);
      if (name === "writeFileSync") fs.writeFileSync(path, rest[0].slice(0, rest[0].length / 2));
      throw new Error("killed");
    },
  ];
  const names = ["writeFileSync", "renameSync", "rmSync", "rmdirSync"];
  return { ...fs, ...Object.fromEntries(names.map(mortal)) };
});

const FIRST = release("1.0.0", { "docs/old.md": "Old.\n" });
const EDITS = { [SUM]: MY_SUM, [SUITE]: "// mine\n" };
const SECOND = release("1.1.0", {
  [LESSON]: "Second.\n",
  [SUITE]: "// second\n",
  [SUM_SOLUTION]: NEW_SOLVED,
  "second.md": "Only in the second.\n",
});

/** Each state that a kill can leave a course in, on its way to the second version. */
function* killedCourses(edits) {
  for (let changes = 0; ; changes++) {
    const course = new TinyCourse(edits, FIRST);
    life.left = changes;
    try {
      course.update(SECOND);
      expect(changes).toBeGreaterThan(15);
      return;
    } catch (error) {
      if (error.message !== "killed") throw error;
    } finally {
      life.left = Number.POSITIVE_INFINITY;
    }
    expect(course.files).toMatchObject(EDITS);
    yield course;
  }
}

test.each([
  ["its record", EDITS],
  ["no record", { ...EDITS, [RECORD]: undefined }],
])("killed at any point, with %s, a second run ends as one whole run does", (_, edits) => {
  const whole = new TinyCourse(edits, FIRST);
  const { kept } = whole.update(SECOND);
  for (const course of killedCourses(edits)) {
    expect(course.update(SECOND).kept).toEqual(kept);
    expect(course.files).toEqual(whole.files);
  }
});

test("what a killed update wrote is no edit to the version after it", () => {
  const third = release("1.2.0", { [LESSON]: "Third.\n", [SUM_SOLUTION]: `${NEW_SOLVED}// 3\n` });
  for (const course of killedCourses(EDITS)) {
    expect(course.update(third).kept.map(({ path }) => path)).toEqual([SUITE, SUM]);
    expect(course.files).toMatchObject({ ...EDITS, [LESSON]: "Third.\n" });
    expect(course.files["second.md"]).toBeUndefined();
  }
});
