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

/** To write: any record that the format can hold reads back just as it was written. */
test.todo("a record survives the round trip through its bytes");

/**
 * To write: after a crash at any byte, the store holds its history up to some whole change, with
 * all that was acknowledged. After one more set and another crash, it has also that key.
 */
test.todo("a crash at any byte leaves a prefix of the changes");
