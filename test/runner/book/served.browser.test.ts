import { once } from "node:events";
import { realpathSync, renameSync } from "node:fs";
import { createServer, get } from "node:http";
import type { Browser, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { chaptersWithFigures } from "../../../runner/book/bundle.ts";
import { chapters, findChapter } from "../../../runner/course/chapters.ts";
import { referenceTree, starterTree } from "../../../runner/course/tree.ts";
import { writeText } from "../../../runner/system/files.ts";
import { BookCopy } from "./book-copy.ts";
import { launchChromium, openTab } from "./chromium.ts";
import { FigurePage } from "./figure-page.ts";

const CHAINED_MAP = "02-chaining/chained-map.ts";
const SOLVED = referenceTree().get(CHAINED_MAP);
const DELETE = "delete(key: K): boolean {";
const PLACE = `chapters/${CHAINED_MAP}:${SOLVED.split("\n").findIndex((it) => it.includes(DELETE)) + 1}`;
const withDelete = (code) => SOLVED.replace(DELETE, `${DELETE} ${code}`);
const soon = (look) => expect.poll(look, { timeout: 90_000 });

let copy: BookCopy;
let address: string;
let browser: Browser;
let page: Page;
let troubles: string[];
let figure: FigurePage;

beforeAll(async () => {
  copy = new BookCopy();
  copy.save(referenceTree([findChapter("1")]));
  [address, browser] = await Promise.all([copy.serve(), launchChromium()]);
  ({ page, troubles } = await openTab(browser, address));
  figure = new FigurePage(page);
});
afterEach(() => {
  expect(troubles.splice(0)).toEqual([]);
});
afterAll(async () => {
  await browser?.close();
  await copy?.close();
});

describe("on the starters", () => {
  test("progress is found in the background, and shown", async () => {
    await page.goto("");
    const rows = page.locator(".kv-course tbody tr");
    await soon(() => rows.nth(1).innerText()).toMatch(/current\s+0 of \d+ tasks/);
    expect(await rows.nth(0).innerText()).toMatch(/✓ passed\s+(\d+) of \1 tasks/);
    expect(await rows.nth(2).innerText()).toContain("locked");
    const signs = await page.locator(".VPSidebar .kv-sign").allTextContents();
    expect(signs).toEqual(["✓", "▸"]);
  });

  test("the sidebar lists a chapter's other pages", async () => {
    expect(await page.locator('.VPSidebar a[href$="/bits.html"]').innerText()).toContain("primer");
  });

  test("the next-page links lead through every lesson, and each figure names a task", async () => {
    for (const chapter of chapters()) {
      await page.locator(".pager-link.next").click();
      await page.getByRole("heading", { level: 1, name: chapter.title }).waitFor();
      if (chapter.number === 1 || !chaptersWithFigures().includes(chapter)) continue;
      await figure.settled();
      if ((await figure.error()) === "") await figure.press("Next");
      expect(await figure.error()).toMatch(/^✗ Task \d+\.\d+ is not written yet\. \(chapters\//);
      await figure.press("Watch the reference");
      expect(await figure.error()).toBe("");
      expect(await figure.boxes()).not.toEqual([]);
    }
    expect(await page.locator(".pager-link.prev").innerText()).toContain(chapters().at(-2).title);
  });

  test("a save redraws the same step, with no reload", async () => {
    await figure.open("02-chaining");
    await figure.press("Next", 3);
    await page.evaluate(() => Object.assign(globalThis, { isSamePage: true }));
    copy.edit(CHAINED_MAP, SOLVED);
    await soon(() => figure.boxes()).toEqual(['a="1"', 'b="2"', 'e="3"']);
    expect(await figure.error()).toBe("");
    expect(await page.evaluate("isSamePage")).toBe(true);
  });

  test("a syntax error is placed, and mending it recovers", async () => {
    copy.edit(CHAINED_MAP, withDelete("let let = ;"));
    await figure.open("02-chaining");
    expect(await figure.error()).toContain(`${PLACE}: `);
    copy.edit(CHAINED_MAP, SOLVED);
    await soon(() => figure.error()).toBe("");
    await figure.type("set a 1");
    expect(await figure.boxes()).toEqual(['a="1"']);
  });

  test("an edit to a lesson appears", async () => {
    const lesson = "chapters/02-chaining/README.md";
    writeText(copy.path(lesson), `${copy.read(lesson)}\nA note in the margin.\n`);
    await page.getByText("A note in the margin.").waitFor();
    expect(await page.getByRole("heading", { level: 1 }).innerText()).toContain("Chaining");
  });

  test("a link to a source file shows the learner's own", async () => {
    copy.edit(CHAINED_MAP, withDelete("// {{ 6 * 7 }} <img src=x onerror=alert(1)> ```"));
    await page.getByRole("link", { name: "chained-map.ts" }).first().click();
    await page.getByText("{{ 6 * 7 }} <img src=x onerror=alert(1)> ```").waitFor();
    await page.getByRole("link", { name: "Back to chapter 2" }).click();
    await figure.settled();
    expect(page.url()).toBe(`${address}chapters/02-chaining/`);
  });
});

describe("on a solved chapter", () => {
  beforeEach(async () => {
    await page.goto("about:blank");
    copy.edit(CHAINED_MAP, SOLVED);
    await figure.open("02-chaining");
  });

  test("a story goes forwards and back, and a typed command branches off it", async () => {
    await figure.press("Next", 4);
    expect(await figure.boxes(".new")).toEqual(['i="4"']);
    expect(await figure.root.locator(".kv-changes").innerText()).toContain('+ new: i="4"');
    await figure.press("Back", 2);
    await figure.type("set z 5", "get z");
    expect(await figure.boxes()).toEqual(['a="1"', 'b="2"', 'z="5"']);
    expect(await figure.root.locator(".kv-code").innerText()).toContain('= "5"');
    await figure.type("sett a");
    expect(await figure.root.getByRole("alert").innerText()).toContain('no command "sett"');
    await figure.press("Restart");
    expect(await figure.boxes()).toEqual([]);
  });

  test("a key that looks like markup stays text", async () => {
    await figure.type('set "<img src=x onerror=alert(1)>" <b>x</b>', "keys");
    expect(await figure.root.locator(".kv-code").innerText()).toContain(
      "<img src=x onerror=alert(1)>",
    );
    expect((await figure.boxes())[0]).toContain("<img src=x");
    expect(await figure.root.locator("img, .kv-box b").count()).toBe(0);
  });

  test.each([
    ["an endless loop", "while (true) {}", PLACE],
    ["a loop that eats memory", "const all = []; for (;;) all.push({ key });", PLACE],
    ["a loop that no count can see", '/^(a+)+$/.test("a".repeat(60) + "b");', "was stopped"],
  ])("%s is reported, and the page goes on answering", async (_what, code, words) => {
    await figure.type("set a 1", "delete a");
    copy.edit(CHAINED_MAP, withDelete(code));
    await page.locator('.kv-live[aria-busy="true"]').waitFor();
    await figure.root.getByRole("button", { name: "Help" }).click();
    await figure.root.getByText("remove a key").waitFor();
    await soon(() => figure.error()).toContain("Your code did not finish");
    expect(await figure.error()).toContain(words);
    await figure.use("Reference");
    expect(await figure.error()).toBe("");
  });

  test("the last failing case can be stepped through, on either code", async () => {
    const emptiesBucket =
      "if (this.has(key)) { this.buckets.fill(null); this.count--; return true; }";
    copy.edit(CHAINED_MAP, withDelete(emptiesBucket));
    expect((await copy.run("start")).stdout).toContain("✗ 2.4");
    const { steps } = JSON.parse(copy.read(".kvbook/case.json"));
    await figure.press("Step through the case");
    await figure.press("Next", steps.length);
    expect(await figure.root.locator(".kv-code").innerText()).toContain(steps.at(-1));
    expect(await figure.root.locator(".kv-caption").innerText()).toContain("expected");
    expect(await figure.boxes()).toEqual([]);
    await figure.use("Reference");
    const survivors = await figure.boxes();
    expect(survivors).not.toEqual([]);

    await figure.use("Your code");
    copy.edit(CHAINED_MAP, SOLVED);
    await soon(() => figure.boxes()).toEqual(survivors);
    await soon(() => page.locator(".kv-progress").innerText()).toContain("✓ 2.4");
    expect(await figure.root.locator(".kv-offer").count()).toBe(0);
  });

  test("the slider runs the learner's recovery", async () => {
    const chapter = findChapter("7");
    copy.save(referenceTree(chapters().filter(({ number }) => number < chapter.number)));
    copy.save(starterTree(chapter, (task) => task === "7.8"));
    await figure.open(chapter.name);
    expect(await figure.error()).toContain("Task 7.8 is not written yet");
    // A crash between two changes leaves no torn tail, and so needs no cut.
    await figure.root.getByRole("slider").fill("90");
    await soon(() => figure.boxes(".node")).toEqual(['a="1"', 'b="2"']);
  });
});

describe("the server", () => {
  const ask = async (path, headers = {}) => {
    const { hostname, port } = new URL(address);
    const [response] = await once(
      get({ hostname, port, path: encodeURI(path), headers }),
      "response",
    );
    return `${response.statusCode} ${(await response.toArray()).join("")}`;
  };

  test("hands out nothing that is not the book", async () => {
    const files = [".data/log.js", ".backups/old.ts", "notes.txt"];
    for (const file of files) writeText(copy.path(file), "export default 'PRIVATE';");
    for (const file of files) {
      const whole = `/@fs${realpathSync(copy.path(file))}`;
      for (const path of [
        `/${file}`,
        `/../../../${file}`,
        whole,
        `${whole}?raw`,
        `${whole}?import&raw`,
      ]) {
        expect(await ask(path), path).not.toContain("PRIVATE");
      }
    }
    expect(await ask("/live/state.json")).toMatch(/^200 /);
    expect(await ask("/live/state.json", { host: "book.example" })).toMatch(/^403 /);
  });

  test("lets no other origin read from it, even one on this computer", async () => {
    const other = createServer((_request, response) => response.end("another site"));
    await once(other.listen(0, "127.0.0.1"), "listening");
    const tab = await browser.newPage();
    await tab.goto(`http://127.0.0.1:${other.address().port}/`);
    // As text, since Vitest would rewrite an `import` in a function.
    const outcomes = await tab.evaluate(`Promise.allSettled([
      fetch("${address}live/02-chaining/learner.json"),
      import("${address}@vite/client"),
      new Promise((onopen, onerror) =>
        Object.assign(new WebSocket("${address.replace("http", "ws")}", "vite-hmr"), { onopen, onerror })),
    ]).then((all) => all.map(({ status }) => status))`);
    await tab.close();
    other.close();
    expect(outcomes).toEqual(["rejected", "rejected", "rejected"]);
  });

  test("says so when its port is taken", async () => {
    const { code, stderr } = await copy.run(`book --port ${new URL(address).port}`);
    expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringContaining("is in use") });
  });

  test("stops, and says why, if the cache is deleted under it", async () => {
    await page.goto("about:blank");
    // In one move, since a check may be writing there.
    renameSync(copy.path(".kvbook"), copy.path(".gone"));
    await soon(() => copy.output).toContain("Nothing is lost: start it again.");
  });
});
