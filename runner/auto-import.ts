import { type Chapter, chapters } from "./course.ts";
import { outline } from "./source.ts";
import { testFolder } from "./suite-files.ts";
import { referenceTree } from "./tree.ts";

/**
 * The import lines that `code` needs to run by itself. `toRoot` leads from the file that it will
 * be saved in to the top of the course.
 */
export function importsFor(code: string, chapter: Chapter, toRoot: string): string[] {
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

  return modules.flatMap(([from, text]) => {
    const names = outline(text)
      .exports.filter(({ name, isType }) => !isType && wanted.delete(name))
      .map(({ name }) => name);
    return names.length === 0 ? [] : [`import { ${names.join(", ")} } from "${from}";`];
  });
}
