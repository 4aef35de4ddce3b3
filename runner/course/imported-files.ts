import { posix } from "node:path";
import type { Tree } from "./tree.ts";

/** Any quoted relative path, so that every kind of import counts, even in a file that is broken. */
const RELATIVE_PATH = /["'`](\.\.?\/[^"'`\n]*)["'`]/g;

/** What is left of a path without the parts that are easy to get wrong in an import. */
export function stemOf(path: string): string {
  return path.toLowerCase().replace(/(\/index)?(\.[jt]s)?\/?$/, "");
}

/**
 * The files of `tree` that the course has too, and the helpers that those import. Any other, such
 * as a scratch file or a copy that a merge left behind, has no say in a verdict.
 */
export function filesInUse(tree: Tree, reference: Tree): Tree {
  const declarations = [...tree.keys()].filter((file) => file.endsWith(".d.ts"));
  const stems = new Set([...reference.keys(), ...declarations].map(stemOf));
  const byStem = [...tree].map(([file, text]) => ({ file, text, stem: stemOf(file) }));
  for (const wanted of stems) {
    for (const { file, text } of byStem.filter(({ stem }) => stem === wanted)) {
      for (const [, path] of text.matchAll(RELATIVE_PATH)) {
        stems.add(stemOf(posix.join(posix.dirname(file), path)));
      }
    }
  }
  return new Map([...tree].filter(([file]) => stems.has(stemOf(file))));
}
