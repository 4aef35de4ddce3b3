import fc from "fast-check";
import { Keyspace } from "#work/06-expiry/keyspace.ts";
import { applyRecord } from "#work/07-aof/durable-store.ts";
import { budget, fail } from "../harness/failure.ts";
import { raw } from "../harness/steps.ts";
import { suite } from "../harness/suite.ts";
import { CLEAR, deadlineOf, deleteOf, setOf } from "./support/format.ts";
import { anyAction, anyPolicy, History } from "./support/history.ts";
import { afterRecords, contentsText, sameContents, source } from "./support/model.ts";
import { heldBy, logged, mustNotThrow, newDisk, steadyTables, TOOLS } from "./support/rig.ts";

const { task, example, property } = suite({
  ...TOOLS,
  Keyspace,
  applyRecord,
  steadyTables,
});

function newStore(t) {
  const disk = newDisk(t);
  t.run`let store = openStore(disk)`;
  return disk;
}

/** A store whose key "a" is dead, though nothing has noticed yet. */
function storeWithDeadKey(t) {
  const disk = newDisk(t);
  t.run`const clock = new FakeClock()`;
  t.run`let store = openStore(disk, { clock })`;
  t.run`store.set("a", "1", { ttlMs: 100 })`;
  t.run`clock.advance(100)`;
  return disk;
}

function requireLogged(disk, expected, headline) {
  const [wanted, got] = [expected, logged(disk)].map((texts) => `[${texts.join(", ")}]`);
  if (wanted !== got) fail(headline, `expected the log ${wanted}, got ${got}`);
}

task("7.6", "the store", () => {
  property(
    "applyRecord does what a record says, whatever the time is",
    fc.record({
      steps: fc.array(
        fc.constantFrom(
          ...[null, 5, 2_000_000].flatMap((at) => [setOf("a", "1", at), deadlineOf("a", at)]),
          setOf("b", ""),
          deleteOf("a"),
          CLEAR,
        ),
      ),
    }),
    (t, { steps }) => {
      t.run`const clock = new FakeClock(1000)`;
      const keyspace = t.run`const keyspace = new Keyspace({ clock, tables: steadyTables() })`;
      let expected = new Map();
      for (const record of steps) {
        t.run`applyRecord(keyspace, ${source(record)})`;
        expected = afterRecords(expected, [record]);
        const actual = heldBy(keyspace);
        if (sameContents(expected, actual) && keyspace.expiredKeys === 0) continue;
        const expired = keyspace.expiredKeys > 0 ? ", and a key expired" : "";
        fail(
          "applyRecord must do just what the record says, even with a deadline (@) that is past.",
          `expected ${contentsText(expected)}, got ${contentsText(actual)}${expired}`,
        );
      }
    },
    {
      pinned: [
        [setOf("a", "1"), setOf("b", ""), deleteOf("a"), CLEAR, deadlineOf("a", 2_000_000)],
        [setOf("a", "1", 2_000_000), setOf("a", "2"), deadlineOf("a", 3_000_000)],
        [setOf("a", "1", 5), deadlineOf("a", null), deadlineOf("a", 0), deleteOf("a")],
        [setOf("a", "1", 0), setOf("a", "2")],
      ].map((steps) => ({ steps })),
      runs: 10,
    },
  );

  example("a commit is one change, synced before it returns", (t) => {
    const disk = newStore(t);
    t.run`store.commit([setOf("a", "1"), setOf("b", "2")])`;
    requireLogged(
      disk,
      ["set a=1 (more)", "set b=2"],
      "A commit must log its records as one change.",
    );
    t.expect`store.info().unsyncedBytes`.toBe(
      0,
      "The log's commit follows the sync policy. Use it.",
    );
  });

  example("set logs one record, with an absolute deadline", (t) => {
    const disk = newStore(t);
    t.expect`store.set("a", "1", { ttlMs: 500 }) === store`.toBe(true, "set must return this.");
    const headline = "set must log one record, with the moment of death. The clock says 1000000.";
    requireLogged(disk, ["set a=1 @1000500"], headline);
    t.expect`store.info().unsyncedBytes`.toBe(0, "set must go through commit, which syncs.");
  });

  for (const [ms, record] of [
    [500, "deadline a @1000500"],
    [1, "deadline a @1000001"],
    [0.4, "delete a"],
    [0, "delete a"],
    [-1, "delete a"],
  ]) {
    example(`pexpire of ${ms} ms logs its result`, (t) => {
      const disk = newStore(t);
      t.run`store.set("a", "1")`;
      t.expect`store.pexpire("a", ${ms})`.toBe(true, "pexpire must say that the key was there.");
      requireLogged(
        disk,
        ["set a=1", record],
        "pexpire must log its result. Compare the rounded deadline with now, which is 1000000.",
      );
      t.expect`store.info().unsyncedBytes`.toBe(0, "pexpire must go through commit, which syncs.");
    });
  }

  example("what changes nothing logs nothing", (t) => {
    const disk = newStore(t);
    t.expect`store.pexpire("a", 500)`.toBe(false, "pexpire must say that the key was missing.");
    requireLogged(disk, [], "A pexpire on a missing key changes nothing, so it logs nothing.");
  });

  for (const [call, error] of [
    ['set("b", "\\ud800")', /RangeError/],
    ['set("b", 2)', /TypeError/],
    ['set("b", "2", { ttlMs: 0 })', /RangeError/],
    ['pexpire("a", NaN)', /RangeError/],
    ['pexpire("b", NaN)', /RangeError/],
    ['commit([deleteOf("a"), deleteOf("k".repeat(65536))])', /RangeError/],
  ]) {
    example(`${call} is refused before anything changes`, (t) => {
      const disk = newStore(t);
      t.run`store.set("a", "1")`;
      t.expect`store.${raw(call)}`.toThrow(error, "This must be refused.");
      requireLogged(disk, ["set a=1"], "What is refused must leave nothing in the log.");
    });
  }

  for (const call of ['set("a", "2")', 'pexpire("a", 500)', 'pexpire("a", 0)']) {
    example(`on a full disk, ${call} is refused and unseen`, (t) => {
      newStore(t);
      t.run`store.set("a", "1")`;
      t.run`disk.room = 10`;
      t.expect`store.${raw(call)}`.toThrow(/ENOSPC/, "A write that was not logged must throw.");
      t.expect`store.get("a")`.toBe("1", "A full disk must still serve reads.");
    });
  }

  example("a write whose sync fails is refused and unseen", (t) => {
    newStore(t);
    t.run`disk.failNext("sync")`;
    t.expect`store.set("a", "1")`.toThrow(/LogFailedError/, "A write that is not safe must throw.");
    t.expect`store.get("a")`.toBe(
      undefined,
      "Memory must not change until the log's commit is done.",
    );
  });

  example("an expiry is logged as a delete, with no sync", (t) => {
    const disk = storeWithDeadKey(t);
    const syncs = disk.count("sync");
    t.expect`store.get("a")`.toBe(undefined, "The key is dead.");
    requireLogged(disk, ["set a=1 @1000100", "delete a"], "An expiry must be logged at once.");
    budget("A read must not wait for a sync.", "syncs", disk.count("sync") - syncs, 0);
    t.expect`store.log.owedDeletes`.toBe([], "A delete that was logged is not owed.");
  });

  for (const call of ['set("a", "2")', 'pexpire("a", 500)']) {
    example(`${call} expires a dead key first`, (t) => {
      storeWithDeadKey(t);
      t.run`store.${raw(call)}`;
      t.expect`store.info().expiredKeys`.toBe(1, "As in chapter 6, a dead key expires first.");
    });
  }

  example("a read does not throw on a full disk, and its delete is owed", (t) => {
    const disk = storeWithDeadKey(t);
    t.run`disk.room = 0`;
    mustNotThrow("A full disk must not make a read throw.", () => t.run`store.get("a")`);
    t.run`disk.room = Infinity`;
    t.run`store.set("b", "2")`;
    const expected = ["set a=1 @1000100", "delete a", "set b=2"];
    requireLogged(disk, expected, "The delete that was owed must be logged, once.");
  });

  example("a read does not throw on a log that has failed", (t) => {
    storeWithDeadKey(t);
    t.run`disk.failNext("sync")`;
    t.expect`store.set("b", "2")`.toThrow(/LogFailedError/, "A write that is not safe must throw.");
    mustNotThrow("A failed log must not make a read throw.", () => t.run`store.get("a")`);
  });

  property(
    "answers as a keyspace does, and the log keeps up",
    fc.record({ policy: anyPolicy, steps: fc.array(anyAction, { maxLength: 14, size: "max" }) }),
    (t, { policy, steps }) => {
      newDisk(t);
      const history = new History(t, steps, policy);
      t.run`let store = ${history.open}`;
      for (const action of steps) history.perform(action);
    },
    { runs: 20 },
  );
});
