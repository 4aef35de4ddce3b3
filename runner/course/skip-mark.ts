import type { Chapter } from "./chapters.ts";
import { filesInUse } from "./imported-files.ts";
import { partOf, referenceTree, type Tree } from "./tree.ts";

/**
 * The first line of each file that `skip` puts in place. The mark is in the files and not in the
 * cache, so that a skipped chapter stays skipped in a fresh cache and in a fresh clone.
 */
const MARK = "// kvbook: skipped.";
/** A formatter may respace the comment, rewrap it or make it a block. */
const ANY_MARK = /kvbook:[\s/*]*skipped/i;
const ANY_TASK_MARK = /kvbook:[\s/*]*task[\s/*]+(\d+\.\d+)/gi;

export function skipLine(chapterNumber: number): string {
  return `${MARK} This is the reference. To write your own: npm run reset ${chapterNumber}\n`;
}

export function markSkipped(tree: Tree, { number }: Chapter): Tree {
  return new Map([...tree].map(([file, text]) => [file, skipLine(number) + text]));
}

export function isSkipped(chapter: Chapter, tree: Tree): boolean {
  const files = filesInUse(partOf(tree, [chapter]), referenceTree([chapter]));
  // Without its zero bytes, UTF-16 can be searched too.
  return [...files.values()].some((text) => ANY_MARK.test(text.replaceAll("\0", "")));
}

/** The first line in the body of each function that `skip 2.3` puts in place. */
export function taskSkipLine(task: string): string {
  return `// kvbook: task ${task} is skipped. To write your own: npm run reset ${task}`;
}

export function skippedTasks(chapter: Chapter, tree: Tree): string[] {
  const files = filesInUse(partOf(tree, [chapter]), referenceTree([chapter]));
  const marks = [...files.values()].flatMap((text) => [...text.matchAll(ANY_TASK_MARK)]);
  return chapter.tasks.map(({ id }) => id).filter((id) => marks.some(([, task]) => task === id));
}
