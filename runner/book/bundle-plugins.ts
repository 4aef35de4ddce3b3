// What esbuild must be told, so that code which was written for Node runs in a worker.
import { createRequire, isBuiltin } from "node:module";
import { join } from "node:path";
import type { Plugin } from "esbuild";
import { parseSync, Visitor } from "oxc-parser";
import { type Tree, targetOf } from "../course/tree.ts";
import { inCourse, ROOT } from "../system/paths.ts";

/** The namespace of a tree's files. */
export const WORK = "work";

/** What a browser has of Node's modules. Whatever else they export throws when it is called. */
const STAND_INS: Record<string, { from: string; names: string[] }> = {
  "node:buffer": { from: "buffer/index.js", names: ["Buffer"] },
  "node:util": { from: "dequal", names: ["dequal as isDeepStrictEqual"] },
  "node:path": {
    from: "pathe",
    names: ["basename", "dirname", "extname", "join", "normalize", "relative", "resolve"],
  },
};

/** Makes `#work` stand for `tree`. */
export function workFrom(tree: Tree): Plugin {
  return {
    name: WORK,
    setup(build) {
      build.onResolve({ filter: /^#work\// }, ({ path }) => ({
        namespace: WORK,
        path: path.slice("#work/".length),
      }));
      build.onResolve({ filter: /^\./, namespace: WORK }, ({ path, importer }) => ({
        namespace: WORK,
        path: targetOf(importer, path),
      }));
      build.onLoad({ filter: /./, namespace: WORK }, ({ path }) => {
        const text = tree.get(path);
        if (text === undefined) return { errors: [{ text: `There is no file ${path}.` }] };
        return { contents: withCountedLoops(text), loader: "ts" };
      });
    },
  };
}

/** Stands in for Node's modules and for the hang guard, and supplies the module "kvbook:case". */
export function inBrowser(caseModule: string): Plugin {
  return {
    name: "browser",
    setup(build) {
      build.onResolve({ filter: /\/guard\.ts$/ }, ({ path, resolveDir }) =>
        join(resolveDir, path) === inCourse("test", "harness", "guard.ts")
          ? { path: inCourse("runner", "book", "worker", "guard.ts") }
          : undefined,
      );
      build.onResolve({ filter: /^(node|kvbook):/ }, ({ path }) =>
        isBuiltin(path) || path === "kvbook:case" ? { namespace: "made", path } : undefined,
      );
      build.onLoad({ filter: /./, namespace: "made" }, ({ path }) => ({
        contents: isBuiltin(path) ? standInFor(path) : caseModule,
        resolveDir: ROOT,
      }));
    },
  };
}

function standInFor(id: string): string {
  const { from, names = [] } = STAND_INS[id] ?? {};
  const provided = names.map((name) => name.split(" ").at(-1));
  const missing = Object.keys(createRequire(import.meta.url)(id)).filter(
    (name) => /^\w+$/.test(name) && !provided.includes(name),
  );
  return `${from === undefined ? "" : `export { ${names.join(", ")} } from "${from}";`}
    function missing() { throw new Error("${id} is Node's, and a browser does not have it"); }
    missing.native = missing;
    export { ${missing.map((name) => `missing as ${name}`).join(", ")} };
    import * as all from "${id}";
    export default Object.assign(function () { missing(); }, all);`;
}

/** Puts a call at the top of each loop's body, by which it can be stopped. No line moves. */
function withCountedLoops(text: string): string {
  const insertions: [offset: number, text: string][] = [];
  const count = ({ body }: { body: { start: number; end: number } }): void => {
    insertions.push([body.start, "{ kvbookCountTurn(); "], [body.end, " }"]);
  };
  new Visitor({
    WhileStatement: count,
    DoWhileStatement: count,
    ForStatement: count,
    ForInStatement: count,
    ForOfStatement: count,
  }).visit(parseSync("source.ts", text, { sourceType: "module" }).program);
  return insertions
    .sort(([left], [right]) => right - left)
    .reduce((all, [offset, added]) => all.slice(0, offset) + added + all.slice(offset), text);
}
