import fc from "fast-check";
import { appendAll } from "#work/07-aof/log.ts";
import { budget, fail } from "../harness/failure.ts";
import { oneOf } from "../harness/keys.ts";
import { suite } from "../harness/suite.ts";
import { change, deleteOf, setOf } from "./support/format.ts";
import { OVER_32_BITS, pretendLongerBy } from "./support/long-files.ts";
import { source } from "./support/model.ts";
import { callsIn, logBytes, logged, newDisk, newLog, TOOLS } from "./support/rig.ts";

const { task, example, property, large } = suite({ ...TOOLS, appendAll, pretendLongerBy });

const FAILED = /LogFailedError/;
const CHANGES = [[setOf("a", "1")], [setOf("b", "2"), deleteOf("a")]];

task("7.4", "appendAll and write", () => {
  property(
    "appendAll goes on after a short write",
    fc.tuple(fc.nat(8), fc.integer({ min: 1, max: 8 })),
    (t, [length, most]) => {
      const text = "abcdefgh".slice(0, length);
      t.run`const disk = new SimulatedDisk()`;
      t.run`disk.mostPerCall = ${most}`;
      t.run`appendAll(disk.create("file"), new TextEncoder().encode(${text}))`;
      const headline = "The disk may take only some of the bytes. Each must be added, once.";
      t.expect`disk.peek("file").bytes.toString()`.toBe(text, headline);
    },
    { pinned: [8, 2, 1].flatMap((most) => [5, 0].map((length) => [length, most])), runs: 10 },
  );

  example("a change takes one call, and no sync", (t) => {
    const disk = newLog(t);
    const syncs = disk.count("sync");
    const appends = callsIn(disk, "append", () => t.run`log.append([setOf("a", "1")])`);
    if (logged(disk).length !== 1) fail("The change must be in the file when write returns.");
    budget("Offer the disk all of the bytes at once.", "appends", appends, 1);
    budget("write must not sync. That is for the policy.", "syncs", disk.count("sync") - syncs, 0);
  });

  property(
    "a change that does not fit is cut back, and the log goes on",
    fc.record({
      steps: fc.array(fc.tuple(oneOf(CHANGES), oneOf([Infinity, 10, 0, 28, 29, 30, 56, 57]))),
      most: oneOf([Infinity, 20, 7]),
    }),
    (t, { steps, most }) => {
      const disk = newLog(t);
      if (most !== Infinity) t.run`disk.mostPerCall = ${most}`;
      let expected = logBytes(disk);
      for (const [records, room] of steps) {
        if (disk.room !== room) t.run`disk.room = ${room}`;
        const bytes = change(...records);
        if (bytes.length <= room) {
          t.run`log.append([${source(...records)}])`;
          expected = Buffer.concat([expected, bytes]);
        } else {
          const headline = "The disk is full, so write must throw the disk's own error.";
          t.expect`log.append([${source(...records)}])`.toThrow(/^Error: ENOSPC/, headline);
        }
        if (t.scope.log.failure !== null) fail("A full disk must not fail the log for good.");
        if (!logBytes(disk).equals(expected)) {
          const detail = `expected ${expected.length} bytes, got ${logBytes(disk).length}`;
          fail("The file must hold each change that was accepted, and no other.", detail);
        }
      }
    },
    {
      pinned: [10, 0, 29, 56].flatMap((room) =>
        [Infinity, 7].map((most) => ({
          steps: [Infinity, room, room, Infinity].map((it, index) => [CHANGES[index % 2], it]),
          most,
        })),
      ),
      runs: 10,
    },
  );

  for (const code of ["EIO", "EINTR", "EAGAIN"]) {
    for (const nth of [1, 2, 3]) {
      example(`${code} from append number ${nth} is cut back, and the log goes on`, (t) => {
        newLog(t);
        t.run`disk.mostPerCall = 10`;
        t.run`disk.failNext("append", ${nth}, ${code})`;
        const headline = "Whatever the disk throws, cut back and throw that very error.";
        const error = t.expect`log.append([setOf("a", "1")])`.toThrow(
          new RegExp(`^Error: ${code}`),
          headline,
        );
        if (error.code !== code) fail(headline, `expected the code ${code}, got ${error.code}`);
        if (t.scope.log.failure !== null) fail("The cut worked, so the log must stay usable.");
      });
    }
  }

  for (const code of ["EIO", "ENOSPC"]) {
    example(`if the cut fails too, with ${code}, the log has failed`, (t) => {
      newDisk(t, { check: false });
      t.run`const log = logOn(disk)`;
      t.run`disk.room = 10`;
      t.run`disk.failNext("truncate", 1, ${code})`;
      t.expect`log.append([setOf("a", "1")])`.toThrow(/ENOSPC|EIO/, "This write must throw.");
      t.run`disk.room = Infinity`;
      const headline = "The cut failed, so the log has failed: nothing may follow those ten bytes.";
      t.expect`log.append([setOf("b", "2")])`.toThrow(FAILED, headline);
    });
  }

  example("a log of 6 GB is written and cut back like any other", (t) => {
    const disk = t.run`const disk = new SimulatedDisk()`;
    t.run`const log = logOn(disk)`;
    t.run`pretendLongerBy(6e9, log)`;
    t.run`log.append([setOf("a", "1")])`;
    t.expect`log.size`.toBe(6e9 + 61, OVER_32_BITS);
    t.run`disk.room = 10`;
    t.expect`log.append([setOf("b", "2")])`.toThrow(/^Error: ENOSPC/, OVER_32_BITS);
    if (logBytes(disk).length !== 61) fail(OVER_32_BITS, "the file was not cut back");
  });

  large("2 MB, at once and in short writes, and a disk that stays full", (t) => {
    const disk = t.run`const disk = new SimulatedDisk()`;
    const log = t.run`const log = logOn(disk)`;
    const bytes = t.run`const bytes = Buffer.alloc(2000000, "kvbook€")`;
    const calls = disk.calls.length;
    t.run`log.write(bytes)`;
    const headline = "However many bytes there are, offer them all at once, and do not sync.";
    budget(headline, "calls on the disk", disk.calls.length - calls, 1);
    t.run`disk.mostPerCall = 64`;
    t.run`log.write(bytes)`;
    if (
      !logBytes(disk)
        .subarray(32)
        .equals(Buffer.concat([bytes, bytes]))
    ) {
      fail("Go on until every byte is in the file, however many short writes that takes.");
    }
    t.run`const full = new SimulatedDisk()`;
    t.run`const other = logOn(full)`;
    t.run`full.room = 10`;
    t.run`for (let i = 0; i < 300; i++) try { other.write(bytes); } catch {}`;
    if (log.failure ?? t.scope.other.failure) fail("A disk that stays full must not fail the log.");
  });
});
