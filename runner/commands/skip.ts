import { markSkipped } from "../skip-mark.ts";
import { referenceTree } from "../tree.ts";
import { type ReplaceOptions, replaceChapter } from "./replace.ts";

export function run(which: string | undefined, options: ReplaceOptions): Promise<number> {
  return replaceChapter(which, options, "the reference solution", (chapter) =>
    markSkipped(referenceTree([chapter]), chapter),
  );
}
