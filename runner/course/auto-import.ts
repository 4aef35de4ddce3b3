import { posix } from "node:path";
import { type Chapter, chapters } from "./chapters.ts";
import { outline } from "./outline.ts";
import { gateFiles, testFolder } from "./suite-files.ts";
import { referenceTree } from "./tree.ts";

/**
 * The import lines that `code` needs to run by itself. `toRoot` leads from the file that it will
 * be saved in to the top of the course. If two modules export a name, a test's steps mean the one
 * that the suite imports, and a lesson means the chapter's own.
 */
export function importsFor(
  code: string,
  chapter: Chapter,
  toRoot: string,
  origin: "suite" | "lesson" = "suite",
): string[] {
  const newestFirst = chapters()
    .filter(({ number }) => number <= chapter.number)
    .reverse();
  const modules = [
    ...[...referenceTree(newestFirst)].map(([file, text]) => [`#work/${file}`, text]),
    ...[...newestFirst.map(({ name }) => name), "harness"]
      .flatMap((name) => [...testFolder(name)])
      .map(([file, text]) => [`${toRoot}/${file}`, text]),
  ];
  const bare = code.replace(/"(?:\\.|[^"\\])*"|\/\/.*/g, "");
  const wanted = new Set(bare.match(/(?<![\w$]|[^.]\.)[A-Za-z_$][\w$]*/g));
  for (const [, name] of bare.matchAll(/\b(?:const|let|function|class) (\w+)/g))
    wanted.delete(name);

  const settled = origin === "suite" ? suiteImports(chapter, toRoot) : new Map<string, string>();
  return modules.flatMap(([from, text]) => {
    const names = outline(text)
      .exports.filter(({ name, isType }) => !isType && (settled.get(name) ?? from) === from)
      .filter(({ name }) => wanted.delete(name))
      .map(({ name }) => name);
    return names.length === 0 ? [] : [`import { ${names.join(", ")} } from "${from}";`];
  });
}

/** Which of the course's modules the chapter's tests take each name from. */
function suiteImports(chapter: Chapter, toRoot: string): Map<string, string> {
  const texts = testFolder(chapter.name);
  const files = gateFiles(
    chapter,
    chapter.tasks.map(({ id }) => id),
  );
  const imported = files.flatMap((file) => outline(texts.get(file) ?? "").importedNames);
  const moduleOf = (from: string): string =>
    from.startsWith(".") ? `${toRoot}/${posix.join("test", chapter.name, from)}` : from;
  return new Map(
    imported
      .filter(({ from, isType }) => !isType && /^[.#]/.test(from))
      .map(({ name, from }) => [name, moduleOf(from)]),
  );
}
