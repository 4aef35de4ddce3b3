import fc from "fast-check";
import { budget, fail } from "../harness/failure.ts";
import { oneOf } from "../harness/keys.ts";
import { raw } from "../harness/steps.ts";
import { suite } from "../harness/suite.ts";
import { anyPolicy } from "./support/history.ts";
import { OVER_32_BITS, pretendLongerBy } from "./support/long-files.ts";
import { callsIn, logged, newLog, requireSyncMode, TOOLS } from "./support/rig.ts";

const { task, example, property, large } = suite({ ...TOOLS, pretendLongerBy });

const FAILED = /LogFailedError/;

function requireSynced(t, headline) {
  const { disk, log } = t.scope;
  const { bytes, syncedSize } = disk.peek("log");
  const { length } = bytes;
  if (syncedSize < length) fail(headline, `expected ${length} bytes synced, got ${syncedSize}`);
  if (log.syncedSize !== length) {
    fail("A sync must move syncedSize on.", `expected ${length}, got ${log.syncedSize}`);
  }
}

const CALLS = {
  commit: 'log.commit([setOf("a", "1")])',
  commitTwo: 'log.commit([setOf("b", "2"), deleteOf("a")])',
  commitDelete: 'log.commit([deleteOf("a")])',
  commitNone: "log.commit([])",
  append: 'log.append([setOf("a", "1")])',
  tick: "log.tick()",
  sync: "log.sync()",
};

const RECORDS_IN = { commit: 1, commitTwo: 2, commitDelete: 1, append: 1 };
/** Each policy, and the call that syncs under it. */
const SYNCING = [
  ["always", CALLS.commit],
  ["pertick", CALLS.tick],
  ["no", CALLS.sync],
];

task("7.5", "sync, commit and tick", () => {
  example("sync makes what was appended safe", (t) => {
    newLog(t);
    t.run`log.append([setOf("a", "1")])`;
    t.run`log.sync()`;
    requireSynced(t, "After sync, all of the file must be synced.");
  });

  property(
    "each policy syncs when it should, and at no other time",
    fc.record({ appendfsync: anyPolicy, steps: fc.array(oneOf(Object.keys(CALLS))) }),
    (t, { appendfsync, steps }) => {
      const disk = newLog(t, { appendfsync });
      let records = 0;
      let isDirty = false;
      for (const name of steps) {
        const syncs = callsIn(disk, "sync", () => t.run`${raw(CALLS[name])}`);
        const verb = name.replace(/[A-Z].*/, "");
        records += RECORDS_IN[name] ?? 0;
        isDirty ||= name in RECORDS_IN;
        const found = logged(disk).length;
        if (found !== records) {
          const headline = "Under every policy, commit puts its change in the file at once.";
          fail(headline, `records in the file: expected ${records}, got ${found}`);
        }
        // The lesson leaves open whether a tick syncs under "always".
        const isChosen = verb === "tick" && appendfsync === "always" && syncs > 0;
        const isDue =
          isChosen ||
          verb === "sync" ||
          verb === { always: "commit", pertick: "tick" }[appendfsync];
        if (!isDue) budget(`Under "${appendfsync}", ${verb} must not sync.`, "syncs", syncs, 0);
        else if (!isDirty) budget("There was nothing to sync.", "syncs", syncs, 0);
        else {
          requireSynced(t, `Under "${appendfsync}", all must be synced when ${verb} returns.`);
          budget("One sync is enough.", "syncs", syncs, 1);
          isDirty = false;
        }
      }
    },
    {
      pinned: SYNCING.flatMap(([appendfsync]) =>
        [
          ["commit", "tick", "tick", "commitTwo", "sync", "sync", "commit", "tick"],
          ["append", "tick", "commitDelete", "commitNone", "append", "commitNone", "tick"],
        ].map((steps) => ({ appendfsync, steps })),
      ),
      runs: 20,
    },
  );

  for (const [appendfsync, syncing] of SYNCING) {
    for (const fsyncMode of ["data", "meta", "full"]) {
      example(`under "${appendfsync}", the disk is asked for the mode "${fsyncMode}"`, (t) => {
        const disk = newLog(t, { appendfsync, fsyncMode });
        t.run`${raw(CALLS.append)}`;
        t.run`${raw(syncing)}`;
        requireSyncMode(disk, [fsyncMode], "Pass the log's fsyncMode to the file's sync.");
      });
    }

    for (const code of ["EIO", "ENOSPC", "EINTR", "EINVAL"]) {
      example(`under "${appendfsync}", nothing is acknowledged after ${code} from a sync`, (t) => {
        newLog(t, { appendfsync });
        if (appendfsync !== "always") t.run`${raw(CALLS.commit)}`;
        t.run`disk.failNext("sync", 1, ${code})`;
        const first =
          "When a sync fails, the log has failed. Do not hide it, and do not try again.";
        t.expect`${raw(syncing)}`.toThrow(new RegExp(`LogFailedError.*${code}`), first);
        const { syncedSize } = t.scope.log;
        if (syncedSize !== 32) {
          fail("A sync that failed must not move syncedSize.", `expected 32, got ${syncedSize}`);
        }
        const later = "After a failed sync, the log must refuse for good. The bytes may be lost.";
        t.expect`log.sync()`.toThrow(FAILED, later);
        t.expect`log.commit([setOf("b", "2")])`.toThrow(FAILED, later);
        t.expect`log.commit([])`.toThrow(FAILED, later);
      });
    }

    example(`under "${appendfsync}", one log's sync does nothing for another`, (t) => {
      newLog(t, { appendfsync });
      t.run`const other = logOn(new SimulatedDisk())`;
      t.run`${raw(CALLS.append)}`;
      t.run`other.commit([setOf("b", "2")])`;
      t.run`${raw(syncing)}`;
      requireSynced(t, "Each log must keep track of its own syncs.");
    });
  }

  example("a failed log refuses to sync, even with nothing to sync", (t) => {
    newLog(t);
    t.run`try { log.fail("a cut failed"); } catch {}`;
    t.expect`log.sync()`.toThrow(
      FAILED,
      "On a failed log, sync must throw, even with nothing to sync.",
    );
  });

  example("a full disk is not a failed sync", (t) => {
    newLog(t);
    t.run`disk.room = 10`;
    t.expect`log.commit([setOf("a", "1")])`.toThrow(/^Error: ENOSPC/, "Pass on the disk's error.");
    t.run`disk.room = Infinity`;
    t.run`log.commit([setOf("b", "2")])`;
    requireSynced(t, "With room again, the log must go on.");
  });

  example("a closed log is synced, and refuses to sync again", (t) => {
    newLog(t, { appendfsync: "no" });
    t.run`log.commit([setOf("a", "1")])`;
    t.run`log.close()`;
    requireSynced(t, "close calls sync, which must work under every policy.");
    const headline = "On a closed or failed log, sync must throw, even with nothing to sync.";
    t.expect`log.sync()`.toThrow(/is closed/, headline);
  });

  large("a long log is synced by its policy, and by nothing else", (t) => {
    const disk = t.run`const disk = new SimulatedDisk()`;
    t.run`const log = logOn(disk, { appendfsync: "no" })`;
    t.run`pretendLongerBy(6e9, log)`;
    t.run`const record = setOf("a", "v".repeat(500))`;
    const syncs = callsIn(disk, "sync", () => {
      t.run`for (let i = 0; i < 2500; i++) { log.commit([record]); log.tick(); }`;
    });
    budget('Under "no", nothing syncs by itself, however much is waiting.', "syncs", syncs, 0);
    t.run`log.sync()`;
    t.expect`log.size - log.syncedSize`.toBe(0, OVER_32_BITS);
  });
});
