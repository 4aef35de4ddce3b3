// Your own tests of Arena and OffHeapMap. `npm run hunt 12` runs them on right programs, where
// they must pass, and on programs with a bug, where one of them should fail.
import fc from "fast-check";
import { expect, test } from "vitest";
import { Arena, ArenaFullError } from "#work/12-off-heap/arena.ts";
import { entryWords } from "#work/12-off-heap/entry.ts";
import { OffHeapMap } from "#work/12-off-heap/off-heap-map.ts";
import { shapeOf } from "#work/12-off-heap/packed-text.ts";
import { sizeClass } from "#work/12-off-heap/size-class.ts";

const pagesOf = (arena: Arena) => arena.pages.filter((page) => page !== null);

test("an example: one key takes one block", () => {
  const { arena } = new OffHeapMap({ offsetBits: 4 }).set("key", "value");
  expect(pagesOf(arena).map((page) => page.live)).toEqual([1]);
});

/** To write: no overlap and no leak in an arena, however allocations and frees are mixed. */
test.todo("an arena hands each word out once, and loses none");

/** To write: a table's blocks are just what its entries need, even after a `set` that throws. */
test.todo("a table uses one block of the right size for each key");
