import { chapterJustDone } from "../check/chapter-meant.ts";
import { type Chapter, chapters, findChapter } from "../course/chapters.ts";
import { filesInUse } from "../course/imported-files.ts";
import { HUNT, huntTree, learnerTree, referenceTree, type Tree } from "../course/tree.ts";
import { UsageError } from "../system/errors.ts";

/** The hunt's path within a tree. */
export function huntFile({ name }: Chapter): string {
  return `${name}/${HUNT}`;
}

export function hasHunt(chapter: Chapter): boolean {
  return huntTree("solutions", chapter).size > 0;
}

/** The chapter whose hunt a command means: the one that it names, or the one just done. */
export async function huntMeant(text: string | undefined): Promise<Chapter> {
  const chapter = text === undefined ? await chapterJustDone() : findChapter(text);
  if (hasHunt(chapter)) return chapter;
  throw new UsageError(`chapter ${chapter.number} has no hunt`);
}

/** For a command that also takes chapters and tasks: the chapter of "3.hunt", or of "hunt" alone. */
export async function huntNamed(text: string | undefined): Promise<Chapter | undefined> {
  const named = /^(?:(.+)\.)?hunt$/.exec(text ?? "");
  return named === null ? undefined : huntMeant(named[1]);
}

/** A learner's hunt, and the helpers of their own that it imports. `work` holds their files. */
export function ownHunt(
  chapter: Chapter,
  work: Tree = new Map([...learnerTree(), ...huntTree("chapters", chapter)]),
): Tree {
  const reference = referenceTree(chapters());
  const own = new Map([...work].filter(([file]) => !reference.has(file)));
  return filesInUse(own, new Map([[huntFile(chapter), ""]]));
}
