import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test } from "vitest";
import { DurableStore } from "#work/07-aof/durable-store.ts";
import { RewritingStore } from "#work/08-rewrite/rewriting-store.ts";
import { FakeClock } from "../../harness/fake-clock.ts";
import { tickUntilIdle } from "../support/rig.ts";

/** Chapter 7's store wrote this, with every op in it. Never make it afresh: it stands for old data. */
const FIXTURE = fs.readFileSync(new URL("chapter-7.aof", import.meta.url));
const IN_FIXTURE = {
  plain: "new",
  "€": "a\r\nb",
  "": "",
  bytes: "a\udcff",
  later: "1",
  kept: "2",
  left: "3",
  right: "4",
};
const clock = new FakeClock();
let folder = "";
let path = "";

beforeEach(() => {
  folder = fs.mkdtempSync(join(tmpdir(), "kvbook-"));
  path = join(folder, "log");
  fs.writeFileSync(path, FIXTURE);
});

afterEach(() => fs.rmSync(folder, { recursive: true, force: true }));

function expectFixture(store) {
  expect(Object.fromEntries(store)).toEqual(IN_FIXTURE);
  expect([store.deadline("later"), store.deadline("kept")]).toEqual([1_060_000, null]);
  store.close();
}

test("a log that chapter 7 wrote opens unchanged", () => {
  const store = RewritingStore.open(path, { clock });
  store.tick();
  expectFixture(store);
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
