import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer, type Server } from "node:http";
import { extname } from "node:path";
import type { Browser } from "playwright-core";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { chaptersWithFigures } from "../../../runner/book/bundle.ts";
import { listFiles, writeText } from "../../../runner/system/files.ts";
import { BookCopy } from "./book-copy.ts";
import { launchChromium, openTab, PHONE, type Tab } from "./chromium.ts";
import { FigurePage } from "./figure-page.ts";

const BASE = "/some/course/";
const SECRET = "theLearnersOwnWords";
const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

let copy: BookCopy;
let server: Server;
let address: string;
let browser: Browser;
let files: string[];
let desk: Tab;
let phone: Tab;

beforeAll(async () => {
  copy = new BookCopy();
  const file = "02-chaining/chained-map.ts";
  copy.edit(file, `${copy.read(`chapters/${file}`)}\nexport const mine = "${SECRET}";\n`);
  writeText(copy.path(".data/log.md"), SECRET);
  writeText(
    copy.path("docs/odd.md"),
    "# Odd <T\n\n{{ 6 * 7 }} `{{ 6 * 7 }}` {a=1}\n\n[data](../.data/log.md) [lost](lost.md)\n",
  );
  const { code, stderr } = await copy.run("book --out site", "", {
    KVBOOK_BASE: BASE,
    NODE_ENV: undefined,
  });
  expect(code, stderr).toBe(0);
  files = listFiles(copy.path("site"));

  server = createServer(({ url }, response) => {
    const name = url.replace(BASE, "").replace(/(^|\/)$/, "$1index.html");
    if (!url.startsWith(BASE) || !files.includes(name)) return response.writeHead(404).end();
    response.setHeader("Content-Type", TYPES[extname(name)] ?? "application/octet-stream");
    response.setHeader("Cache-Control", "max-age=600");
    response.end(readFileSync(copy.path("site", name)));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  address = `http://127.0.0.1:${server.address().port}${BASE}`;
  browser = await launchChromium();
  desk = await openTab(browser, address, { colorScheme: "light" });
  phone = await openTab(browser, address, {
    colorScheme: "dark",
    viewport: PHONE,
    reducedMotion: "reduce",
  });
}, 600_000);
afterEach(() => {
  expect([...desk.troubles.splice(0), ...phone.troubles.splice(0)]).toEqual([]);
});
afterAll(async () => {
  await browser?.close();
  server?.close();
  await copy?.close();
});

/** Goes to a source file's page as a link in the book does, which is far quicker than loading it. */
async function followLink(page, file) {
  await page.evaluate((href) => {
    const link = document.body.appendChild(Object.assign(document.createElement("a"), { href }));
    link.click();
    link.remove();
  }, address + file);
  const isShown = (path) => document.querySelector(".vp-doc p code")?.textContent === path;
  await page.waitForFunction(isShown, file.replace(".html", ""));
}

/** Runs in the page. */
function lookAtPage() {
  const { documentElement: root, images, links } = document;
  return {
    isDark: root.classList.contains("dark"),
    overflow: Math.max(0, root.scrollWidth - root.clientWidth),
    brokenImages: [...images].filter((it) => it.naturalWidth === 0).map(({ src }) => src),
    links: [...links].map(({ href }) => href),
  };
}

test("it holds none of the learner's code or data, and no path of this computer", () => {
  const holding = (text) => files.filter((file) => copy.read(`site/${file}`).includes(text));
  expect(holding(SECRET)).toEqual([]);
  expect(holding(copy.root)).toEqual([]);
  expect(copy.read("site/chapters/02-chaining/chained-map.ts.html")).toContain("TODO 2.4");
  expect(existsSync(copy.path(".vitepress"))).toBe(false);
});

test("every page opens in both themes, fits its window, and has only links that lead somewhere", async () => {
  const links = new Set();
  const visitAll = async ({ page }, isDark) => {
    await page.goto("");
    for (const file of files.filter((it) => it.endsWith(".html") && it !== "404.html")) {
      await (file.endsWith(".ts.html") ? followLink(page, file) : page.goto(file));
      await page.waitForFunction(() => document.querySelector("#app").__vue_app__);
      const { links: found, ...look } = await page.evaluate(lookAtPage);
      expect(look, file).toEqual({ isDark, overflow: 0, brokenImages: [] });
      for (const link of found) if (link.startsWith(new URL(address).origin)) links.add(link);
    }
  };
  await Promise.all([visitAll(desk, false), visitAll(phone, true)]);
  const isDead = (link) => {
    const [path, anchor] = decodeURI(link).replace(address, "").split("#");
    const file = path.replace(/(^|\/)$/, "$1index.html");
    return (
      !files.includes(file) || (anchor && !copy.read(`site/${file}`).includes(`id="${anchor}"`))
    );
  };
  expect([...links].filter(isDead)).toEqual([]);
}, 600_000);

test("a page reads as it would on GitHub", async () => {
  await desk.page.goto("docs/odd.html");
  expect(await desk.page.locator(".vp-doc p").allInnerTexts()).toEqual([
    "{{ 6 * 7 }} {{ 6 * 7 }} {a=1}",
    "data lost",
  ]);
  expect(await desk.page.locator(".vp-doc p a").count()).toBe(0);
});

test("a task's hints are folded beneath it, and open one at a time", async () => {
  await desk.page.goto("chapters/02-chaining/");
  expect(await desk.page.locator("details[open]").count()).toBe(0);
  await desk.page.getByText("Hints for task 2.1").click();
  const hints = desk.page.locator(".kv-hints[open] details");
  await hints.first().locator("summary").click();
  expect(await hints.evaluateAll((all) => all.map(({ open }) => open))).toEqual([
    true,
    false,
    false,
  ]);
});

test("the search leads to a lesson, and gives no hint away", async () => {
  const { page } = desk;
  await page.goto("");
  await page.getByRole("button", { name: "Search" }).click();
  await page.getByRole("searchbox").fill("bucketIndex");
  await page.locator('.result[href*="02-chaining/#task-21"]').click();
  await page.getByRole("heading", { name: "Task 2.1" }).waitFor();
  const index = files.find((file) => file.includes("localSearchIndex"));
  expect(copy.read(`site/${index}`)).toContain('"bucketindex"');
  expect(copy.read(`site/${index}`)).not.toMatch(/hints\.html|\.ts\.html/);
});

describe("the figures", () => {
  test.each(chaptersWithFigures().map(({ name }) => name))(
    "%s plays each story within a phone's width",
    async (name) => {
      const figure = await new FigurePage(phone.page).open(name);
      expect(await figure.root.getByRole("radio").count()).toBe(0);
      const list = figure.root.getByLabel("Story");
      for (const label of (await list.locator("option").allInnerTexts()).slice(0, -1)) {
        await list.selectOption({ label });
        await figure.root.locator('[type="range"], .kv-stepper button').first().press("End");
        await figure.settled();
        expect(await figure.error(), label).toBe("");
        expect(await figure.root.locator(".kv-caption").innerText()).not.toBe("");
        const outside = await figure.root.evaluate((root) =>
          [...root.querySelectorAll("svg text, button, select, input, dd")]
            .filter((it) => it.getBoundingClientRect().right > root.getBoundingClientRect().right)
            .map(({ textContent }) => textContent),
        );
        expect(outside, label).toEqual([]);
      }
    },
  );

  test("the keyboard alone works one", async () => {
    const figure = await new FigurePage(desk.page).open("02-chaining");
    const keys = async (...names) => {
      for (const name of names) await desk.page.keyboard.press(name);
      await figure.settled();
    };
    await figure.root.getByLabel("Story").focus();
    await keys("Tab", "Tab", "Tab", "Enter", "Space", "ArrowRight", "ArrowRight", "ArrowLeft");
    expect(await figure.boxes()).toEqual(['a="1"', 'b="2"', 'e="3"']);
    await keys("Home", "Tab", "Tab", ..."set q 7", "Enter");
    expect(await figure.boxes()).toEqual(['q="7"']);
  });

  test("Play takes a story to its end", async () => {
    const figure = await new FigurePage(desk.page).open("04-resizing");
    await figure.root.getByLabel("Story").selectOption({ index: 1 });
    await figure.press("Next", 2);
    await figure.press("Play");
    await figure.root.getByText("4 of 4").waitFor();
    await figure.root.getByRole("button", { name: "Play" }).waitFor();
    expect(await figure.boxes()).toEqual(["k5=5"]);
  });

  test.each([
    ["glides to the other table", () => desk, true],
    ["jumps there, if the reader wants less motion", () => phone, false],
  ])("a node %s, and a sign says that it moved", async (_what, tab, glides) => {
    const figure = await new FigurePage(tab().page).open("05-progressive-rehash");
    await figure.press("Next");
    const node = await figure.root.locator(".kv-box", { hasText: "k0=0" }).elementHandle();
    await node.evaluate((it) =>
      it.addEventListener("transitionrun", () => it.setAttribute("data-glided", "")),
    );
    const { x } = await node.boundingBox();
    await figure.press("Next");
    await expect
      .poll(async () => (await node.boundingBox()).x, { timeout: 30_000 })
      .toBeGreaterThan(x + 100);
    expect((await node.getAttribute("data-glided")) !== null).toBe(glides);
    expect(await node.textContent()).toBe("k0=0→");
  });

  test("the slider shows what recovery keeps, byte by byte", async () => {
    const figure = await new FigurePage(desk.page).open("07-aof");
    const slider = figure.root.getByRole("slider");
    await slider.fill("146");
    await figure.root.getByText("It cut off a torn tail of 56 bytes").waitFor();
    expect(await figure.boxes(".node")).toEqual(['a="1"', 'b="2"']);
    await slider.press("ArrowRight");
    await figure.root.getByText("It found nothing to cut").waitFor();
    expect(await figure.boxes(".node")).toEqual(['b="2"', 'c="1"']);
  });
});
