import type { Chapter } from "./course.ts";
import { partOf, type Tree } from "./tree.ts";

/**
 * The first line of each file that `skip` puts in place. The mark is in the files and not in the
 * cache, so that a skipped chapter stays skipped in a fresh cache and in a fresh clone.
 */
const MARK = "// kvbook: skipped.";

export function markSkipped(tree: Tree, { number }: Chapter): Tree {
  const line = `${MARK} This is the reference. To write your own: npm run reset ${number}\n`;
  return new Map([...tree].map(([file, text]) => [file, line + text]));
}

export function isSkipped(chapter: Chapter, tree: Tree): boolean {
  return [...partOf(tree, [chapter]).values()].some((text) => text.includes(MARK));
}
