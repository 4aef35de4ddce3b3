// Replaces the functions of one task in the learner's files, and leaves the rest as it is.
import { CourseError } from "../system/errors.ts";
import type { Chapter, Task } from "./chapters.ts";
import { locate } from "./locate.ts";
import { type NamedFunction, outline } from "./outline.ts";
import { isSkipped, skipLine, taskSkipLine } from "./skip-mark.ts";
import { referenceTree, starterTree, type Tree } from "./tree.ts";
import { unreadable } from "./unreadable.ts";

export function withTaskSkipped(own: Tree, chapter: Chapter, task: Task): Tree {
  const marked = [...referenceTree([chapter])].map(([file, reference]): [string, string] => {
    let text = reference;
    for (const { bodyStart, start } of functionsOf(task, reference).toReversed()) {
      const margin = text.slice(text.lastIndexOf("\n", start) + 1, start);
      const at = bodyStart + 1;
      text = `${text.slice(0, at)}\n${margin}  ${taskSkipLine(task.id)}${text.slice(at)}`;
    }
    return [file, text];
  });
  return withFunctionsOf(new Map(marked), own, chapter, task);
}

/** In a skipped chapter, the other tasks stay skipped, and this one is the learner's to write. */
export function withTaskReset(own: Tree, chapter: Chapter, task: Task): Tree {
  let tree = own;
  if (isSkipped(chapter, own)) {
    tree = new Map(
      [...own].map(([file, text]) => [file, text.replace(skipLine(chapter.number), "")]),
    );
    for (const other of chapter.tasks) tree = withTaskSkipped(tree, chapter, other);
  }
  return withFunctionsOf(starterTree(chapter), tree, chapter, task);
}

function functionsOf({ id }: Task, text: string): NamedFunction[] {
  return outline(text).functions.filter(({ task }) => task === id);
}

/** `own`, with the task's functions as `source` has them, and with what those need. */
function withFunctionsOf(source: Tree, own: Tree, chapter: Chapter, task: Task): Tree {
  const tree = new Map(own);
  for (const [file, sourceText] of source) {
    // A helper that the learner lacks goes after one of the task's own functions, so those are first.
    const wanted = functionsOf(task, sourceText).sort(
      (a, b) => Number(a.isHelper) - Number(b.isHelper),
    );
    for (const { fullName, isHelper, docStart, start, end } of wanted) {
      const found = locate(tree, file, fullName);
      const host = found ?? (isHelper ? locate(tree, file, wanted[0].fullName) : undefined);
      const text = tree.get(host?.file ?? file) ?? "";
      const defect = unreadable(file, text);
      if (host === undefined || defect !== undefined) {
        const cause = defect
          ? `line ${defect.place?.line}: ${defect.message}`
          : `it has no ${fullName}.`;
        throw new CourseError(
          `Task ${task.id} cannot be replaced in chapters/${file}: ${cause}\n` +
            `Nothing was changed. Mend that, or name the whole chapter: ${chapter.number}`,
        );
      }
      const code = sourceText.slice(found ? start : docStart, end);
      const at = fullName.includes(".") ? host.end : text.trimEnd().length;
      const changed = found
        ? text.slice(0, found.start) + code + text.slice(found.end)
        : `${text.slice(0, at)}\n\n${code}${text.slice(at)}`;
      tree.set(host.file, lostImports(code, sourceText, text) + changed);
    }
  }
  return tree;
}

/** An editor takes out imports that are not in use, and `code` may need them again. */
function lostImports(code: string, sourceText: string, ownText: string): string {
  const isKnown = (name: string): boolean =>
    outline(ownText).importedNames.some((it) => it.name === name) ||
    new RegExp(`\\b(const|let|function|class|type|interface) ${name}\\b`).test(ownText);
  return outline(sourceText)
    .importedNames.filter(
      ({ name }) => new RegExp(`(?<!\\w\\.)\\b${name}\\b`).test(code) && !isKnown(name),
    )
    .map(({ name, from, isType }) => `import ${isType ? "type " : ""}{ ${name} } from "${from}";\n`)
    .join("");
}
