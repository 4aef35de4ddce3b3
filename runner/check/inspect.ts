import { isBuiltin } from "node:module";
import { posix } from "node:path";
import type { Defect, Place } from "../course/defect.ts";
import { stemOf } from "../course/imported-files.ts";
import { outline, withoutStyle } from "../course/outline.ts";
import { chapterOfFile, type Tree, targetOf } from "../course/tree.ts";
import { unreadable } from "../course/unreadable.ts";
import { beforeFlags } from "../system/npm.ts";

/** The first thing that would keep `tree` from loading, found without running any of it. */
export function inspect(tree: Tree, reference: Tree): Defect | undefined {
  for (const [file, text] of tree) {
    const defect = unreadable(file, text) ?? badImport(file, text, tree, reference);
    if (defect !== undefined) return defect;
  }
  for (const [file, solution] of reference) {
    const defect = missing(file, tree) ?? lostExport(file, tree, solution);
    if (defect !== undefined) return defect;
  }
  return undefined;
}

function badImport(file: string, text: string, tree: Tree, reference: Tree): Defect | undefined {
  const chapters = new Set([...reference.keys()].map(chapterOfFile));
  for (const { from, line } of outline(text).imports) {
    if (isBuiltin(from)) continue;
    const target = targetOf(file, from);
    const chapter = chapterOfFile(target);
    const isInReach =
      from.startsWith(".") && chapters.has(chapter) && chapter <= chapterOfFile(file);
    if (isInReach && (tree.has(target) || reference.has(target))) continue;
    const advice = isInReach
      ? adviceOnName(file, target, tree)
      : "A chapter can import its own files and those of earlier chapters, by a path that " +
        'begins with "./" or "../", and node: modules.';
    const message = `${JSON.stringify(from)} cannot be imported. ${advice}`;
    return { kind: "import", message, place: { file, line } };
  }
  return undefined;
}

function adviceOnName(file: string, target: string, tree: Tree): string {
  const meant = lookalike(target, tree);
  if (meant === undefined) {
    return (
      `If chapters/${target} is gone, put it back. A helper's name must end in .ts, and not be ` +
      "like lab-….ts or ….test.ts."
    );
  }
  const path = posix.relative(`/${posix.dirname(file)}`, `/${meant}`);
  return `Write its whole name, in the right case: "${path.startsWith("../") ? "" : "./"}${path}".`;
}

function lookalike(file: string, tree: Tree): string | undefined {
  return [...tree.keys()].find((other) => stemOf(other) === stemOf(file));
}

function missing(file: string, tree: Tree): Defect | undefined {
  if (tree.get(file)?.trim()) return undefined;
  const chapter = chapterOfFile(file);
  const reset = `npm run reset ${Number.parseInt(file, 10)} ${beforeFlags()} --missing`;
  const other = lookalike(file, tree);
  let message = `This file is missing. Put it back, or get its starter and keep your other files: ${reset}`;
  if (other === file) {
    message = `This file is empty. Undo that in your editor, or delete it and get its starter: ${reset}`;
  } else if (other !== undefined) {
    message = `This file is missing, but there is chapters/${other}. Rename that: case matters.`;
  } else if (![...tree.keys()].some((it) => chapterOfFile(it) === chapter)) {
    message =
      `The folder chapters/${chapter} is missing, or has no source files. Put it back from the ` +
      `trash, or with git restore chapters/${chapter}. To get just its starters: ${reset}`;
  }
  return { kind: "file", message, place: { file, line: 1 } };
}

function exportsOf(file: string, tree: Tree, seen = new Set<string>()): string[] {
  if (seen.has(file)) return [];
  const { exports, passesOn } = outline(tree.get(file) ?? "");
  seen.add(file);
  return [
    ...exports.map(({ name }) => name),
    ...passesOn.flatMap((from) => exportsOf(targetOf(file, from), tree, seen)),
  ];
}

function lostExport(file: string, tree: Tree, solution: string): Defect | undefined {
  const text = tree.get(file) ?? "";
  const exported = new Set(exportsOf(file, tree));
  const lost = outline(solution).exports.find(({ name }) => !exported.has(name))?.name;
  if (lost === undefined) return undefined;
  const declaration = new RegExp(`\\b(class|function\\*?|const|let|interface|type) ${lost}\\b`);
  const line = Math.max(1, text.split("\n").findIndex((it) => declaration.test(it)) + 1);
  const message = `This file no longer exports ${lost}. The tests and later chapters import it.`;
  return { kind: "export", message, place: { file, line } };
}

const LOOPS = /\b(while|for|await)\b/;
const RUNS_LATER = /\b(Promise|async|set(Timeout|Interval|Immediate)|queueMicrotask|nextTick)\b/;

/** The learner's likeliest line to run outside a test: on import, or in a timer or a promise. */
export function strayCode(tree: Tree, reference: Tree): Place | undefined {
  const own = (piecesOf: (text: string) => { text: string; line: number }[]) =>
    [...tree].flatMap(([file, whole]) => {
      const given = withoutStyle(reference.get(file) ?? "");
      return piecesOf(whole)
        .filter(({ text }) => !given.includes(withoutStyle(text)))
        .map((piece) => ({ file, ...piece }));
    });
  const onImport = own((whole) => outline(whole).runsOnImport);
  const lines = own((whole) => whole.split("\n").map((text, index) => ({ text, line: index + 1 })));
  const suspect =
    onImport.find(({ text }) => LOOPS.test(text)) ??
    lines.find(({ text }) => RUNS_LATER.test(text)) ??
    onImport.at(-1);
  return suspect && { file: suspect.file, line: suspect.line };
}
