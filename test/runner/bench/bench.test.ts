import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { chartSvg } from "../../../runner/bench/chart.ts";
import { replyIn } from "../../../runner/bench/client.ts";
import {
  indexIn,
  keyFor,
  strideFor,
  valueFor,
  valuesOf,
} from "../../../runner/bench/keys-and-values.ts";
import { needing } from "../../../runner/bench/machine.ts";
import { PAGE, requireRegions, withRegion, writeOutcome } from "../../../runner/bench/page.ts";
import { alternate, runPart } from "../../../runner/bench/part.ts";
import { PARTS } from "../../../runner/bench/parts/all.ts";
import { Child, inTemporaryFolder } from "../../../runner/bench/processes.ts";
import { outcomeLines, summaryLines } from "../../../runner/bench/report.ts";
import { comparing, ratioText, TARGETS } from "../../../runner/bench/row.ts";
import { PASSES } from "../../../runner/bench/table-passes.ts";
import { run } from "../../../runner/commands/bench.ts";
import { readText, writeText } from "../../../runner/system/files.ts";
import { ROOT } from "../../../runner/system/paths.ts";

const FULL = { quick: false, rounds: 3, progress() {} };
const rowOf = (ours, peer, target, how = FULL) =>
  comparing(how, ours, peer)("work", "ns", (it) => it, target);
const outcomeOf = (rows, notes = []) => ({
  ...{ name: "one", title: "One", state: "measured", rounds: 3, seconds: 1 },
  ...{ setting: "Some keys.", against: "Map", rows, notes },
});

describe("rows", () => {
  test("the ratio is of the medians, and the spread is of the rounds", () => {
    expect(rowOf([1, 9, 4], [10, 3, 8])).toMatchObject({ ratio: 0.5, spread: [0.1, 3] });
  });

  test.each([
    [110, TARGETS.lookup, "met"],
    [111, TARGETS.lookup, "MISSED"],
    [85, TARGETS.rate, "met"],
    [84, TARGETS.rate, "MISSED"],
    [60, TARGETS.pipelinedRate, "met"],
    [-5, TARGETS.tableBytes, "MISSED"],
    [Number.NaN, TARGETS.insert, "MISSED"],
  ])("%d against 100, for %o, is %s", (ours, target, verdict) => {
    expect(rowOf([ours], [100], target).verdict).toBe(verdict);
  });

  test("a quick run judges only what does not depend on size", () => {
    expect(rowOf([1], [2], TARGETS.insert, { quick: true }).verdict).toBeUndefined();
    expect(rowOf([1], [2], TARGETS.hash, { quick: true }).verdict).toBe("met");
  });

  test("a narrow miss is not rounded onto its target", () => {
    expect(ratioText(rowOf([10_002], [10_000], TARGETS.insert))).toBe("1.00020");
  });
});

describe("parts", () => {
  test("sides take turns, and swap places each round", async () => {
    let turn = 0;
    const samples = await alternate(FULL, ["a", "b"], async () => turn++);
    expect(samples).toEqual({ a: [0, 3, 4], b: [1, 2, 5] });
  });

  test("a part that fails, or lacks a program, says why", async () => {
    const part = { name: "one", title: "One", measure: () => Promise.reject(new Error("Lost.")) };
    const failed = await runPart(part, FULL);
    const absent = await runPart({ ...part, obstacle: needing(join(ROOT, "no-such")) }, FULL);
    expect(outcomeLines(failed)).toEqual(["one: One", "  FAILED: Lost."]);
    expect(absent).toMatchObject({
      state: "unavailable",
      why: expect.stringContaining("is not installed"),
    });
    expect(summaryLines([failed, absent])).toEqual(["Not measured: one.", "FAILED: one."]);
  });

  test("a miss is named in its row and in the summary", () => {
    const outcome = outcomeOf([rowOf([3], [2], TARGETS.insert), rowOf([1], [2], TARGETS.insert)]);
    expect(outcomeLines(outcome)[3]).toMatch(/work +3 ns +2 ns +1\.5 +1\.5–1\.5 +≤ 1 +MISSED$/);
    expect(summaryLines([outcome])).toEqual(["Targets met: 1 of 2.", "MISSED: one (work)."]);
  });

  test.each([
    [["tabel"], {}, /no part "tabel"; try table, hash/],
    [[], { quick: true, write: true }, /--write cannot go with --quick/],
    [["table", "feedback"], {}, /feedback runs alone/],
    [["feedback"], { json: true }, /neither --json nor --write/],
  ])("bench %j %j is refused", async (words, options, message) => {
    await expect(run(words, options)).rejects.toThrow(message);
  });
});

describe("workloads", () => {
  test.each([0, 9, 10_000, 12_345_678, 42_999_999])("the strings for %d", (index) => {
    const digits = String(index).padStart(8, "0");
    expect([keyFor(index), valueFor(index)]).toEqual([`key:${digits}`, `${digits}-a-value`]);
    expect(valuesOf(100)(index)).toBe(valueFor(index).padEnd(100, "x"));
    expect(indexIn(valueFor(index))).toBe(index);
  });

  test.each([1, 2, 100, 1000, 4300])("a stride visits all of %d keys", (count) => {
    const stride = strideFor(count);
    const visited = Array.from({ length: count }, (_, step) => (step * stride) % count);
    expect(new Set(visited).size).toBe(count);
  });

  const tableThat = (set) => () => {
    const map = new Map();
    return Object.assign(map, {
      set: (key, value) => set(Map.prototype.set.bind(map), key, value),
    });
  };

  test("a table that loses one key, or mixes up one value, gets no figure", () => {
    const loses = tableThat((set, key, value) => key === keyFor(1501) || set(key, value));
    const mixes = tableThat((set, key, value) =>
      set(key, key === keyFor(1501) ? valueFor(0) : value),
    );
    expect(() => PASSES.costs(loses, { keys: 2000 })).toThrow("holds 1999 keys");
    expect(() => PASSES.costs(mixes, { keys: 2000 })).toThrow("key:00001501");
  });

  test("a ceiling is reported in the table's own words", () => {
    const full = tableThat((set, key, value) => {
      if (key === keyFor(7)) throw new RangeError("full");
      set(key, value);
    });
    expect(PASSES.ceiling(full, { keys: 9 })).toEqual({ held: 7, error: "RangeError: full" });
    expect(PASSES.ceiling(full, { keys: 5 })).toEqual({ held: 5, error: null });
  });

  test("a reply is read only when it is whole, and an error is thrown", () => {
    const reply = "$4\r\na\r\nb\r\n";
    for (let end = 0; end < reply.length; end++)
      expect(replyIn(reply.slice(0, end))).toBe(undefined);
    expect([reply, ":7\r\n", "$-1\r\n"].map(replyIn)).toEqual(["a\r\nb", "7", "(nil)"]);
    expect(() => replyIn("-ERR no\r\n")).toThrow("ERR no");
  });
});

describe("processes", () => {
  const node = (code, options) => new Child("it", [process.execPath, "-e", code], options);

  test("one that runs on is stopped at its deadline", async () => {
    const child = node("setInterval(() => {}, 1000)", { deadlineMs: 50 });
    await expect(child.output()).rejects.toThrow("stopped at its deadline");
  });

  test("one that dies before it is ready is quoted", async () => {
    const child = node("console.error('no room'); process.exitCode = 3");
    await expect(child.untilPrinted(/ready/)).rejects.toThrow("exit code 3.\nno room");
  });

  test("a temporary folder goes even if the work fails", async () => {
    const folder = await inTemporaryFolder((it) => Promise.reject(it)).catch((it) => it);
    expect(folder).toContain("kvbook-bench-");
    expect(existsSync(folder)).toBe(false);
  });
});

describe("the page", () => {
  const machine = { processor: "Z80", cores: 1, memoryGiB: 1, system: "CP/M", node: "1", v8: "2" };
  const other = "<!-- bench: two -->\nkept\n<!-- end: two -->\n";
  const machines = "<!-- bench: machines -->\n<!-- end: machines -->\n";
  const page = `${machines}Before.\n<!-- bench: one -->\nstale\n<!-- end: one -->\nAfter.\n${other}`;

  test("it has a region for every part", () => {
    const names = PARTS.map(({ name }) => name);
    expect(() => requireRegions(ROOT, names)).not.toThrow();
    expect(() => withRegion(page, "three", "")).toThrow("needs the line <!-- bench: three -->");
  });

  test("a write changes one region and its chart, and only if the part was measured", () =>
    inTemporaryFolder(async (root) => {
      const text = () => readText(join(root, PAGE));
      writeText(join(root, PAGE), page);
      writeOutcome(root, { name: "one", title: "One", state: "failed", why: "" }, machine);
      expect(text()).toBe(page);

      const outcome = outcomeOf([rowOf([3], [2], TARGETS.insert)], ["It said <b>$&."]);
      writeOutcome(root, outcome, machine);
      const written = text();
      expect(written).toContain("| work | 3 ns | 2 ns | 1.5 | 1.5–1.5 |\n");
      expect(written + readText(join(root, "docs/performance-one.svg"))).not.toMatch(
        /target|MISSED/,
      );
      expect(written).toContain("It said &lt;b&gt;$&amp;.");
      expect(written).toContain("1 × Z80");
      expect(written).not.toContain("stale");
      const rest = (it) => withRegion(withRegion(it, "one", ""), "machines", "");
      expect(rest(written)).toBe(rest(page));
      expect(readdirSync(join(root, "docs")).sort()).toEqual([
        "performance-one.svg",
        "performance.md",
      ]);
      writeOutcome(root, outcome, machine);
      expect(text()).toBe(written);
    }));

  test("each part is listed once, with the machine that it last ran on", () =>
    inTemporaryFolder(async (root) => {
      writeText(join(root, PAGE), page);
      const linesAfter = (name, processor) => {
        writeOutcome(root, { ...outcomeOf([rowOf([3], [2])]), name }, { ...machine, processor });
        const lines = readText(join(root, PAGE)).matchAll(/^1 × (\w+),.* Parts: (.*)$/gm);
        return [...lines].map(([, where, parts]) => `${where}: ${parts}`);
      };
      expect(linesAfter("two", "Z80")).toEqual(["Z80: two."]);
      expect(linesAfter("one", "Z80")).toEqual(["Z80: one, two."]);
      expect(linesAfter("one", "VAX")).toEqual(["Z80: two.", "VAX: one."]);
      expect(linesAfter("two", "VAX")).toEqual(["VAX: one, two."]);
    }));

  test("bars are in proportion, and text stays text", () => {
    const svg = chartSvg("a < b", outcomeOf([rowOf([1], [3], TARGETS.insert)]));
    const widths = [...svg.matchAll(/width="(\d+)" height="15"/g)].map(([, it]) => Number(it));
    expect(widths).toEqual([90, 270]);
    expect(svg).toContain("a &lt; b");
  });
});
