import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { DefaultTheme, Plugin, UserConfig } from "vitepress";
import { chapters, lessonPath } from "../course/chapters.ts";
import { Scratch } from "../course/scratch.ts";
import { inCourse, relativeTo } from "../system/paths.ts";
import { markdownOptions, searchable } from "./markdown.ts";
import type { Whose } from "./messages.ts";
import {
  type Contents,
  docPaths,
  GLOSSARY,
  linkTo,
  OPENING,
  pageOf,
  readContents,
} from "./pages.ts";

const ICON = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><path fill="#3451b2" d="M1 1h4v14H1zM5 4h3V2h7v5H8V5H5zM5 11h3V9h5v5H8v-2H5z"/></svg>`;

/**
 * The book as VitePress wants it, in a scratch folder: pages, images, a config and a theme.
 * VitePress is never pointed at the course itself, so it cannot hand out anything else.
 */
export class Site {
  readonly folder = new Scratch().folder;
  readonly root = join(this.folder, "site");
  private contents: Contents = { pages: new Map(), images: new Set() };

  constructor(
    private readonly whose: Whose,
    base: string,
    plugins: Plugin[] = [],
  ) {
    this.update();
    // VitePress takes a config only from a file. That file runs in this process.
    Object.assign(globalThis, { kvbookConfig: this.config(base, plugins) });
  }

  /** Brings the folder up to date with the course. */
  update(): void {
    this.contents = readContents(this.whose);
    const theme = relativeTo(join(this.root, ".vitepress/theme"), inCourse("runner/book/theme"));
    this.put(".vitepress/config.mjs", "export default globalThis.kvbookConfig;\n");
    this.put(".vitepress/theme/index.js", `export { default } from "${theme}/index.ts";\n`);
    for (const image of this.contents.images) this.put(image, readFileSync(inCourse(image)));
    for (const [path, text] of this.contents.pages) this.put(pageOf(path), text);
  }

  /** Leaves alone a file that is right already, since the browser reloads whatever is written. */
  put(file: string, content: string | Buffer): void {
    const path = join(this.root, file);
    if (existsSync(path) && readFileSync(path).equals(Buffer.from(content))) return;
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
  }

  private config(base: string, plugins: Plugin[]): UserConfig<DefaultTheme.Config> {
    return {
      title: "kvbook",
      description: "Build a Redis-style key-value store in TypeScript, one layer at a time.",
      lang: "en-GB",
      base,
      head: [["link", { rel: "icon", href: `data:image/svg+xml,${encodeURIComponent(ICON)}` }]],
      useWebFonts: false,
      ignoreDeadLinks: "localhostLinks",
      markdown: markdownOptions(() => this.contents),
      themeConfig: {
        sidebar: this.sidebar(),
        outline: { level: [2, 3] },
        search: {
          provider: "local",
          options: { _render: (source, env, md) => md.render(searchable(source), env) },
        },
      },
      vite: {
        configFile: false,
        logLevel: "warn",
        clearScreen: false,
        plugins,
        optimizeDeps: { include: ["string-width"] },
        build: { chunkSizeWarningLimit: 2000 },
      },
    };
  }

  private sidebar(): DefaultTheme.SidebarItem[] {
    const itemsFor = (paths: string[]): DefaultTheme.SidebarItem[] =>
      paths.flatMap((path) => {
        const heading = /^# (.+)$/m.exec(this.contents.pages.get(path) ?? "")?.[1];
        // The sidebar takes its text for HTML.
        const text = heading?.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
        return text === undefined ? [] : [{ text, link: linkTo(path) }];
      });
    const lessons = chapters().map(lessonPath);
    // Any other page of a chapter, such as a primer, comes after the lessons.
    const asides = [...this.contents.pages.keys()].filter((path) =>
      /^chapters\/.+\/(?!README|hints).+\.md$/.test(path),
    );
    return [
      { text: "The course", items: itemsFor([OPENING, ...lessons, ...asides, GLOSSARY]) },
      { text: "To look up", collapsed: true, items: itemsFor(docPaths()) },
    ];
  }
}
