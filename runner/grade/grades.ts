import type { TaskResult } from "../check/verdict.ts";
import type { Chapter } from "../course/chapters.ts";
import type { Defect } from "../course/defect.ts";
import type { Score } from "../hunt/score.ts";

export type Mark = "passed" | "failed" | "todo" | "skipped" | "missing";

export interface TaskGrade extends Omit<TaskResult, "state" | "place"> {
  /** Only `passed` earns anything. */
  state: Mark;
  place?: TaskResult["place"];
  /** Why it failed, if no test could show it: its code did not load, or took the process down. */
  defect?: Defect;
}

export interface ChapterGrade {
  chapter: Chapter;
  /** `todo` if nothing that is written is wrong, but not all is written. */
  state: Mark;
  tasks: TaskGrade[];
  /** A fault of the chapter as a whole, such as a type error. It keeps the chapter from passing. */
  defect?: Defect;
  /** Earlier chapters, by name, that did not pass, and that the reference stood in for. */
  standIns: string[];
  /** Whether the files are the reference's, to the letter. The grade takes no notice. */
  sameAsReference: boolean;
  /** Its hunt, if it has one. It earns nothing, and keeps no chapter from passing. */
  hunt?: Score;
}

/** All that grading one learner found. The terminal, JSON and JUnit are drawn from this. */
export interface Grades {
  seed: number;
  chapters: ChapterGrade[];
}

export function scoreOf(graded: ChapterGrade[]): { earned: number; possible: number } {
  const tasks = graded.flatMap((it) => it.tasks);
  return { earned: tasks.filter(({ state }) => state === "passed").length, possible: tasks.length };
}

export function allPassed({ chapters }: Grades): boolean {
  return chapters.every(({ state }) => state === "passed");
}
