import { starterTree } from "../tree.ts";
import { type ReplaceOptions, replaceChapter } from "./replace.ts";

export function run(which: string | undefined, options: ReplaceOptions): Promise<number> {
  return replaceChapter(which, options, "the starter", starterTree);
}
