import { posix } from "node:path";
import GithubSlugger from "github-slugger";
import { marked, type Token } from "marked";
import { readText } from "../system/files.ts";
import { inCourse } from "../system/paths.ts";

/** A fenced block, with the `<!-- kind: argument -->` comment that stands before it, if any. */
export interface Block {
  language: string;
  code: string;
  /** The block as it is written, fences and all. */
  raw: string;
  kind?: string;
  argument: string;
}

export interface Page {
  path: string;
  text: string;
  blocks: Block[];
  /** The comments that ask for a block to be checked, and have no block after them. */
  looseMarks: string[];
  links: string[];
  anchors: string[];
}

export function readPage(path: string): Page {
  const text = readText(inCourse(path)) ?? "";
  const page: Page = { path, text, blocks: [], looseMarks: [], links: [], anchors: [] };
  const slugger = new GithubSlugger();
  let previous: Token | undefined;
  const noteLooseMark = (): void => {
    const mark = markIn(previous);
    if (mark !== null) page.looseMarks.push(mark[0].trim());
  };
  marked.walkTokens(marked.lexer(text), (token) => {
    if (token.type === "link" || token.type === "image") page.links.push(token.href);
    if (token.type === "heading") page.anchors.push(slugger.slug(token.text));
    if (token.type === "code") {
      const mark = markIn(previous);
      const { lang = "", text: code, raw } = token;
      page.blocks.push({
        language: lang,
        code,
        raw: raw.trim(),
        kind: mark?.[1],
        argument: mark?.[2] ?? "",
      });
    }
    if (token.type === "space") return;
    if (token.type !== "code") noteLooseMark();
    previous = token;
  });
  noteLooseMark();
  return page;
}

function markIn(token: Token | undefined): RegExpExecArray | null {
  if (token?.type !== "html") return null;
  return /<!-- (from|run|test|failure|lab|hunt)(?:: (.+))? -->\s*$/.exec(token.raw);
}

/** The path in the course that a relative link leads to, and its anchor. */
export function linkTarget(page: Page, link: string): { path: string; anchor?: string } {
  const [file, anchor] = decodeURI(link).split("#");
  return { path: file === "" ? page.path : posix.join(posix.dirname(page.path), file), anchor };
}
