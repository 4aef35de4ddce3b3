import { afterAll, describe, expect, test } from "vitest";
import { Workbench } from "../../../runner/check/workbench.ts";
import { findChapter } from "../../../runner/course/chapters.ts";
import { huntStarterOf } from "../../../runner/course/starter.ts";
import { runHunt } from "../../../runner/hunt/hunt.ts";
import { huntLines } from "../../../runner/hunt/view.ts";

const chapter = findChapter("1");
const bench = new Workbench();
afterAll(() => bench.close());

const IMPORTS = `import fc from "fast-check";
import { expect, test } from "vitest";
import { ArrayMap } from "#work/01-array-map/array-map.ts";
`;
const hunt = (code, more = []) =>
  runHunt([bench], chapter, new Map([["01-array-map/hunt.test.ts", IMPORTS + code], ...more]));
const caught = ({ bugs }) => bugs.filter(({ state }) => state === "caught");

describe("no score", () => {
  test.each([
    ["syntax", "test(", /Syntax error/],
    ["type", 'test("a", () => { new ArrayMap().remove("a"); });', /'remove' does not exist/],
    ["type", 'import "./gone.ts";', /gone\.ts/],
    ["file", 'import "../../solutions/01-array-map/table.ts";', /No bug is ever put there/],
    ["no-tests", "", /No test ran/],
    ["no-tests", 'test.todo("later");', /No test ran/],
    ["crash", 'throw new Error("early");', /outside any test\. Error: early/],
    ["hang", 'test("spins", () => { for (;;); });', /"spins" did not finish on the reference/],
    ["flaky", 'let n = 0; test("once", () => expect(n++).toBe(1));', /only sometimes/],
    [
      "false-alarm",
      'test("small", () => fc.assert(fc.property(fc.nat(), (n) => { expect(n).toBeLessThan(7); })));',
      /fails on the reference[\s\S]*Input +\[7\]/,
    ],
    [
      "false-alarm",
      'test("order", () => expect(new ArrayMap().set("a", 1).set("b", 1).indexOf("a")).toBe(0));',
      /another right program \(array methods/,
    ],
  ])("%s: %s", async (kind, code, words) => {
    const result = await hunt(code);
    const screen = huntLines(chapter, result).join("\n");
    expect(result.fault?.kind).toBe(kind);
    expect(screen).toMatch(words);
    expect(screen).toContain("no score");
    expect(caught(result)).toEqual([]);
  });
});

test("a bug on which the hunt never ends is caught, and the others stay secret", async () => {
  const result = await hunt(
    'test("waits", () => { while (new ArrayMap().set("a", 0).get("a") !== 0); });',
  );
  expect(caught(result)).toMatchObject([{ number: 1, alarm: { test: "waits" } }]);
  expect(result.bugs[1]).toEqual({ number: 2, state: "escaped" });
});

test("chance is pinned, a helper and a fake can be imported, and text stays text", async () => {
  const code = `import { FakeClock } from "../../test/harness/fake-clock.ts";
    import { value } from "./values.ts";
    fc.configureGlobal({ numRuns: 5 });
    test("chance", () => {
      const drawn = [fc.sample(fc.nat()), Math.random(), ...crypto.getRandomValues(new Uint8Array(4))];
      const map = new ArrayMap().set("a", value).set("b", new FakeClock());
      if (!map.has("a")) throw new Error("\\x1b]0;x\\x07" + drawn);
    });`;
  const helper = ["01-array-map/values.ts", "export const value = undefined;"];
  const first = await hunt(code, [helper]);
  expect(caught(first)).toMatchObject([{ name: "has asks get" }]);
  expect(await hunt(code, [helper])).toEqual(first);
  expect(huntLines(chapter, first).join()).not.toContain("\x07");
});

test("a starter keeps what is given, drops helpers, and leaves todos", () => {
  const reference = `const a = 1;\n\n/** Helper: b. */\nconst b = 2;\n\n/** To write: c. */\ntest("c", () => b);\n`;
  expect(huntStarterOf(reference)).toBe(`const a = 1;\n\n/** To write: c. */\ntest.todo("c");\n`);
});
