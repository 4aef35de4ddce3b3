import { beforeAll, describe, expect, test } from "vitest";
import { bundleFigure, chaptersWithFigures } from "../../runner/book/bundle.ts";
import { layOut } from "../../runner/book/drawing/layout.ts";
import { BOX_HEIGHT } from "../../runner/book/drawing/scene.ts";
import type { Frame } from "../../runner/book/messages.ts";
import { findChapter } from "../../runner/course/chapters.ts";
import { overlay, referenceTree, starterTree } from "../../runner/course/tree.ts";
import { startWorker } from "./fake-worker.ts";

const REFERENCE = referenceTree();
const CHAINED_MAP = "02-chaining/chained-map.ts";

/** A worker that has loaded its code and built its structure. */
function begun(bundle, now?) {
  const ask = startWorker(bundle, now);
  const { menu, error } = ask({ kind: "load" });
  expect(error).toBeUndefined();
  const first = ask({ kind: "begin" });
  return { menu, first, ask, type: (text) => ask({ kind: "line", text }) };
}

function expectTidy(before, views) {
  for (const width of [300, 620]) {
    const { boxes, height } = layOut(before, views, width);
    expect(new Set(boxes.map(({ id }) => id)).size).toBe(boxes.length);
    const isOutside = (it) => it.x < 0 || it.x + it.width > width || it.y + BOX_HEIGHT > height;
    expect(boxes.filter(isOutside)).toEqual([]);
    const meet = (one, other) =>
      one !== other &&
      Math.abs(one.y - other.y) < BOX_HEIGHT &&
      one.x <= other.x &&
      other.x < one.x + one.width - 0.5;
    expect(boxes.filter((one) => boxes.some((other) => meet(one, other)))).toEqual([]);
  }
}

describe.each(chaptersWithFigures().map((it) => [it.name, it]))("%s", (_name, chapter) => {
  test("every story plays on the reference, and is drawn with no box on another", async () => {
    const { menu, ask, type } = begun(
      await bundleFigure(chapter, { tree: REFERENCE, folder: "solutions" }),
    );
    expect(menu.stories.length).toBeGreaterThan(0);
    for (const { title, steps } of menu.stories) {
      let { views } = ask({ kind: "begin" });
      for (const [command, caption] of steps) {
        const frame = type(command);
        expect(frame.error, `${title}: ${command}`).toBeUndefined();
        expect(frame.views.length).toBeGreaterThan(0);
        expect(caption).toMatch(/\.$/);
        expectTidy(views, frame.views);
        views = frame.views;
      }
    }
  });
});

describe("the crash slider", () => {
  const chapter = findChapter("7");
  const keysAt = ({ ask }, position) => {
    const { views, error } = ask({ kind: "slide", position });
    expect(error).toBeUndefined();
    return views
      .at(-1)
      .keys.map(({ text }) => text.replaceAll('"', ""))
      .sort()
      .join(" ");
  };

  test("keeps each change from the very byte that completes it", async () => {
    const worker = begun(await bundleFigure(chapter, { tree: REFERENCE, folder: "solutions" }));
    const { least, most } = worker.menu.slider;
    const firstSeen = new Map();
    for (let position = most; position >= least; position--) {
      firstSeen.set(keysAt(worker, position), position);
    }
    expect(Object.fromEntries(firstSeen)).toEqual({
      "": 32,
      "a=1": 61,
      "a=1 b=2": 90,
      "b=2 c=1": 147,
      "b=3 c=1": 176,
    });
  });

  test("gives way to a failing case, whose steps may name Buffer", async () => {
    const caseSteps = [
      "const disk = new SimulatedDisk();",
      'disk.plant("log", header(), Buffer.alloc(3));',
    ];
    const { type } = begun(
      await bundleFigure(chapter, { tree: REFERENCE, folder: "solutions", caseSteps }),
    );
    const [log] = caseSteps.map(type).at(-1).views;
    expect(log.pieces.at(-1)).toMatchObject({ offset: 32, length: 3, fault: "cut short" });
  });

  test("shows what the learner's recovery does, right or wrong", async () => {
    const file = "07-aof/recovery.ts";
    const careless = REFERENCE.get(file).replace(/if \(\w+\.more\) continue;/, "");
    const tree = new Map([...REFERENCE, [file, careless]]);
    expect(keysAt(begun(await bundleFigure(chapter, { tree, folder: "chapters" })), 135)).toBe(
      "b=2",
    );
  });
});

describe("the learner's code", () => {
  const chapter = findChapter("2");
  const solved = REFERENCE.get(CHAINED_MAP);
  const deleteLine = solved.split("\n").findIndex((line) => line.includes("delete(key: K)")) + 1;
  const place = `chapters/${CHAINED_MAP}:${deleteLine}`;
  const withDelete = (code, caseSteps?) => {
    const text = solved.replace("delete(key: K): boolean {", (head) => `${head} ${code}`);
    const tree = new Map([...REFERENCE, [CHAINED_MAP, text]]);
    return bundleFigure(chapter, { tree, folder: "chapters", caseSteps });
  };

  test("an unfinished task is named, with its file and line", async () => {
    const tree = overlay(
      REFERENCE,
      starterTree(chapter, (task) => task === "2.4"),
    );
    const { type } = begun(await bundleFigure(chapter, { tree, folder: "chapters" }));
    expect(type("set a 1").error).toBeUndefined();
    const line =
      tree
        .get(CHAINED_MAP)
        .split("\n")
        .findIndex((it) => it.includes("TODO 2.4")) + 1;
    expect(type("delete a").error).toBe(
      `Task 2.4 is not written yet. (chapters/${CHAINED_MAP}:${line})`,
    );
  });

  test.each([
    ["a syntax error", "let let = ;"],
    ["an error that only the bundler finds", "const one = 1; one = 2;"],
  ])("%s is reported with its file and line", async (_what, code) => {
    expect((await withDelete(code)).error).toContain(`${place}: `);
  });

  test.each([
    "while (true);",
    "for (;;) console.log(key);",
    "do { try { for (const _ of [1]) key; } catch {} } while (true);",
    "outer: while (true) for (const _ in [1]) continue outer;",
  ])("an endless loop is stopped, and the table lives on: %s", async (loop) => {
    let time = 0;
    const { type } = begun(await withDelete(loop), () => (time += 500));
    type("set a 1");
    const { error, printed } = type("delete a");
    expect(error).toMatch(/^Your code did not finish/);
    expect(error).toContain(place);
    expect(printed.length).toBeLessThanOrEqual(6);
    expect(type("get a").result).toBe('"1"');
  });

  test("a call that needs Node says so", async () => {
    const tree = new Map([
      ...REFERENCE,
      [CHAINED_MAP, `import fs from "node:fs";\nfs.statSync("a");\n${solved}`],
    ]);
    const ask = startWorker(await bundleFigure(chapter, { tree, folder: "chapters" }));
    expect(ask({ kind: "load" }).error).toBe(
      `Error: node:fs is Node's, and a browser does not have it (chapters/${CHAINED_MAP}:2)`,
    );
  });

  describe("a failing case", () => {
    const steps = [
      "const map = new ChainedMap({ buckets: 3, hash: () => 1 });",
      'plant(map, "a", 1);',
      'for (let i = 0; i < 2; i++) plant(map, "k" + i, i);',
      'map.delete("a");',
    ];
    let frames: Frame[];
    beforeAll(async () => {
      const { type } = begun(
        await withDelete("this.buckets[1]!.next!.next = this.buckets[1]; return true;", steps),
      );
      frames = steps.map(type);
    });

    test("runs step by step, with the helpers that it names", () => {
      expect(frames.map(({ steps }) => steps.join())).toEqual(steps);
      expect(frames.map(({ views }) => views[0].chains[1].items.length)).toEqual([0, 1, 3, 2]);
      expect(frames.at(-1).result).toBe("true");
    });

    test("is drawn even when the structure is broken", () => {
      const { labels, changes } = layOut(frames[2].views, frames[3].views, 620);
      expect(labels.map(({ text }) => text)).toContain("✗ loops back to node 1");
      expect(changes.texts.gone).toEqual(["a=1"]);
    });
  });
});
