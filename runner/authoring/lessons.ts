import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { importsFor } from "../course/auto-import.ts";
import { loosely } from "../course/catalogue.ts";
import { type Chapter, chapters, lessonPath } from "../course/chapters.ts";
import { Scratch } from "../course/scratch.ts";
import { testFolder } from "../course/suite-files.ts";
import { listFiles, readText, writeText } from "../system/files.ts";
import { inCourse } from "../system/paths.ts";
import { staleOutputs } from "./outputs.ts";
import { type Block, linkTarget, type Page, readPage } from "./page.ts";
import type { Proof } from "./proof.ts";

const EXAMPLE_DEADLINE_MS = 60_000;
/** The pages that list every chapter. */
const CONTENTS = ["README.md", "chapters/README.md"];

/** Every page but the chapters' lessons and hints, which have proofs of their own. */
export function manualPages(): string[] {
  const pagesIn = (folder: string): string[] =>
    listFiles(inCourse(folder))
      .filter((file) => file.endsWith(".md"))
      .map((file) => `${folder}/${file}`);
  const isLessonOrHints = (path: string): boolean =>
    /^chapters\/[^/]+\/(README|hints)\.md$/.test(path);
  return [
    "README.md",
    ...pagesIn("docs"),
    ...pagesIn("chapters").filter((it) => !isLessonOrHints(it)),
  ];
}

/** The chapter in whose folder a page lies, if any. Its examples can use that chapter's code. */
export function chapterOfPage(path: string): Chapter | undefined {
  return chapters().find(({ name }) => path.startsWith(`chapters/${name}/`));
}

export function extraPages(chapter: Chapter): string[] {
  return manualPages().filter((path) => chapterOfPage(path) === chapter);
}

export function lessonProofs(chapter: Chapter): Proof[] {
  const folder = `chapters/${chapter.name}`;
  return [
    ...pageProofs(lessonPath(chapter)),
    {
      name: `${folder}/hints.md: links are true`,
      check: () => deadLinks(readPage(`${folder}/hints.md`)),
    },
    {
      name: `${lessonPath(chapter)}: is listed, and has a place for its live figure`,
      check() {
        const lesson = lessonPath(chapter);
        const lists = (page: Page): boolean =>
          page.links.some((link) => linkTarget(page, link).path === lesson);
        const hasStories = existsSync(inCourse("test", chapter.name, "stories.ts"));
        const hasPlace = readPage(lesson).text.includes("<!-- live -->");
        return [
          ...CONTENTS.filter((path) => !lists(readPage(path))).map((path) => `${path} omits it.`),
          ...(hasStories === hasPlace
            ? []
            : ["It needs both stories.ts and <!-- live -->, or neither."]),
        ];
      },
    },
    {
      name: `${lessonPath(chapter)}: shows its figures, its lab and its invariants`,
      check() {
        const { text, blocks } = readPage(lessonPath(chapter));
        const pages = [lessonPath(chapter), ...extraPages(chapter)];
        const links = pages.flatMap((path) => readPage(path).links);
        const figures = listFiles(inCourse(folder)).filter((file) => file.endsWith(".svg"));
        const suite = [...testFolder(chapter.name).values()].join("\n");
        const invariants = [...suite.matchAll(/\binvariant\(\s*"(.+?)",?\s*\)/g)].map(
          ([, words]) => words,
        );
        return [
          ...(figures.length > 0 ? [] : ["It has no figure."]),
          ...figures.filter((file) => !links.includes(file)).map((file) => `${file} is not shown.`),
          ...(blocks.some(({ kind }) => kind === "lab") ? [] : ["It shows nothing from its lab."]),
          ...invariants
            .filter((words) => !new RegExp(loosely(words)).test(text))
            .map((words) => `The suite has an invariant that it does not state: "${words}"`),
        ];
      },
    },
  ];
}

export function pageProofs(path: string): Proof[] {
  const chapter = chapterOfPage(path);
  return [
    { name: `${path}: links are true`, check: () => deadLinks(readPage(path)) },
    {
      name: `${path}: code is true`,
      async check() {
        const { blocks, looseMarks } = readPage(path);
        const faults = looseMarks.map((mark) => `${mark} has no fenced block after it.`);
        for (const block of blocks) faults.push(...(await codeFaults(block, chapter)));
        return faults;
      },
    },
    {
      name: `${path}: output is true`,
      check: async (bench) =>
        (await staleOutputs(bench, readPage(path), chapter)).flatMap(({ block, actual }) => [
          `"${block.kind}: ${block.argument}" is stale; npm run generate would write:`,
          ...actual.split("\n"),
        ]),
    },
  ];
}

function deadLinks(page: Page): string[] {
  if (page.text === "") return ["The page is missing."];
  const isDead = (link: string): boolean => {
    const { path, anchor } = linkTarget(page, link);
    if (!existsSync(inCourse(path))) return true;
    return anchor !== undefined && !readPage(path).anchors.includes(anchor);
  };
  const { scripts } = JSON.parse(readText(inCourse("package.json")) ?? "");
  return [
    ...page.links
      .filter((link) => !/^https?:/.test(link) && isDead(link))
      .map((link) => `${link} leads nowhere.`),
    ...[...page.text.matchAll(/npm run ([a-z]+)/g)]
      .filter(([, script]) => !Object.hasOwn(scripts, script))
      .map(([command]) => `${command} is not a script.`),
  ];
}

async function codeFaults(block: Block, chapter: Chapter | undefined): Promise<string[]> {
  const { kind, argument, code, language } = block;
  const opening = code.split("\n")[0];
  if (kind === "from") {
    const pieces = code.split(/^\s*\/\/ ….*$/m).map(loosely);
    const isThere = new RegExp(pieces.join("[^]*")).test(readText(inCourse(argument)) ?? "");
    return isThere ? [] : [`${argument} does not hold the block that begins: ${opening}`];
  }
  if (kind === "test") return []; // The proofs of the hunt run it.
  if (kind === "run") return runExample(code, chapter);
  const isCode = /^(ts|js|typescript|javascript|)$/.test(language);
  return isCode
    ? [`This block needs <!-- from: FILE --> or <!-- run -->, or is text: ${opening}`]
    : [];
}

/** Runs an example on the reference. A line `expression; // => value` is checked. */
async function runExample(code: string, chapter: Chapter | undefined): Promise<string[]> {
  const checked = code.replace(/^(\s*)(.+); +\/\/ => (.+)$/gm, "$1assertSame($2, $3);");
  const imports =
    /^import /m.test(code) || !chapter ? [] : importsFor(code, chapter, "../..", "lesson");
  const scratch = new Scratch();
  const file = join(scratch.folder, "example.ts");
  writeText(
    file,
    ['import { deepStrictEqual as assertSame } from "node:assert";', ...imports, checked].join(
      "\n",
    ),
  );
  try {
    const args = ["--import", import.meta.resolve("tsx"), "--conditions=kvbook-solutions", file];
    await promisify(execFile)(process.execPath, args, {
      cwd: scratch.folder,
      timeout: EXAMPLE_DEADLINE_MS,
    });
    return [];
  } catch (error) {
    const lines = String((error as { stderr?: string }).stderr).split("\n");
    return [`The example that begins "${code.split("\n")[0]}" fails:`, ...lines.slice(0, 20)];
  } finally {
    scratch.remove();
  }
}
