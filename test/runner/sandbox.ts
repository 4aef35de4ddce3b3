import { readFileSync } from "node:fs";
import { join } from "node:path";
import { CourseCopy } from "../../runner/authoring/course-copy.ts";
import { chapters } from "../../runner/course/chapters.ts";
import { starterOf } from "../../runner/course/starter.ts";
import { referenceTree } from "../../runner/course/tree.ts";
import { writeText } from "../../runner/system/files.ts";

export const ARRAY_MAP = "01-array-map/array-map.ts";
export const TALLY = "02-tally/tally.ts";
export const ARRAY_MAP_SOLVED = referenceTree().get(ARRAY_MAP) as string;

/** A second chapter that exists only here. It rests on the first, and uses larger tables. */
export const TALLY_SOLVED = `import { ArrayMap } from "../01-array-map/array-map.ts";

/** Task 2.1. How many different numbers there are below \`limit\`. */
export function tally(limit: number): number {
  const seen = new ArrayMap<number, boolean>();
  for (let key = 0; key < limit; key++) seen.set(key, true);
  return seen.size;
}
`;

const hint = (text: string): string =>
  `<details><summary>Hint</summary>\n\n${text}\n\n</details>\n`;

/** Nothing is taken from the real `chapters/`, which may hold anything. */
const FILES: Record<string, string> = {
  "chapters/01-array-map/README.md": "# 1. Array map\n\n### Task 1.1\n\n### Task 1.2\n",
  "chapters/01-array-map/hints.md": `## Task 1.1\n${["Nudge.", "Idea.", "Code."].map(hint).join("")}`,
  "chapters/01-array-map/lab.ts": `import { ArrayMap } from "#work/01-array-map/array-map.ts";
    export default function* () {
      const size = new ArrayMap().set("a", 1).size;
      yield { id: "size", kind: "bars", title: "Size", bars: [["one key", size]] };
    }`,
  [`solutions/${TALLY}`]: TALLY_SOLVED,
  [`chapters/${TALLY}`]: starterOf(TALLY_SOLVED),
  "test/02-tally/tally.test.ts": `import fc from "fast-check";
    import { tally } from "#work/${TALLY}";
    import { suite } from "../harness/suite.ts";
    const { task, property } = suite({ tally });
    task("2.1", "tally", () => {
      const body = (t, limit) => t.expect\`tally(\${limit})\`.toBe(limit, "The count is wrong.");
      property("counts", fc.nat(100), body, { pinned: [100] });
    });`,
};

/** A copy of the course in which tests type the learner's commands. */
export class Sandbox extends CourseCopy {
  constructor(size: "small" | "whole" = "small") {
    super(size === "whole" ? chapters() : chapters().slice(0, 1));
    if (size === "whole") return;
    for (const [path, text] of Object.entries(FILES)) writeText(this.path(path), text);
  }

  path(...parts: string[]): string {
    return join(this.root, ...parts);
  }

  read(path: string): string {
    return readFileSync(this.path(path), "utf8");
  }

  edit(file: string, text: string): void {
    this.save(new Map([[file, text]]));
  }
}

/** Chapter 1's solution with one piece of text replaced. */
export function arrayMapWith(from: string, to: string): string {
  if (!ARRAY_MAP_SOLVED.includes(from)) throw new Error(`The solution no longer has: ${from}`);
  return ARRAY_MAP_SOLVED.replace(from, () => to);
}

export const POPS_THE_LAST = arrayMapWith(
  "this.pairs[index] = this.pairs[this.pairs.length - 1];",
  "",
);
