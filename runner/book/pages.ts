// Which pages the book has, and the Markdown of each. They are made from the course's own files.
import { statSync } from "node:fs";
import { posix } from "node:path";
import { marked, type Token } from "marked";
import { type Chapter, chapters, HUNT_HEADING, lessonPath, taskNamed } from "../course/chapters.ts";
import { bugsWithHints, hintSection } from "../course/hints.ts";
import { isLab, starterFor, withinChapter } from "../course/tree.ts";
import { listFiles, readText } from "../system/files.ts";
import { inCourse } from "../system/paths.ts";
import { chaptersWithFigures } from "./bundle.ts";
import type { Whose } from "./messages.ts";

export const OPENING = "chapters/README.md";
export const GLOSSARY = "chapters/glossary.md";

const IMAGE = /\.(svg|png|jpe?g|gif|webp)$/;
/** A link may lead into these folders or to a file at the top, and so never to a learner's data. */
const LINKABLE =
  /^((chapters|solutions|docs|test|runner)(\/\w[\w.-]*)*|LICENSE|\w[\w.-]*\.(md|ts|json))$/;
const LANGUAGES = ["ts", "js", "json"];
/** Begins a page that is reached only by a link: a source file, a folder, or a chapter's hints. */
export const UNSEARCHED = "---\nsearch: false\naside: false\nprev: false\nnext: false\n---\n\n";

/** All paths here are paths in the course, with forward slashes. */
export interface Contents {
  /** The Markdown of each page, by the path of what it shows. */
  pages: Map<string, string>;
  images: Set<string>;
}

/** Where in the site the page for a file or folder is. */
export function pageOf(path: string): string {
  if (path === OPENING) return "index.md";
  return path.endsWith(".md") ? path.replace("/README.md", "/index.md") : `${path}.md`;
}

/** The address of that page, from the top of the site. */
export function linkTo(path: string): string {
  return `/${pageOf(path)}`.replace(/\/index\.md$/, "/").replace(/\.md$/, ".html");
}

/** The path that a link in the page for `from` names, unless it is to a heading or another site. */
export function targetOf(from: string, href: string): string | undefined {
  if (/^(#|\/\/|[a-z]+:)/i.test(href)) return undefined;
  return posix.join(posix.dirname(from), href.replace(/#.*/, "")).replace(/\/$/, "");
}

export function docPaths(): string[] {
  return listFiles(inCourse("docs"))
    .filter((file) => file.endsWith(".md"))
    .map((file) => `docs/${file}`);
}

/** The lessons and the docs, and all that their links lead to. */
export function readContents(whose: Whose): Contents {
  const contents: Contents = { pages: new Map(), images: new Set() };
  const wanted = new Set([OPENING, ...chapters().map(lessonPath), GLOSSARY, ...docPaths()]);
  for (const path of wanted) {
    const kind = LINKABLE.test(path) && statSync(inCourse(path), { throwIfNoEntry: false });
    if (kind && IMAGE.test(path)) contents.images.add(path);
    if (!kind || IMAGE.test(path)) continue;
    const text = kind.isDirectory() ? folderPage(path) : filePage(path, whose);
    if (text === undefined) continue;
    contents.pages.set(path, text);
    marked.walkTokens(marked.lexer(text), (token) => {
      const target = "href" in token ? targetOf(path, token.href) : undefined;
      if (target !== undefined) wanted.add(target);
    });
  }
  const opening = contents.pages.get(OPENING) ?? "# kvbook\n";
  contents.pages.set(OPENING, `${opening}\n\n<CourseProgress />\n`);
  return contents;
}

function filePage(path: string, whose: Whose): string | undefined {
  const text = readText(inCourse(path)) ?? "";
  const chapter = chapters().find((it) => lessonPath(it) === path);
  if (chapter !== undefined) return lessonPage(chapter, text);
  if (path.endsWith("/hints.md")) return UNSEARCHED + text;
  if (path.endsWith(".md")) return text;

  const isWork = path.startsWith("chapters/") && !isLab(withinChapter(path));
  if (!isWork) return sourcePage(path, text, "");
  if (whose === "learner") {
    return sourcePage(path, text, "This is your file as it is saved. Change it in your editor.");
  }
  // A built site is for other people, so it shows the starter and never anyone's work.
  const solution = readText(inCourse(path.replace("chapters", "solutions")));
  const note = "This is the file as the course hands it to you.";
  return solution === undefined ? undefined : sourcePage(path, starterFor(path, solution), note);
}

function sourcePage(path: string, text: string, note: string): string {
  const longestRun = Math.max(2, ...(text.match(/`+/g) ?? []).map(({ length }) => length));
  const fence = "`".repeat(longestRun + 1);
  const language = LANGUAGES.find((it) => path.endsWith(`.${it}`)) ?? "text";
  const lesson = chapters().find(({ name }) => path.split("/")[1] === name);
  const back = lesson && posix.relative(posix.dirname(path), lessonPath(lesson));
  return [
    `${UNSEARCHED}# ${posix.basename(path)}`,
    `\`${path}\`. ${note} ${back ? `[Back to chapter ${lesson.number}](${back})` : ""}`,
    `${fence}${language}:line-numbers\n${text.trimEnd()}\n${fence}\n`,
  ].join("\n\n");
}

function folderPage(path: string): string {
  const items = listFiles(inCourse(path))
    .filter((file) => !IMAGE.test(file))
    .map((file) => `- [\`${file}\`](${posix.basename(path)}/${file})`);
  return `${UNSEARCHED}# ${path}\n\n${items.join("\n")}\n`;
}

/** A lesson, with its live figure in place and hints folded beneath each task and the hunt. */
function lessonPage(chapter: Chapter, text: string): string {
  const hasFigure = chaptersWithFigures().includes(chapter);
  const parts = [`---\nchapter: ${chapter.name}\n---\n\n`];
  let open: { folds: string[]; depth: number } | undefined;
  const closeSection = (): void => {
    parts.push(...(open?.folds ?? []));
    open = undefined;
  };
  for (const token of marked.lexer(text)) {
    if (token.type === "heading" && token.depth <= (open?.depth ?? 6)) {
      closeSection();
      const folds = hintFolds(chapter, token.text);
      if (folds.length > 0) open = { folds, depth: token.depth };
    }
    const isFigure = hasFigure && isLiveMark(token);
    parts.push(isFigure ? `<LiveFigure chapter="${chapter.name}" />\n\n` : token.raw);
  }
  closeSection();
  return parts.join("");
}

function hintFolds(chapter: Chapter, heading: string): string[] {
  const bugs = heading === HUNT_HEADING ? bugsWithHints(chapter) : [];
  const task = taskNamed(heading);
  return (task === undefined ? bugs : [`Task ${task}`]).flatMap((subject) => {
    const section = hintSection(chapter, subject);
    const summary = `<summary>Hints for ${subject.toLowerCase()}</summary>`;
    return section ? `\n\n<details class="kv-hints">${summary}\n${section}\n\n</details>\n\n` : [];
  });
}

function isLiveMark({ type, raw }: Token): boolean {
  return type === "html" && raw.trim() === "<!-- live -->";
}
