import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test } from "vitest";
import { DurableStore } from "#work/07-aof/durable-store.ts";
import { RewritingStore } from "#work/08-rewrite/rewriting-store.ts";
import { FakeClock } from "../../harness/fake-clock.ts";
import { tickUntilIdle } from "../support/rig.ts";

const FIXTURE = fs.readFileSync(
  new URL("../../released/0.1.0/log/appendonly.aof", import.meta.url),
);
const clock = new FakeClock();
let folder = "";
let path = "";
let expected = {};

beforeEach(() => {
  folder = fs.mkdtempSync(join(tmpdir(), "kvbook-"));
  path = join(folder, "log");
  fs.writeFileSync(path, FIXTURE);
  // The tests in test/released check what this holds. Here it only has to survive.
  const store = DurableStore.open(path, { clock });
  expected = Object.fromEntries(store);
  store.close();
});

afterEach(() => fs.rmSync(folder, { recursive: true, force: true }));

function expectFixture(store) {
  expect(Object.fromEntries(store)).toEqual(expected);
  expect([store.deadline("later"), store.deadline("kept")]).toEqual([1_060_000, null]);
  store.close();
}

test("a log that chapter 7 wrote opens unchanged", () => {
  const store = RewritingStore.open(path, { clock });
  store.tick();
  store.close();
  expect([fs.readdirSync(folder), fs.readFileSync(path)]).toEqual([["log"], FIXTURE]);
});

test("chapter 7's store reads a rewritten log, and writes made after the swap", () => {
  const store = RewritingStore.open(path, { clock });
  store.set("plain", "changed").startRewrite();
  tickUntilIdle(store);
  store.set("plain", "new").close();
  expect(fs.statSync(path).size).toBeLessThan(FIXTURE.length);
  expectFixture(DurableStore.open(path, { clock }));
});

test("a snapshot alone is a backup", () => {
  RewritingStore.open(path, { clock }).close({ save: true });
  fs.copyFileSync(`${path}.snapshot`, join(folder, "copy.snapshot"));
  expectFixture(RewritingStore.open(join(folder, "copy"), { clock }));
});

// Windows lets only some users make a symbolic link.
if (process.platform !== "win32") {
  test("a symbolic link to the log stays one", () => {
    const link = join(folder, "link");
    fs.symlinkSync(path, link);
    const store = RewritingStore.open(link, { clock });
    store.startRewrite();
    tickUntilIdle(store);
    store.close();
    expectFixture(RewritingStore.open(link, { clock, aofEnabled: false }));
    expectFixture(RewritingStore.open(link, { clock }));
    expect(fs.lstatSync(link).isSymbolicLink()).toBe(true);
    expect(fs.readdirSync(folder).sort()).toEqual(["link", "log", "log.snapshot"]);
  });
}
