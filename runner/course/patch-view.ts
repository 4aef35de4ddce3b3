import { spawnSync } from "node:child_process";
import { structuredPatch } from "diff";
import type { Edit } from "../../test/harness/catalogue.ts";
import { inCourse, ROOT } from "../system/paths.ts";
import { colors } from "../system/terminal.ts";
import { patched } from "./catalogue.ts";
import type { Chapter } from "./chapters.ts";
import { patchLine } from "./diff-view.ts";
import { referenceTree } from "./tree.ts";

/** How a program of the catalogue differs from the reference. It gives the reference away. */
export function patchLines(chapter: Chapter, edits: Edit[]): string[] {
  const other = patched(chapter, edits);
  return [...referenceTree([chapter])].flatMap(([file, reference]) => {
    const text = other.get(file) ?? "";
    if (text === reference) return [];
    const { hunks } = structuredPatch("", "", reference, formatted(text), "", "", { context: 2 });
    return hunks.flatMap(({ oldStart, lines }) => [
      "",
      colors.bold(`solutions/${file}:${oldStart}`),
      ...lines.map(patchLine),
    ]);
  });
}

/** A patch is written with no care for layout. Where Biome is not installed, it stays that way. */
function formatted(input: string): string {
  const args = [
    inCourse("node_modules/@biomejs/biome/bin/biome"),
    "format",
    "--stdin-file-path=a.ts",
  ];
  const { status, stdout } = spawnSync(process.execPath, args, { cwd: ROOT, input });
  return status === 0 ? String(stdout) : input;
}
