import { pathToFileURL } from "node:url";
import type { Catalogue, Edit, Mistake } from "../../test/harness/catalogue.ts";
import { CourseError } from "../system/errors.ts";
import { inCourse } from "../system/paths.ts";
import type { Chapter } from "./chapters.ts";
import { outline } from "./outline.ts";
import { referenceTree, type Tree } from "./tree.ts";

export async function loadCatalogue({ name }: Chapter): Promise<Catalogue> {
  return (await import(pathToFileURL(inCourse("test", name, "catalogue.ts")).href)).default;
}

/** The mistake that `label`, such as "1.4 pops the last pair", names. */
export function mistakeNamed({ mistakes }: Catalogue, label: string): Mistake {
  const found = mistakes.find(({ task, name }) => `${task} ${name}` === label);
  if (found === undefined) throw new CourseError(`The catalogue has no mistake "${label}".`);
  return found;
}

/** The reference solutions, with `edits` made to one chapter. */
export function patched(chapter: Chapter, edits: Edit[]): Tree {
  const tree = new Map(referenceTree());
  for (const edit of edits) {
    const file = `${chapter.name}/${edit.file}`;
    const text = tree.get(file);
    if (text === undefined) throw new CourseError(`There is no solutions/${file} to edit.`);
    tree.set(file, apply(edit, text));
  }
  return tree;
}

/** A pattern for `code` that lets any white space stand for any other. */
export function loosely(code: string): string {
  return code
    .trim()
    .replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")
    .replace(/\s+/g, "\\s+");
}

function apply(edit: Edit, text: string): string {
  if (edit.kind === "append") return `${text}\n${edit.code}\n`;
  if (edit.kind === "swap") {
    const pattern = new RegExp(loosely(edit.from), "g");
    const count = text.match(pattern)?.length ?? 0;
    if (count === 1) return text.replace(pattern, () => edit.to);
    throw new CourseError(`${edit.file} must hold this once, not ${count} times: ${edit.from}`);
  }
  const found = outline(text).functions.filter((it) => [it.name, it.fullName].includes(edit.name));
  if (found.length !== 1)
    throw new CourseError(`${edit.file} must have one function ${edit.name}.`);
  return `${text.slice(0, found[0].bodyStart)}{\n${edit.body}\n}${text.slice(found[0].end)}`;
}
