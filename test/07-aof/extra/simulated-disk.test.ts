import { expect, test } from "vitest";
import { SimulatedDisk } from "../../harness/simulated-disk.ts";

/** A disk with a file that holds "abcd", all synced, and that file, open. */
function withFile() {
  const disk = new SimulatedDisk();
  disk.plant("file", Buffer.from("abcd"));
  return { disk, file: disk.open("file"), text: () => disk.peek("file").bytes.toString() };
}

test.each([
  [{}, "abcd"],
  [{ keep: 1 }, "abcde"],
  [{ keep: 1, zeros: true }, "abcde\0\0"],
  [{ keep: Infinity }, "abcdefg"],
])("unsynced bytes, with luck %j", (luck, expected) => {
  const { disk, file, text } = withFile();
  file.append(Buffer.from("efg"));
  disk.powerCut(luck);
  expect(text()).toBe(expected);
});

test.each([
  [{}, "abcd"],
  [{ keep: 1 }, "aXcd"],
  [{ truncates: true }, "a"],
])("an unsynced truncation, with luck %j", (luck, expected) => {
  const { disk, file, text } = withFile();
  file.truncate(1);
  file.append(Buffer.from("X"));
  disk.powerCut(luck);
  expect(text()).toBe(expected);
});

test("a name is safe only once its own directory is synced", () => {
  const { disk } = withFile();
  disk.rename("file", "moved");
  disk.create("folder/new").sync("data");
  disk.syncDirectory("folder");
  disk.powerCut();
  expect(disk.paths().map((path) => path.replace("\\", "/"))).toEqual(["file", "folder/new"]);
});

test("after a failed sync, a second one succeeds and the bytes are lost all the same", () => {
  const { disk, file, text } = withFile();
  file.append(Buffer.from("e"));
  disk.failNext("sync");
  expect(() => file.sync("data")).toThrow(/EIO/);
  file.append(Buffer.from("f"));
  file.sync("data");
  expect(text()).toBe("abcdef");
  disk.powerCut();
  expect(text()).toBe("abcd\0f");
});

test("a crashed disk stays dead, and its old files stay closed", () => {
  const { disk, file, text } = withFile();
  disk.crashAtCall(2);
  file.append(Buffer.from("e"));
  expect(() => file.sync("data")).toThrow(/ECRASH/);
  expect(() => file.truncate(0)).toThrow(/ECRASH/);
  disk.kill();
  expect(() => file.truncate(0)).toThrow(/EBADF/);
  expect(text()).toBe("abcde");
});

test("size and close can fail, with any code, and are not counted as calls", () => {
  const { disk, file } = withFile();
  disk.failNext("size");
  disk.failNext("close", 1, "ENOSPC");
  expect(() => file.size()).toThrow(/^EIO/);
  expect(file.size()).toBe(4);
  expect(() => file.close()).toThrow(/^ENOSPC/);
  expect([disk.openFiles, disk.calls.length]).toEqual([0, 1]);
});

test("bytes that a test has looked at never change afterwards", () => {
  const { disk, file, text } = withFile();
  file.append(Buffer.from("e"));
  const seen = disk.peek("file").bytes;
  file.append(Buffer.from("f"));
  file.truncate(2);
  file.append(Buffer.from("XYZ"));
  expect([seen.toString(), text()]).toEqual(["abcde", "abXYZ"]);
});
