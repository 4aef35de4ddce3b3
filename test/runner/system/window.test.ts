import { expect, test } from "vitest";
import { windowOn } from "../../../runner/system/window.ts";

const steps = Array.from({ length: 20 }, (_, index) => `step ${index}`);
const page = ["Chapter 2", "", "✗ 2.4 delete", "", "A key is gone.", "", ...steps];

test("a page that fits is shown as it is", () => {
  expect(windowOn(page, 40, 80, 5)).toEqual({ lines: page, offset: 0, below: 0 });
});

test("in a short terminal the headline stays, and every line can be scrolled to", () => {
  const windows = Array.from({ length: 30 }, (_, offset) => windowOn(page, 11, 80, offset).lines);
  for (const lines of windows) {
    expect(lines).toHaveLength(11);
    expect(lines.slice(0, 3)).toEqual(["Chapter 2", "✗ 2.4 delete", "A key is gone."]);
  }
  expect(windows.flat()).toEqual(expect.arrayContaining(steps));
});

test("a line that is too wide takes the rows that it needs", () => {
  expect(windowOn(["x".repeat(100)], 2, 40, 0)).toMatchObject({ below: 1 });
});
