import type { Chapter, Task } from "./course.ts";
import { CourseError } from "./errors.ts";
import { lineAt, outline } from "./source.ts";
import { learnerTree, referenceTree } from "./tree.ts";

/** A piece of the learner's code and the reference's version of it. */
export interface Comparison {
  file: string;
  /** The line of the learner's file at which `own` begins. */
  line: number;
  own: string;
  reference: string;
}

export function compareChapter(chapter: Chapter): Comparison[] {
  const own = learnerTree([chapter]);
  const reference = referenceTree([chapter]);
  return [...new Set([...reference.keys(), ...own.keys()])].map((file) => ({
    file,
    line: 1,
    own: own.get(file) ?? "",
    reference: reference.get(file) ?? "",
  }));
}

/** Only the task's own functions, so that nothing else is given away. */
export function compareTask(chapter: Chapter, task: Task): Comparison[] {
  return compareChapter(chapter).flatMap(({ file, own, reference }) => {
    const wanted = outline(reference).functions.filter((it) => it.task === task.id);
    const [error] = outline(own).errors;
    if (wanted.length > 0 && error !== undefined && outline(own).functions.length === 0) {
      const where = `chapters/${file}:${error.line}`;
      throw new CourseError(
        `Task ${task.id} cannot be found until the syntax error at ${where} is mended.`,
      );
    }
    return wanted.map(({ fullName, start, end }) => {
      const found = outline(own).functions.find((it) => it.fullName === fullName);
      return {
        file,
        line: found === undefined ? 1 : lineAt(own, found.start),
        own: found === undefined ? "" : wholeLines(own, found.start, found.end),
        reference: wholeLines(reference, start, end),
      };
    });
  });
}

function wholeLines(text: string, start: number, end: number): string {
  return `${text.slice(text.lastIndexOf("\n", start) + 1, end)}\n`;
}
