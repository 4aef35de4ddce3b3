import { dirname, normalize } from "node:path";
import fc from "fast-check";
import { fail } from "../../harness/failure.ts";
import type { SimulatedDisk } from "../../harness/simulated-disk.ts";
import { raw } from "../../harness/steps.ts";
import type { Trace } from "../../harness/trace.ts";
import { partsText } from "./views.ts";

interface Crash {
  nth: number;
  names: boolean;
}

export const anyCrash: fc.Arbitrary<Crash> = fc.record({
  nth: fc.integer({ min: 1, max: 5 }),
  names: fc.boolean(),
});
export const EVERY_CRASH: Crash[] = [5, 4, 3, 2, 1].flatMap((nth) =>
  [false, true].map((names) => ({ nth, names })),
);

/** What can go wrong before a draft has its new name: in words, as a step, and as an error. */
export const FAILURES: [string, string, RegExp][] = [
  ["the disk is full", "disk.room = 10", /^Error: ENOSPC/],
  ["a write fails", 'disk.failNext("append")', /^Error: EIO/],
  ["the sync fails", 'disk.failNext("sync")', /^Error: EIO/],
  ["the rename fails", 'disk.failNext("rename")', /^Error: EIO/],
];

/** Runs `call`, which must publish a draft as `path`. Names the step that it left out or misplaced. */
export function requirePublished(t: Trace, call: string, path: string): void {
  const disk: SimulatedDisk = t.scope.disk;
  const start = disk.calls.length;
  t.run`${raw(call)}`;
  const calls = disk.calls.slice(start).filter(({ name }) => name !== "read");
  const names = calls.map(({ name }) => name);
  const blame = (headline: string): never => fail(headline, `the disk saw: ${names.join(", ")}`);
  const renamed = names.indexOf("rename");
  if (renamed === -1) blame("The draft must be renamed.");
  const ofDraft = names.filter(
    (_, index) => index < renamed && calls[index].path === calls[renamed].path,
  );
  if (!ofDraft.includes("sync")) {
    blame("Sync the draft before the rename, or its name may reach the disk ahead of its bytes.");
  }
  if (ofDraft.lastIndexOf("append") === -1 || ofDraft.at(-1) !== "sync") {
    blame(
      "The draft still held bytes back. draft.sync() writes them out first, and draft.file.sync() does not.",
    );
  }
  if (calls.some((it) => it.name === "remove" && it.path === path)) {
    blame(
      "Do not remove the old file. The rename replaces it in one step, with no gap for a crash.",
    );
  }
  const synced = calls.slice(renamed).filter(({ name }) => name === "syncDirectory");
  if (synced.length === 0)
    blame("Sync the directory after the rename, or the old file may return.");
  if (!synced.some((it) => normalize(it.path) === dirname(path))) {
    fail(
      "Sync the directory that the file is in.",
      `expected ${dirname(path)}, got ${synced[0].path}`,
    );
  }
}

/** Runs `call` into a power cut. `path` must then be the old file or the new one. */
export function crashIn(t: Trace, call: string, path: string, { nth, names }: Crash): void {
  const { disk } = t.scope;
  t.run`disk.crashAtCall(${nth})`;
  const returned = t.run`disk.survives(() => ${raw(call)})`;
  t.run`disk.powerCut(${{ names }})`;
  const file = disk.peek(path);
  const found = file === undefined ? "no file" : partsText(file.bytes).join(" | ") || "no bytes";
  const allowed = ["header | set a=new", ...(returned ? [] : ["header | set a=old"])];
  if (allowed.includes(found)) return;
  const headline = returned
    ? "Once the call has returned, the new file must outlive a power cut, name and bytes."
    : "A power cut must leave the old file or the new one, whole.";
  fail(headline, `expected ${allowed.join(" or ")}, got ${found}`);
}
