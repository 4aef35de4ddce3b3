import { slug } from "github-slugger";
import { recallCase } from "../check/case-file.ts";
import { stateOf } from "../check/verdict.ts";
import { type Chapter, chapters, lessonPath, taskNamed } from "../course/chapters.ts";
import { fingerprint, recallOutcome } from "../course/progress.ts";
import { isSkipped } from "../course/skip-mark.ts";
import { learnerTree } from "../course/tree.ts";
import { knownScore } from "../hunt/progress.ts";
import { scoreText } from "../hunt/score.ts";
import { readText } from "../system/files.ts";
import { inCourse } from "../system/paths.ts";
import type { ChapterProgress, LearnerState } from "./messages.ts";

/** Where the learner stands, as far as the cache knows. It checks nothing, so it is quick. */
export function learnerState(): LearnerState {
  const tree = learnerTree();
  const progress: ChapterProgress[] = [];
  for (const chapter of chapters()) {
    const known = recallOutcome(chapter);
    const add = (state: ChapterProgress["state"], passed: string[] = []): void => {
      const { name, number, title } = chapter;
      const hunt = scoreText(knownScore(chapter));
      progress.push({ name, number, title, state, tasks: tasksOf(chapter, passed), hunt });
    };
    if (isSkipped(chapter, tree)) add("skipped");
    else if (progress.some(({ state }) => state === "current")) add("locked");
    else if (known?.fingerprint !== fingerprint(chapter, tree))
      add("unchecked", known?.passedTasks);
    else add(stateOf(chapter, known), known.passedTasks);
  }
  return { progress, failingCase: recallCase() };
}

function tasksOf(chapter: Chapter, passed: string[]): ChapterProgress["tasks"] {
  const lesson = readText(inCourse(lessonPath(chapter))) ?? "";
  const headings = [...lesson.matchAll(/^#+ (.+)$/gm)].map(([, text]) => text);
  return chapter.tasks.map(({ id, title }) => {
    const heading = headings.find((text) => taskNamed(text) === id);
    return { id, title, anchor: heading && slug(heading), passed: passed.includes(id) };
  });
}
