import { posix } from "node:path";
import { listFiles, readText } from "../system/files.ts";
import { inCourse } from "../system/paths.ts";
import { type Chapter, chapters } from "./chapters.ts";
import { huntStarterOf, starterOf } from "./starter.ts";

/**
 * Source files by path, such as "02-chaining/chained-map.ts": what `#work` stands for in a run.
 * A tree is a snapshot, so a verdict is about exactly the text that it is filed under.
 */
export type Tree = ReadonlyMap<string, string>;

/** A lab is `lab.ts`, and any `lab-….ts` that it is split into. `file` is a path in a chapter. */
export function isLab(file: string): boolean {
  return /^lab(-.*)?\.ts$/.test(file);
}

/** Whether a file in a chapter is the learner's work. Labs and their own tests are not. */
export function isSource(file: string): boolean {
  return /\.ts$/i.test(file) && !isLab(file) && !/\.(test|spec)\.ts$/.test(file);
}

/** A chapter's hunt is the learner's work too, but it has no say in the chapter's verdict. */
export const HUNT = "hunt.test.ts";

/** What a learner is given in place of a file of the reference. */
export function starterFor(path: string, solution: string): string {
  return path.endsWith(`/${HUNT}`) ? huntStarterOf(solution) : starterOf(solution);
}

function readTree(folder: string, which: Chapter[], isWanted = isSource): Tree {
  const tree = new Map<string, string>();
  for (const { name } of which) {
    for (const file of listFiles(inCourse(folder, name)).filter(isWanted)) {
      const text = readText(inCourse(folder, name, file));
      if (text !== undefined) tree.set(`${name}/${file}`, text);
    }
  }
  return tree;
}

export function learnerTree(which: Chapter[] = chapters()): Tree {
  return readTree("chapters", which);
}

export function referenceTree(which: Chapter[] = chapters()): Tree {
  return readTree("solutions", which);
}

export function starterTree(chapter: Chapter, isStubbed?: (task: string) => boolean): Tree {
  const solved = [...referenceTree([chapter])];
  return new Map(solved.map(([file, text]) => [file, starterOf(text, isStubbed)]));
}

/** The chapter's hunt as a tree of one file, or of none. */
export function huntTree(folder: "chapters" | "solutions", chapter: Chapter): Tree {
  return readTree(folder, [chapter], (file) => file === HUNT);
}

export function huntStarter(chapter: Chapter): Tree {
  const reference = [...huntTree("solutions", chapter)];
  return new Map(reference.map(([file, text]) => [file, huntStarterOf(text)]));
}

/** All that the learner is given to edit in a chapter. */
export function handout(chapter: Chapter): Tree {
  return new Map([...starterTree(chapter), ...huntStarter(chapter)]);
}

/** "hash.ts" for "chapters/02-chaining/hash.ts", and nothing for a path outside the chapters. */
export function withinChapter(path: string): string {
  return /^chapters\/\d\d-[^/]+\/(.+)$/.exec(path)?.[1] ?? "";
}

export function chapterOfFile(file: string): string {
  return file.slice(0, file.indexOf("/"));
}

/** The file that `file` means by a relative import. TypeScript lets ".js" stand for ".ts". */
export function targetOf(file: string, from: string): string {
  return posix.join(posix.dirname(file), from).replace(/\.js$/, ".ts");
}

/** The part of `tree` that lies in these chapters. */
export function partOf(tree: Tree, which: Chapter[]): Tree {
  const names = new Set(which.map(({ name }) => name));
  return new Map([...tree].filter(([file]) => names.has(chapterOfFile(file))));
}

/** `tree`, with each chapter that `other` holds replaced by the one in `other`. */
export function overlay(tree: Tree, other: Tree): Tree {
  const replaced = new Set([...other.keys()].map(chapterOfFile));
  return new Map([...[...tree].filter(([file]) => !replaced.has(chapterOfFile(file))), ...other]);
}

export function isSameTree(left: Tree, right: Tree): boolean {
  return left.size === right.size && [...left].every(([file, text]) => right.get(file) === text);
}

export function isUntouched(chapter: Chapter): boolean {
  return isSameTree(learnerTree([chapter]), starterTree(chapter));
}
