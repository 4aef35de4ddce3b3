import { type NamedFunction, outline } from "./outline.ts";
import { chapterOfFile, type Tree, targetOf } from "./tree.ts";

export interface Located extends NamedFunction {
  file: string;
}

/**
 * Finds the learner's version of a function that the reference has in `file`. It goes by name, not
 * by comment or position. The function may have moved to a helper, or its class may be renamed.
 */
export function locate(tree: Tree, file: string, fullName: string): Located | undefined {
  const functionsOf = (path: string): Located[] =>
    outline(tree.get(path) ?? "").functions.map((it) => ({ ...it, file: path }));
  const isIt = (found: Located): boolean => found.fullName === fullName;
  const imported = outline(tree.get(file) ?? "").imports.map(({ from }) => targetOf(file, from));
  const helpers = imported.filter((path) => chapterOfFile(path) === chapterOfFile(file));
  return (
    functionsOf(file).find(isIt) ??
    helpers.flatMap(functionsOf).find(isIt) ??
    functionsOf(file).find(({ name }) => fullName.endsWith(`.${name}`))
  );
}
