import { chapterInHand } from "../check/chapter-meant.ts";
import { findChapter } from "../course/chapters.ts";
import { play } from "../play/prompt.ts";

export interface PlayOptions {
  solutions?: boolean;
}

export async function run(which: string | undefined, { solutions }: PlayOptions): Promise<number> {
  await play(which === undefined ? await chapterInHand() : findChapter(which), solutions);
  return 0;
}
