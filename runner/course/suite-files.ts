import { listFiles, readText } from "../system/files.ts";
import { inCourse } from "../system/paths.ts";
import { type Chapter, chapters } from "./chapters.ts";
import { outline } from "./outline.ts";
import { partOf, type Tree } from "./tree.ts";

/** The TypeScript files of a folder in `test/`, by their paths. `extra/` has no say in a verdict. */
export function testFolder(name: string): Map<string, string> {
  const files = listFiles(inCourse("test", name)).filter((file) =>
    /^(?!extra\/).*\.ts$/.test(file),
  );
  return new Map(
    files.map((file) => [`test/${name}/${file}`, readText(inCourse("test", name, file)) ?? ""]),
  );
}

/**
 * The test files that hold these tasks, in task order. A file named `….extra.test.ts` or
 * `….redis.test.ts` stands outside the gate: only `npm test` runs it.
 */
export function gateFiles(chapter: Chapter, tasks: string[]): string[] {
  const suites = [...testFolder(chapter.name)].filter(([file]) =>
    /(?<!\.extra|\.redis)\.test\.ts$/.test(file),
  );
  const holding = (id: string): string[] =>
    suites.filter(([, text]) => text.includes(`task("${id}"`)).map(([file]) => file);
  return [...new Set(tasks.flatMap(holding))];
}

/** The chapter, and each earlier one that it or its suite imports, directly or not. In order. */
export function foundationOf(chapter: Chapter, tree: Tree): Chapter[] {
  const found = new Set([chapter]);
  for (const next of found) {
    const texts = [...partOf(tree, [next]).values(), ...testFolder(next.name).values()];
    const imported = texts.flatMap((text) => outline(text).imports.map(({ from }) => from));
    for (const earlier of chapters().filter(({ number }) => number < next.number)) {
      if (imported.some((from) => from.includes(`/${earlier.name}/`))) found.add(earlier);
    }
  }
  return chapters().filter((it) => found.has(it));
}
