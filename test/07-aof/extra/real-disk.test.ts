import { constants } from "node:buffer";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { DurableStore } from "#work/07-aof/durable-store.ts";
import { change, header, setOf } from "../support/format.ts";

const CHILD = fileURLToPath(new URL("writer-process.ts", import.meta.url));
const MIB = 2 ** 20;
let folder = "";
let path = "";
let children = [];

beforeEach(() => {
  folder = fs.realpathSync.native(fs.mkdtempSync(join(tmpdir(), "kvbook-")));
  path = join(folder, "log");
  children = [];
});

afterEach(async () => {
  vi.restoreAllMocks();
  await Promise.all(children.map((child) => child.kill()));
  fs.rmSync(folder, { recursive: true, force: true });
});

function start(args, nodeFlags = []) {
  const flags = [...nodeFlags, "--import", "tsx", "--conditions=kvbook-solutions"];
  const running = spawn(process.execPath, [...flags, CHILD, ...args]);
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"])
    running[name].on("data", (data) => (output[name] += data));
  const closed = once(running, "close");
  const lines = () => output.stdout.split("\n").slice(0, -1);
  const child = {
    pid: running.pid,
    lines,
    async untilLines(count) {
      while (lines().length < count) {
        const hasEnded = await Promise.race([
          once(running.stdout, "data").then(() => false),
          closed,
        ]);
        if (hasEnded && lines().length < count) throw new Error(`The child died: ${output.stderr}`);
      }
    },
    signal: () => running.kill("SIGKILL"),
    kill: () => Promise.all([child.signal(), closed]),
  };
  children.push(child);
  return child;
}

test("a writer that is killed, again and again, loses no acknowledged write", async () => {
  for (const [policy, moment] of [
    ["always", 1],
    ["always", 40],
    ["pertick", 150],
    ["no", 600],
  ]) {
    const writer = start(["write", path, policy]);
    await writer.untilLines(moment);
    await writer.kill();
    const acknowledged = Number(writer.lines().at(-1));
    const store = DurableStore.open(path);
    const count = Number(store.get("count"));
    expect(count).toBeGreaterThanOrEqual(acknowledged);
    expect(store.size).toBe(count + 1);
    expect(store.get(`key${acknowledged}`)).toBe("v".repeat(acknowledged % 5000));
    store.close();
  }
});

test("a log larger than the longest string loads in little memory", async () => {
  const block = Buffer.concat([..."abcd"].map((key) => change(setOf(key, "v".repeat(60_000)))));
  const file = fs.openSync(path, "w");
  let size = fs.writeSync(file, header());
  while (size <= constants.MAX_STRING_LENGTH) size += fs.writeSync(file, block);
  fs.writeSync(file, change(setOf("last", "1")));
  fs.closeSync(file);

  const loader = start(["load", path], ["--max-old-space-size=48"]);
  await loader.untilLines(1);
  const { keys, cut, peakBytes } = JSON.parse(loader.lines()[0]);
  expect([keys, cut]).toEqual([["a", "b", "c", "d", "last"], null]);
  expect(size).toBeGreaterThan(500 * MIB);
  expect(peakBytes).toBeLessThan(size / 2);
});

test("a torn tail is kept in a real file, and the log goes on", () => {
  fs.writeFileSync(path, Buffer.concat([header(), change(setOf("a", "1")), Buffer.from("torn")]));
  DurableStore.open(path).set("b", "2").close();
  const store = DurableStore.open(path);
  store.close();
  expect(Object.fromEntries(store)).toEqual({ a: "1", b: "2" });
  expect(fs.readFileSync(`${path}.cut-1`, "utf8")).toBe("torn");
});

test.each([
  ["data", "fdatasyncSync"],
  ["meta", "fsyncSync"],
  ["full", "fsyncSync"],
])("the mode %s calls %s", (fsyncMode, name) => {
  const store = DurableStore.open(path, { fsyncMode });
  const spy = vi.spyOn(fs, name);
  store.set("a", "1").close();
  expect(spy).toHaveBeenCalledOnce();
});

describe("the lock", () => {
  test("refuses a second process, and not once the first is dead", async () => {
    const holder = start(["hold", path]);
    await holder.untilLines(1);
    expect(() => DurableStore.open(path)).toThrow(`in use by process ${holder.pid}`);
    await holder.kill();
    DurableStore.open(path).close();
    expect(fs.readdirSync(folder)).toEqual(["log"]);
  });

  test("refuses a second open in one process, and the first keeps its lock", () => {
    const store = DurableStore.open(path);
    for (const again of [path, `${folder}/./log`]) {
      expect(() => DurableStore.open(again)).toThrow(`in use by process ${process.pid}`);
    }
    DurableStore.open(`${path}2`).close();
    store.close();
    DurableStore.open(path).close();
  });

  test("is released by an open that fails", () => {
    fs.writeFileSync(path, "Dear diary");
    fs.mkdirSync(`${path}2`);
    expect(() => DurableStore.open(path)).toThrow(/not a log/);
    expect(() => DurableStore.open(`${path}2`)).toThrow(/not an ordinary file/);
    expect(fs.readdirSync(folder).sort()).toEqual(["log", "log2"]);
  });

  // These are left out, and not skipped, elsewhere: a run with a skipped test is no pass.
  if (process.platform !== "linux") return;

  test("follows a symbolic link, even to a log that is not there yet", () => {
    fs.symlinkSync("log", join(folder, "link"));
    const store = DurableStore.open(join(folder, "link"));
    expect(() => DurableStore.open(path)).toThrow(/in use/);
    store.close();
    expect(fs.lstatSync(join(folder, "link")).isSymbolicLink()).toBe(true);
  });

  test("is not held by a later process with the same id, nor by a zombie", async () => {
    const holder = start(["hold", path]);
    await holder.untilLines(1);
    fs.writeFileSync(`${path}2.lock.${holder.pid}.00000000-1`, "");
    DurableStore.open(`${path}2`).close();

    // The child stays a zombie for as long as this process does not return to its event loop.
    holder.signal();
    const isZombie = () => fs.readFileSync(`/proc/${holder.pid}/stat`, "latin1").includes(") Z ");
    while (!isZombie());
    DurableStore.open(path).close();
    expect(fs.readdirSync(folder).sort()).toEqual(["log", "log2"]);
  });
});
