import { chapterMeant } from "../check/gate.ts";
import { play } from "../play/prompt.ts";

export interface PlayOptions {
  solutions?: boolean;
}

export async function run(which: string | undefined, { solutions }: PlayOptions): Promise<number> {
  await play(await chapterMeant(which), solutions);
  return 0;
}
