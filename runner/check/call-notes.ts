import { ON_CALL } from "../../test/harness/trace.ts";
import type { Chapter } from "../course/chapters.ts";
import { locate } from "../course/locate.ts";
import type { Tree } from "../course/tree.ts";

/**
 * Where a task has several functions, has each say when it is called, so that a failure can name
 * the ones that it ran. Every line keeps its number.
 */
export function withCallNotes(chapter: Chapter, tree: Tree): Tree {
  const notes = chapter.tasks
    .filter(({ functions }) => functions.length > 1)
    .flatMap(({ id, functions }) =>
      functions.flatMap(({ file, fullName }) => {
        const code = `(globalThis as any).${ON_CALL}?.("${id}", "${fullName}");`;
        const found = locate(tree, file, fullName);
        return found === undefined ? [] : { file: found.file, at: found.bodyStart + 1, code };
      }),
    );
  const noted = new Map(tree);
  // From the end backwards, so that the offsets still to be used stay true.
  for (const { file, at, code } of notes.sort((left, right) => right.at - left.at)) {
    const text = noted.get(file) ?? "";
    if (text[at - 1] === "{") noted.set(file, text.slice(0, at) + code + text.slice(at));
  }
  return noted;
}
