import fc from "fast-check";
import { Keyspace } from "#work/06-expiry/keyspace.ts";
import { applyRecord } from "#work/07-aof/durable-store.ts";
import { budget, fail } from "../harness/failure.ts";
import { countLooks } from "../harness/looks.ts";
import { raw } from "../harness/steps.ts";
import { suite } from "../harness/suite.ts";
import { CLEAR, deadlineOf, deleteOf, parseLog, setOf } from "./support/format.ts";
import { anyAction, anyPolicy, History, PINNED_HISTORIES } from "./support/history.ts";
import { afterRecords, contentsText, sameContents, source } from "./support/model.ts";
import {
  heldBy,
  logBytes,
  logged,
  mustNotThrow,
  newDisk,
  steadyTables,
  TOOLS,
} from "./support/rig.ts";

const { task, example, property, large } = suite({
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
        [setOf("a", "1", 5), deadlineOf("a", 2 ** 42), setOf("", "", 5), CLEAR],
        [setOf("", ""), deadlineOf("", 2 ** 42), setOf("", ""), deleteOf("")],
        [setOf("a", "1", 5), deadlineOf("a", null), setOf("a", "1", 2 ** 42), deadlineOf("a", 5)],
      ].map((steps) => ({ steps })),
      runs: 10,
    },
  );

  example("a commit is one change", (t) => {
    const disk = newStore(t);
    t.run`store.commit([setOf("a", "1"), setOf("b", "2")])`;
    const headline = "A commit must log its records as one change.";
    requireLogged(disk, ["set a=1 (more)", "set b=2"], headline);
  });

  example("a commit applies each of its records, in order", (t) => {
    newStore(t);
    t.run`store.set("a", "1")`;
    t.run`store.commit([deleteOf("a"), deadlineOf("a", null), setOf("b", "1"), setOf("b", "2")])`;
    t.expect`[...store]`.toBe(
      [["b", "2"]],
      "Memory must hold what the records say, one after another.",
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
    [0.6, "deadline a @1000001"],
    [0.4, "delete a"],
    [0, "delete a"],
    [-1, "delete a"],
    [-1_000_000, "delete a"],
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

  for (const call of [
    'set("a", "2")',
    'set("b", "2", { ttlMs: 5 })',
    'pexpire("a", 500)',
    'pexpire("a", 0)',
    "commit([CLEAR])",
  ]) {
    for (const [spoil, error] of [
      ['disk.failNext("sync")', /LogFailedError/],
      ["disk.room = 10", /ENOSPC/],
    ]) {
      example(`after ${spoil}, ${call} is refused and unseen`, (t) => {
        newStore(t);
        t.run`store.set("a", "1")`;
        t.run`${raw(spoil)}`;
        t.expect`store.${raw(call)}`.toThrow(error, "A write that is not safe must throw.");
        const held = contentsText(heldBy(t.scope.store.keyspace));
        if (held !== "{a=1}") {
          fail("Memory must not change until the log's commit is done.", `memory has ${held}`);
        }
      });
    }
  }

  for (const [call, error] of [
    ['set("b", "\\ud800")', /RangeError/],
    ['set("b", 2)', /TypeError/],
    ['set("b", "2", { ttlMs: 0 })', /RangeError/],
    ['set("b", "2", { ttlMs: 0.4 })', /RangeError/],
    ['set("b", "2", { ttlMs: NaN })', /RangeError/],
    ['set("b", "2", { ttlMs: "5" })', /RangeError/],
    ['pexpire("a", NaN)', /RangeError/],
    ['pexpire("a", -Infinity)', /RangeError/],
    ['pexpire("a", "5")', /RangeError/],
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
    example(`${call} goes through the store's commit`, (t) => {
      const disk = t.run`const disk = new SimulatedDisk()`;
      const store = t.run`const store = openStore(disk).set("a", "1")`;
      t.run`store.commit = () => {}`;
      t.run`store.${raw(call)}`;
      if (logged(disk).length === 1 && contentsText(heldBy(store.keyspace)) === "{a=1}") return;
      fail("Make every change through this.commit. Chapter 8 puts its own in that place.");
    });
  }

  example("an expiry is logged as a delete, with no sync", (t) => {
    const disk = storeWithDeadKey(t);
    const syncs = disk.count("sync");
    t.expect`store.get("a")`.toBe(undefined, "The key is dead.");
    requireLogged(disk, ["set a=1 @1000100", "delete a"], "An expiry must be logged at once.");
    budget("A read must not wait for a sync.", "syncs", disk.count("sync") - syncs, 0);
    t.expect`store.log.owedDeletes`.toBe([], "A delete that was logged is not owed.");
  });

  for (const call of [
    'set("a", "2")',
    'set("a", "2", { ttlMs: 5 })',
    'pexpire("a", 500)',
    'pexpire("a", 0)',
  ]) {
    example(`${call} expires a dead key first`, (t) => {
      storeWithDeadKey(t);
      t.run`store.${raw(call)}`;
      t.expect`store.info().expiredKeys`.toBe(1, "As in chapter 6, a dead key expires first.");
    });
  }

  for (const spoil of [
    "disk.room = 0",
    'disk.failNext("append")',
    'try { store.log.fail("a sync failed"); } catch {}',
  ]) {
    example(`after ${spoil}, a read works, and its delete is owed`, (t) => {
      const disk = storeWithDeadKey(t);
      const { log } = t.scope.store;
      t.run`${raw(spoil)}`;
      mustNotThrow(
        "A full or failed disk must not make a read throw.",
        () => t.run`store.get("a")`,
      );
      if (String(log.owedDeletes) !== "a") {
        const headline = "Whatever log.append throws, push the key onto log.owedDeletes, once.";
        fail(headline, `expected [a] to be owed, got [${log.owedDeletes}]`);
      }
      if (log.failure !== null) return;
      if (disk.room === 0) t.run`disk.room = Infinity`;
      t.run`store.logExpiry("b")`;
      const headline =
        "The disk works again, so the next expiry is logged, after the one that is owed.";
      requireLogged(disk, ["set a=1 @1000100", "delete a", "delete b"], headline);
    });
  }

  property(
    "each call logs just its own change, and follows the sync policy",
    fc.record({ policy: anyPolicy, steps: fc.array(anyAction, { maxLength: 14, size: "max" }) }),
    (t, { policy, steps }) => {
      newDisk(t);
      const history = new History(t, steps, policy);
      t.run`let store = ${history.open}`;
      for (const action of steps) history.performAndReadLog(action);
    },
    { pinned: PINNED_HISTORIES, runs: 12 },
  );

  large("a long change, and many deletes that are owed", (t) => {
    const disk = t.run`const disk = new SimulatedDisk()`;
    t.run`const clock = new FakeClock()`;
    const store = t.run`const store = openStore(disk, { clock })`;
    t.run`store.commit(Array.from({ length: 2500 }, (_, i) => setOf("k" + i, "v", 1000100)))`;
    const changes = parseLog(logBytes(disk)).filter(({ more }) => !more).length;
    if (changes !== 1 || store.size !== 2500) {
      const detail = `changes in the log: ${changes}, keys in memory: ${store.size}`;
      fail("However many records a commit has, they are one change, and all are applied.", detail);
    }
    t.run`clock.advance(100)`;
    t.run`store.close()`;
    t.run`for (let i = 0; i < 1100; i++) store.get("k" + i)`;
    t.expect`store.log.owedDeletes.length`.toBe(1100, "Each delete that the log refuses is owed.");
    const looks = countLooks(t, [[store.log, "owedDeletes"]], () => t.run`store.get("k2000")`);
    budget("Just push the key. Millions of deletes may be owed.", "owed keys looked at", looks, 4);
  });
});
