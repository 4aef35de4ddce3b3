import { padEnd, widest } from "../../test/harness/text.ts";
import type { Chapter } from "../course/chapters.ts";
import { colors } from "../system/terminal.ts";
import type { ChapterState, Standing } from "./verdict.ts";
import { progressBar } from "./verdict-view.ts";

const LOOKS: Record<ChapterState, { sign: string; paint(text: string): string }> = {
  passed: { sign: "✓", paint: colors.green },
  current: { sign: "▸", paint: colors.cyan },
  skipped: { sign: "»", paint: colors.yellow },
  locked: { sign: "·", paint: colors.dim },
};

/** `noteOn` gives what to say of a chapter apart from its tasks. */
export function statusLines(
  standings: Standing[],
  noteOn = (_chapter: Chapter): string => "",
): string[] {
  const width = widest(standings.map(({ chapter }) => chapter.title));
  return standings.map(({ chapter, state, passedTasks }) => {
    const { number, title, tasks } = chapter;
    const { sign, paint } = LOOKS[state];
    const name = paint(
      `${sign} ${String(number).padStart(2)}  ${padEnd(title, width)}  ${state.padEnd(7)}`,
    );
    const done = passedTasks.length;
    const tally = `${progressBar(done, tasks.length)}  ${done} of ${tasks.length} tasks`;
    return `${name}  ${tally}   ${noteOn(chapter)}`.trimEnd();
  });
}
