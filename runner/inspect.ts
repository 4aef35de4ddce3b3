import { posix } from "node:path";
import { outline } from "./source.ts";
import { chapterOfFile, type Tree } from "./tree.ts";
import type { Defect, Place } from "./verdict.ts";

/** The first thing that would keep `tree` from loading, found without running any of it. */
export function inspect(tree: Tree, reference: Tree): Defect | undefined {
  for (const [file, text] of tree) {
    const defect = unreadable(file, text) ?? badImport(file, text, tree, reference);
    if (defect !== undefined) return defect;
  }
  for (const [file, solution] of reference) {
    const defect = incomplete(file, tree.get(file), solution);
    if (defect !== undefined) return defect;
  }
  return undefined;
}

function unreadable(file: string, text: string): Defect | undefined {
  if (text.includes("\0")) {
    const message = "This file is not UTF-8 text. It may be UTF-16: save it again as UTF-8.";
    return { kind: "file", message, place: { file, line: 1 } };
  }
  const [error] = outline(text).errors;
  return error && { kind: "syntax", message: error.message, place: { file, line: error.line } };
}

function badImport(file: string, text: string, tree: Tree, reference: Tree): Defect | undefined {
  for (const { from, line } of outline(text).imports) {
    if (from.startsWith("node:")) continue;
    const target = posix.join(posix.dirname(file), from).replace(/\.js$/, ".ts");
    const isKnown = from.startsWith(".") && (tree.has(target) || reference.has(target));
    if (isKnown && chapterOfFile(target) <= chapterOfFile(file)) continue;
    const advice = tree.has(`${target}.ts`)
      ? `Write its whole name: "${from}.ts".`
      : "A chapter can import its own files, those of earlier chapters, and node: modules.";
    const message = `${JSON.stringify(from)} cannot be imported. ${advice}`;
    return { kind: "import", message, place: { file, line } };
  }
  return undefined;
}

function incomplete(file: string, text: string | undefined, solution: string): Defect | undefined {
  if (text === undefined) {
    const reset = `npm run reset ${Number.parseInt(file, 10)}`;
    const message = `This file is missing. Put it back, or begin the chapter again: ${reset}`;
    return { kind: "file", message, place: { file, line: 1 } };
  }
  const exported = new Set(outline(text).exports.map(({ name }) => name));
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
    [...tree].flatMap(([file, whole]) =>
      piecesOf(whole)
        .filter(({ text }) => !reference.get(file)?.includes(text))
        .map((piece) => ({ file, ...piece })),
    );
  const onImport = own((whole) => outline(whole).runsOnImport);
  const lines = own((whole) => whole.split("\n").map((text, index) => ({ text, line: index + 1 })));
  const suspect =
    onImport.find(({ text }) => LOOPS.test(text)) ??
    lines.find(({ text }) => RUNS_LATER.test(text)) ??
    onImport.at(-1);
  return suspect && { file: suspect.file, line: suspect.line };
}
