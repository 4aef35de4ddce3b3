// Your own tests of the log. `npm run hunt 7` runs them on right programs, where they must pass,
// and on programs with a bug, where one of them should fail.
import fc from "fast-check";
import { expect, test } from "vitest";
import { DurableStore } from "#work/07-aof/durable-store.ts";
import type { LogRecord } from "#work/07-aof/fields.ts";
import { decodeRecord, encodeRecord } from "#work/07-aof/record.ts";
import { textOf } from "#work/07-aof/text.ts";
import { SimulatedDisk } from "../../test/harness/simulated-disk.ts";

const open = (disk: SimulatedDisk): DurableStore => DurableStore.open("log", { disk });

function setOf(key: string, value: string, deadline: number | null = null): LogRecord {
  return { op: "set", key, value, deadline };
}

test("an example: a record reads back, and a change outlives a power cut", () => {
  const record = setOf("apple", textOf(Buffer.from("3")));
  expect(decodeRecord(encodeRecord(record), 0)?.record).toEqual(record);

  const disk = new SimulatedDisk();
  open(disk).commit([record]);
  disk.powerCut();
  expect(new Map(open(disk))).toEqual(new Map([["apple", "3"]]));
});

/** Helper: every string that a store accepts is the text of some bytes. */
const texts = fc.uint8Array().map((bytes) => textOf(Buffer.from(bytes)));

/** To write: any record that the format can hold reads back just as it was written. */
test("a record survives the round trip through its bytes", () => {
  const deadlines = fc.oneof(fc.constantFrom(null, 0), fc.maxSafeInteger());
  const keys = fc.oneof(texts, fc.constant("€"));
  fc.assert(
    fc.property(keys, texts, deadlines, (key, value, deadline) => {
      const record = setOf(key, value, deadline);
      expect(decodeRecord(encodeRecord(record), 0)?.record).toEqual(record);
    }),
  );
});

/** Helper: a value can hold anything, even the bytes of a good record. */
const lookalike = `${textOf(encodeRecord({ op: "clear" }))}!`;

/** Helper: commits the changes until the machine stops, and says whether all were acknowledged. */
function crashAndCheck(changes: [string, string][][], crashAt: number): boolean {
  const disk = new SimulatedDisk();
  const store = open(disk);
  let acknowledged = new Map<string, string>();
  let attempted = acknowledged;
  disk.crashAfterBytes(crashAt);
  const isDone = disk.survives(() => {
    for (const pairs of changes) {
      attempted = new Map([...acknowledged, ...pairs]);
      store.commit(pairs.map(([key, value]) => setOf(key, value)));
      acknowledged = attempted;
    }
  });
  disk.kill();

  const recovered = open(disk);
  expect([acknowledged, attempted]).toContainEqual(new Map(recovered));
  // What recovery leaves in the file shows only once something has been written after it.
  const expected = new Map(recovered.set("later", "1"));
  disk.powerCut();
  expect(new Map(open(disk))).toEqual(expected);
  return isDone;
}

/**
 * To write: after a crash at any byte, the store holds its history up to some whole change, with
 * all that was acknowledged. After one more set and another crash, it has also that key.
 */
test("a crash at any byte leaves a prefix of the changes", () => {
  const values = fc.constantFrom("1", "2", lookalike);
  const pair = fc.tuple(fc.constantFrom<string>("a", "b", "c"), values);
  const change = fc.array(pair, { minLength: 1, maxLength: 2 });
  // Each history is crashed at every byte, so a few will do. One of them is always this one.
  const pinned = [Object.entries({ a: "1", b: lookalike })];
  fc.assert(
    fc.property(fc.array(change, { minLength: 1, maxLength: 2 }), (changes) => {
      let crashAt = 0;
      while (!crashAndCheck(changes, crashAt)) crashAt++;
    }),
    { numRuns: 3, examples: [[pinned]] },
  );
});
