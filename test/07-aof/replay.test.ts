import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { DurableStore } from "#work/07-aof/durable-store.ts";
import { replay } from "#work/07-aof/recovery.ts";
import { budget, fail } from "../harness/failure.ts";
import { oneOf } from "../harness/keys.ts";
import { raw } from "../harness/steps.ts";
import { suite } from "../harness/suite.ts";
import { CLEAR, change, deadlineOf, deleteOf, HEADER, setOf } from "./support/format.ts";
import { anyAction, anyPolicy, History } from "./support/history.ts";
import { OVER_32_BITS, readerOfRecords } from "./support/long-files.ts";
import { recordText, source } from "./support/model.ts";
import { newDisk, plantedDisk, TOOLS } from "./support/rig.ts";

const { task, example, property, large } = suite({
  ...TOOLS,
  DurableStore,
  replay,
  readerOfRecords,
});

const KIB = 1024;
const [A, B, C] = [setOf("a", "1"), setOf("b", "2"), setOf("c", "3")];

/** What may follow the whole changes: its source, and how many of its bytes are good records. */
const TAILS = [
  [[], 0],
  [['bytesFor(setOf("x", "9")).subarray(0, 28)'], 0],
  [['bytesFor(setOf("x", "9"), true)'], 29],
  [['change(setOf("x", "9"), CLEAR, CLEAR).subarray(0, 60)'], 56],
  [["Buffer.alloc(40)"], 0],
  [['bytesFor(setOf("x", "9")).fill(0, 0, 8)', "bytesFor(CLEAR)"], 0],
  [['bytesFor(setOf("x", "9"), true)', "Buffer.alloc(29)", "bytesFor(CLEAR)"], 29],
];

/** Runs the steps `before` on a store, closes it, waits `ms`, and opens it again. */
function acrossRestart(t, before, ms) {
  newDisk(t);
  t.run`const clock = new FakeClock()`;
  t.run`let store = openStore(disk, { clock })`;
  for (const code of before) t.run`${raw(code)}`;
  t.run`store.close()`;
  t.run`clock.advance(${ms})`;
  t.run`store = openStore(disk, { clock })`;
}

task("7.7", "replay", () => {
  property(
    "applies each whole change and no other, and says where it stopped",
    fc.record({
      steps: fc.array(
        fc.array(oneOf([A, B, deleteOf("a"), CLEAR]), { minLength: 1, maxLength: 3 }),
      ),
      tail: oneOf(TAILS),
    }),
    (t, { steps, tail: [tail, goodBytes] }) => {
      plantedDisk(t, ...steps.map((records) => `change(${source(...records).text})`), ...tail);
      const applied = t.run`const applied = []`;
      t.run`const ends = replay(readerOn(disk), (record) => applied.push(record))`;
      const [wanted, got] = [steps.flat(), applied].map((it) => it.map(recordText).join(", "));
      if (wanted !== got) {
        const headline = "replay must apply each record of each whole change, once and in order.";
        fail(headline, `expected [${wanted}], got [${got}]`);
      }
      const end = steps.reduce((sum, records) => sum + change(...records).length, HEADER);
      t.expect`ends.wholeEnd`.toBe(end, "wholeEnd is where the last whole change ends.");
      t.expect`ends.stoppedAt`.toBe(end + goodBytes, "stoppedAt is where the good records end.");
    },
    {
      pinned: [
        ...TAILS.flatMap((tail) =>
          [[], [[A]], [[A], [B, C, deleteOf("a")], [CLEAR, B]]].map((steps) => ({ steps, tail })),
        ),
        { steps: [[A], [A], [A, A, deleteOf("a")], [B, CLEAR]], tail: TAILS[0] },
        { steps: [[setOf("", "", 5)], [deadlineOf("", 0), deadlineOf("", null)]], tail: TAILS[0] },
      ],
      runs: 10,
    },
  );

  for (const [more, op] of [
    [false, 9],
    [true, 9],
    [true, 0x89],
  ]) {
    example(`op ${op} stops the start, ${more ? "inside" : "after"} a change`, (t) => {
      plantedDisk(t, `bytesFor(setOf("a", "1")${more ? ", true" : ""})`, `rawRecord(${op})`);
      const headline = "The reader's error must pass through. This is no torn tail.";
      t.expect`replay(readerOn(disk), () => {})`.toThrow(/LogFormatError.*byte 61/, headline);
    });
  }

  example("an error from apply passes through", (t) => {
    plantedDisk(t, "bytesFor(CLEAR)");
    const headline = "If apply throws, let that through. A record must never be skipped.";
    t.expect`replay(readerOn(disk), () => { throw new Error("full"); })`.toThrow(/full/, headline);
  });

  example("one replay does not disturb another", (t) => {
    plantedDisk(t, 'change(setOf("a", "1"), setOf("b", "2"))', "bytesFor(CLEAR, true)");
    t.run`const keys = []`;
    t.run`const again = () => replay(readerOn(disk), () => {})`;
    t.run`again()`;
    const headline = "Each replay needs its own list and its own offsets.";
    t.expect`replay(readerOn(disk), ({ key }) => again() && keys.push(key)).wholeEnd`.toBe(
      90,
      headline,
    );
    t.expect`keys`.toBe(["a", "b"], headline);
  });

  example("a log of 6 GB is replayed to its end", (t) => {
    t.run`const reader = readerOfRecords({ count: 30, size: 2e8 })`;
    t.run`const ends = replay(reader, () => {})`;
    t.expect`[ends.wholeEnd, ends.stoppedAt]`.toBe([6e9 + HEADER, 6e9 + HEADER], OVER_32_BITS);
  });

  example("the log is read a chunk at a time", (t) => {
    const { calls } = t.run`const disk = new SimulatedDisk()`;
    const { length } = t.run`const record = bytesFor(setOf("a", "v".repeat(5000)))`;
    t.run`disk.plant("log", header(), ...Array(50).fill(record))`;
    t.run`const readsSoFar = []`;
    t.run`replay(readerOn(disk), () => readsSoFar.push(disk.calls.length))`;
    const { readsSoFar } = t.scope;
    if (readsSoFar.length !== 50) {
      fail("replay must apply every record.", `expected 50, got ${readsSoFar.length}`);
    }
    const sizes = calls.map(({ bytes = 0 }) => bytes);
    const largest = Math.max(...sizes);
    budget("A log may be larger than memory.", "bytes in one read", largest, 64 * KIB);
    const total = sizes.reduce((sum, bytes) => sum + bytes);
    budget("The same bytes were read again and again.", "bytes read", total, 3 * 50 * length);
    const leads = readsSoFar.map((count, index) => calls[count - 1].position - index * length);
    const headline = "Apply each change before you read on, or the whole log ends up in memory.";
    budget(headline, "bytes read ahead", Math.max(...leads), 128 * KIB);
  });

  for (const nth of [1, 2]) {
    example(`read number ${nth} fails`, (t) => {
      plantedDisk(t, "bytesFor(CLEAR)", 'bytesFor(setOf("a", "v".repeat(70000)))');
      t.run`disk.failNext("read", ${nth})`;
      const headline = "The reader's error must pass through. This is no torn tail.";
      t.expect`replay(readerOn(disk), () => {})`.toThrow(/^Error: EIO/, headline);
    });
  }

  example("a key that died while the store was down is gone", (t) => {
    acrossRestart(t, ['store.set("a", "1", { ttlMs: 10_000 })'], 20_000);
    t.expect`store.get("a")`.toBe(undefined, "A restart must not give a key more time.");
  });

  example("a key that was saved from its deadline stays", (t) => {
    acrossRestart(t, ['store.set("a", "1", { ttlMs: 1000 })', 'store.persist("a")'], 2000);
    t.expect`store.ttl("a")`.toBe(-1, "Nothing may expire during a replay.");
  });

  example("an expired key stays gone when the clock is set back", (t) => {
    const before = ['store.set("a", "1", { ttlMs: 100 })', "clock.advance(100)", "store.tick()"];
    acrossRestart(t, before, -100);
    t.expect`store.get("a")`.toBe(undefined, "The log says that this key was deleted.");
  });

  property(
    "a restart changes nothing",
    fc.record({ policy: anyPolicy, steps: fc.array(anyAction, { maxLength: 10, size: "max" }) }),
    (t, { policy, steps }) => {
      newDisk(t);
      const history = new History(t, steps, policy);
      t.run`let store = ${history.open}`;
      for (const action of steps) history.perform(action);
      t.run`store.close()`;
      t.run`store = ${history.open}`;
      history.requireStateFrom(0, "A restart changed what the store holds.");
    },
    { runs: 12 },
  );

  example("with no options, it works on the real disk", (t) => {
    const folder = mkdtempSync(join(tmpdir(), "kvbook-"));
    try {
      t.run`let store = DurableStore.open(${join(folder, "log")})`;
      t.run`store.set("€", "\udcff\r\n").close()`;
      t.run`store = DurableStore.open(store.log.path)`;
      t.expect`[...store]`.toBe([["€", "\udcff\r\n"]], "What was stored must come back exactly.");
    } finally {
      t.scope.store?.log.file.close();
      rmSync(folder, { recursive: true, force: true });
    }
  });

  large("many changes, and one long one", (t) => {
    t.run`const disk = new SimulatedDisk()`;
    t.run`const clears = (count, more) => Buffer.alloc(27 * count, bytesFor(CLEAR, more))`;
    t.run`disk.plant("log", header(), clears(150000, true), clears(12000, false), clears(12000, true))`;
    t.run`let applied = 0`;
    t.run`replay(readerOn(disk), () => applied++)`;
    const headline =
      "However long a change is, apply all of it if it is whole, and none if it is not.";
    t.expect`applied`.toBe(162_000, headline);
  });
});
