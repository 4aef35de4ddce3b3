// Which chapter a command is about, where that depends on how far the learner has come.
import { type Chapter, chapters, findChapter, findTarget, type Task } from "../course/chapters.ts";
import { isUntouched } from "../course/tree.ts";
import { UsageError } from "../system/errors.ts";
import { currentOf, survey } from "./gate.ts";
import { withWorkbench } from "./workbench.ts";

/** The chapter that a command means: the one that it names, or the current one, or the last. */
export async function chapterMeant(text: string | undefined): Promise<Chapter> {
  if (text !== undefined) return findChapter(text);
  const standings = await withWorkbench(survey);
  return (currentOf(standings) ?? standings[standings.length - 1]).chapter;
}

/** What `skip` and `reset` mean: one task, one chapter, a range such as "1-4", or all. */
export async function workMeant(
  text: string | undefined,
  all = false,
): Promise<{ which: Chapter[]; task?: Task }> {
  if (all && text !== undefined) throw new UsageError("give a chapter or --all, not both");
  if (all) return { which: chapters() };
  if (text === undefined) return { which: [await chapterMeant(text)] };
  const range = /^(\d+)-(\d+)$/.exec(text)?.slice(1).map(findChapter);
  if (range === undefined) {
    const { chapter, task } = findTarget(text);
    return { which: [chapter], task };
  }
  const which = chapters().filter(
    (it) => it.number >= range[0].number && it.number <= range[1].number,
  );
  if (which.length === 0)
    throw new UsageError(`${text} runs backwards; put the lower chapter first`);
  return { which };
}

/** The chapter that was passed or skipped last. Before there is one, it is the first. */
export async function chapterJustDone(): Promise<Chapter> {
  const standings = await withWorkbench(survey);
  const current = standings.findIndex(({ state }) => state === "current");
  return standings[current === -1 ? standings.length - 1 : Math.max(0, current - 1)].chapter;
}

/** The current chapter once the learner has begun it, and until then the one before. */
export async function chapterInHand(): Promise<Chapter> {
  const chapter = await chapterMeant(undefined);
  return isUntouched(chapter) ? chapterJustDone() : chapter;
}

/** Whether the chapter has passed or been skipped, so that our code gives nothing away. */
export async function isDone(until: Chapter): Promise<boolean> {
  const standings = await withWorkbench((bench) => survey(bench, { until }));
  return ["passed", "skipped"].includes(standings[standings.length - 1].state);
}
