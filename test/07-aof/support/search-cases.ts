import fc from "fast-check";
import type { Suite } from "../../harness/suite.ts";
import { bytesFor, setOf } from "./format.ts";
import { source } from "./model.ts";
import { plantedDisk } from "./rig.ts";

export const A = 'bytesFor(setOf("a", "1"))';
export const B = 'bytesFor(setOf("b", "2"))';
const ANY_BYTE = "With no head to trust, a good record may begin at any later byte.";
const SEARCH_ON = "Search on, a byte at a time, to the end of the file.";
const ONLY_A_VALUE = "This head is sound, so the bytes before its declared end are only its value.";

/** The pieces of a log whose first record is bad, the bytes to flip, the answer, and the reason. */
function cases(): [string, string[], number[], boolean, string][] {
  let number = 0;
  while (bytesFor(setOf("a", String(number)))[0] !== 0) number++;
  const beginsWithZero = `bytesFor(${source(setOf("a", String(number))).text})`;
  const junk = "Buffer.alloc(5, 7)";
  const holder = 'rawRecord(1, "a", change(CLEAR, CLEAR))';
  const longHead = "headWith({ body: 115, key: 0, value: 100 })";
  return [
    [
      "a record just where the bad one ends",
      [A, B],
      [60],
      true,
      "The next record begins exactly at the bad one's declared end.",
    ],
    ["a record past a second bad one", [A, B, "bytesFor(CLEAR)"], [60, 69], true, SEARCH_ON],
    [
      "a record past a second head",
      [A, longHead, B],
      [60],
      true,
      `A good record begins at byte 88, inside what the second head claims. ${SEARCH_ON}`,
    ],
    ["a record before a torn tail", [junk, A, `${B}.subarray(0, 10)`], [], true, ANY_BYTE],
    [
      "a record that begins with a zero",
      ["Buffer.alloc(40)", beginsWithZero],
      [],
      true,
      `${ANY_BYTE} Its first byte may be 0.`,
    ],
    [
      "a record with MORE",
      [junk, "bytesFor(CLEAR, true)"],
      [],
      true,
      "A record is good even if its change is not whole.",
    ],
    [
      "a record with an unknown op",
      [junk, "rawRecord(9)"],
      [],
      true,
      "Its lengths and CRC are right, so it is good. Ask reader.isGood.",
    ],
    ["a record in a torn value", [`${holder}.subarray(0, 60)`], [], false, ONLY_A_VALUE],
    ["a record in the value of a bad one", [holder], [32], false, ONLY_A_VALUE],
    ["a head with a bad CRC", [junk, B], [65], false, "No good record follows here."],
  ];
}

/** The tests of `goodRecordFollows`. */
export function searchCases({ example, property }: Suite): void {
  property(
    "a good record after the bad one is found, wherever it begins",
    fc.integer({ min: 1, max: 40 }),
    (t, gap) => {
      plantedDisk(t, `Buffer.alloc(${gap}, 7)`, "bytesFor(CLEAR)");
      t.expect`goodRecordFollows(readerOn(disk), 32)`.toBe(true, ANY_BYTE);
    },
    { pinned: [1, 2, 31], runs: 1 },
  );

  for (const [what, pieces, flips, isFound, headline] of cases()) {
    example(`${what} ${isFound ? "counts" : "does not count"}`, (t) => {
      plantedDisk(t, ...pieces);
      for (const offset of flips) t.run`disk.flip("log", ${offset})`;
      t.expect`goodRecordFollows(readerOn(disk), 32)`.toBe(isFound, headline);
    });
  }

  example("a good record that begins earlier does not count", (t) => {
    plantedDisk(t, A);
    t.expect`goodRecordFollows(readerOn(disk), 33)`.toBe(false, "Search only after the offset.");
  });

  example("a read that fails is no answer", (t) => {
    plantedDisk(t, "Buffer.alloc(5, 7)", B);
    t.run`disk.failNext("read")`;
    const headline = "If the reader throws, let that through. A good record may be there.";
    t.expect`goodRecordFollows(readerOn(disk), 32)`.toThrow(/EIO/, headline);
  });
}
