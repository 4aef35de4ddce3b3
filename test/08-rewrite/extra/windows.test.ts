// The real disk under Windows's rules, which are put into `fs` here so that any system can try them.
import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { RewritingStore } from "#work/08-rewrite/rewriting-store.ts";
import { FakeClock } from "../../harness/fake-clock.ts";
import { tickUntilIdle } from "../support/rig.ts";

const { closeSync, fstatSync, openSync, renameSync, statSync } = fs;
const clock = new FakeClock();
const descriptors = new Set<number>();
let folder = "";
let path = "";
/** How many more renames find that another program has the file open. */
let refusals = 0;

function refuse(): never {
  throw Object.assign(new Error("EPERM: operation not permitted"), { code: "EPERM" });
}

beforeEach(() => {
  folder = fs.mkdtempSync(join(tmpdir(), "kvbook-"));
  path = join(folder, "log");
  refusals = 0;
  vi.spyOn(process, "platform", "get").mockReturnValue("win32");
  vi.spyOn(fs, "openSync").mockImplementation((name, ...rest) => {
    if (statSync(name, { throwIfNoEntry: false })?.isDirectory()) refuse();
    const descriptor = openSync(name, ...rest);
    descriptors.add(descriptor);
    return descriptor;
  });
  vi.spyOn(fs, "closeSync").mockImplementation((descriptor) => {
    descriptors.delete(descriptor);
    closeSync(descriptor);
  });
  vi.spyOn(fs, "renameSync").mockImplementation((from, to) => {
    const target = statSync(to, { bigint: true, throwIfNoEntry: false })?.ino;
    const isOpen = [...descriptors].some((it) => fstatSync(it, { bigint: true }).ino === target);
    if (isOpen || refusals-- > 0) refuse();
    renameSync(from, to);
  });
});

afterEach(() => {
  vi.restoreAllMocks();
  fs.rmSync(folder, { recursive: true, force: true });
  expect(descriptors.size).toBe(0);
});

function rewrite(store) {
  store.startRewrite();
  tickUntilIdle(store);
  return store.rewriter.lastError;
}

function contents() {
  const store = RewritingStore.open(path, { clock });
  store.close();
  return Object.fromEntries(store);
}

test("the open log is rewritten, and so is the one that took its place", () => {
  const store = RewritingStore.open(path, { clock });
  for (const key of ["a", "b"]) {
    expect(rewrite(store.set(key, "1"))).toBe(null);
    store.save();
  }
  store.set("c", "1").close();
  expect(contents()).toEqual({ a: "1", b: "1", c: "1" });
});

test("a program that has the log open for a moment is waited for", () => {
  const store = RewritingStore.open(path, { clock }).set("a", "1");
  refusals = 2;
  expect(rewrite(store)).toBe(null);
  store.close();
  expect(contents()).toEqual({ a: "1" });
});

test("if it keeps the log open, the rewrite fails and writes go on in the old log", () => {
  const store = RewritingStore.open(path, { clock }).set("a", "1");
  refusals = Number.POSITIVE_INFINITY;
  expect(rewrite(store)).toContain("EPERM");
  store.set("b", "2").close();
  expect(contents()).toEqual({ a: "1", b: "2" });
});
