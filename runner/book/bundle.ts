// Makes one script of a chapter's playground, its stories and the code that they run on.
import { existsSync } from "node:fs";
import { SourceMap } from "node:module";
import { type BuildFailure, build } from "esbuild";
import { inspect } from "../check/inspect.ts";
import { importsFor } from "../course/auto-import.ts";
import { type Chapter, chapters } from "../course/chapters.ts";
import { foundationOf } from "../course/suite-files.ts";
import { partOf, referenceTree, type Tree } from "../course/tree.ts";
import { inCourse, ROOT } from "../system/paths.ts";
import { inBrowser, WORK, workFrom } from "./bundle-plugins.ts";
import type { Bundle } from "./messages.ts";
import type { Places } from "./worker/main.ts";

export interface BundleOptions {
  tree: Tree;
  /** The folder that messages say the tree is in. */
  folder: string;
  /** Set to run these steps of a failing case, and not the playground. */
  caseSteps?: string[];
}

export function chaptersWithFigures(): Chapter[] {
  return chapters().filter(({ name }) => existsSync(inCourse("test", name, "stories.ts")));
}

export async function bundleFigure(chapter: Chapter, options: BundleOptions): Promise<Bundle> {
  const { tree, folder, caseSteps } = options;
  const foundation = foundationOf(chapter, tree);
  const defect = inspect(partOf(tree, foundation), referenceTree(foundation));
  if (defect?.place) {
    return { error: `${folder}/${defect.place.file}:${defect.place.line}: ${defect.message}` };
  }
  try {
    const { outputFiles } = await build({
      stdin: { contents: entryFor(chapter), resolveDir: ROOT },
      absWorkingDir: ROOT,
      outfile: "figure.js",
      write: false,
      bundle: true,
      globalName: "kvbook",
      sourcemap: "external",
      sourcesContent: false,
      logLevel: "silent",
      inject: [inCourse("runner", "book", "worker", "injected.ts")],
      plugins: [workFrom(tree), inBrowser(caseModule(chapter, caseSteps))],
    });
    const [map, script] = outputFiles.map(({ text }) => text);
    const places = JSON.stringify(placesIn(script, map, folder));
    const lastLines = `kvbook.start(kvbook.load, ${places});\n//# sourceURL=kvbook-figure.js\n`;
    return { code: script + lastLines };
  } catch (error) {
    const [first] = (error as BuildFailure).errors ?? [];
    if (first === undefined) throw error;
    const file = first.location?.file.replace(`${WORK}:`, `${folder}/`);
    return { error: file ? `${file}:${first.location?.line}: ${first.text}` : first.text };
  }
}

function entryFor({ name }: Chapter): string {
  return `export { start } from "./runner/book/worker/main.ts";
    export const load = () => ({
      playground: require("./test/${name}/play.ts").default,
      figure: require("./test/${name}/stories.ts").default,
      caseImports: require("kvbook:case").default,
    });`;
}

/** A module whose default export is all that these steps name. */
function caseModule(chapter: Chapter, steps: string[] | undefined): string {
  if (steps === undefined) return "export default undefined;";
  const imports = importsFor(steps.join("\n"), chapter, ".");
  const names = imports.map((line) => /\{(.*)\}/.exec(line)?.[1]);
  return `${imports.join("\n")}\nexport default { ${names.join(",")} };`;
}

function placesIn(script: string, map: string, folder: string): Places {
  const sourceMap = new SourceMap(JSON.parse(map));
  const places: Places = {};
  for (const [index, line] of script.split("\n").entries()) {
    const entry = sourceMap.findEntry(index, line.length - line.trimStart().length);
    if (!("originalSource" in entry) || !entry.originalSource?.startsWith(`${WORK}:`)) continue;
    const file = entry.originalSource.slice(WORK.length + 1);
    places[index + 1] = `${folder}/${file}:${entry.originalLine + 1}`;
  }
  return places;
}
