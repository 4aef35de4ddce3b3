import { CourseError } from "../system/errors.ts";
import type { Chapter, Task } from "./chapters.ts";
import { filesInUse } from "./imported-files.ts";
import { locate } from "./locate.ts";
import { outline } from "./outline.ts";
import { huntTree, learnerTree, referenceTree, type Tree } from "./tree.ts";
import { unreadable } from "./unreadable.ts";

/** A piece of the learner's code and the reference's version of it. */
export interface Comparison {
  file: string;
  /** The line of the learner's file at which `own` begins. */
  line: number;
  own: string;
  reference: string;
}

export function compareChapter(chapter: Chapter): Comparison[] {
  const reference = referenceTree([chapter]);
  return compareTrees(filesInUse(learnerTree([chapter]), reference), reference);
}

export function compareHunt(chapter: Chapter): Comparison[] {
  return compareTrees(huntTree("chapters", chapter), huntTree("solutions", chapter));
}

function compareTrees(own: Tree, reference: Tree): Comparison[] {
  return [...new Set([...reference.keys(), ...own.keys()])].map((file) => {
    requireText(file, own);
    return { file, line: 1, own: own.get(file) ?? "", reference: reference.get(file) ?? "" };
  });
}

/** Only the task's own functions, so that nothing else is given away. */
export function compareTask(chapter: Chapter, task: Task): Comparison[] {
  const own = learnerTree([chapter]);
  return [...referenceTree([chapter])].flatMap(([file, reference]) => {
    const wanted = outline(reference).functions.filter((it) => it.task === task.id);
    if (wanted.length === 0) return [];
    requireText(file, own);
    const { errors, functions } = outline(own.get(file) ?? "");
    if (errors.length > 0 && functions.length === 0) {
      const where = `chapters/${file}:${errors[0].line}`;
      throw new CourseError(
        `Task ${task.id} cannot be found until the syntax error at ${where} is mended.`,
      );
    }
    return wanted.map(({ fullName, start, end }) => {
      const found = locate(own, file, fullName);
      return {
        file: found?.file ?? file,
        line: found?.line ?? 1,
        own: found ? wholeLines(own.get(found.file) ?? "", found.start, found.end) : "",
        reference: wholeLines(reference, start, end),
      };
    });
  });
}

/** A diff of a file in the wrong encoding, or in mid-merge, would only mislead. */
function requireText(file: string, tree: Tree): void {
  const defect = unreadable(file, tree.get(file) ?? "");
  if (defect?.kind !== "file") return;
  throw new CourseError(`chapters/${file}:${defect.place?.line}: ${defect.message}`);
}

function wholeLines(text: string, start: number, end: number): string {
  return `${text.slice(text.lastIndexOf("\n", start) + 1, end)}\n`;
}
