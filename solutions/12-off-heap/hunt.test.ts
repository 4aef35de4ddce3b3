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

/** Helper: few sizes, so that blocks share pages. A page of 128 words holds 4, 3 and 1 of these. */
const arenaSteps = fc.array(
  fc.oneof(fc.record({ words: fc.constantFrom(32, 33, 70) }), fc.record({ free: fc.nat(9) })),
  { maxLength: 60, size: "max" },
);

/** To write: no overlap and no leak in an arena, however allocations and frees are mixed. */
test("an arena hands each word out once, and loses none", () => {
  fc.assert(
    fc.property(arenaSteps, fc.nat(12), (steps, filled) => {
      const arena = new Arena({ offsetBits: 7 });
      const held: { address: number; words: number }[] = [];
      const allocate = (words: number): void => {
        const { bytes } = arena;
        const ofClass = pagesOf(arena).filter((page) => page.blockWords === sizeClass(words));
        const hadRoom = ofClass.some((page) => page.live < page.capacity);
        const address = arena.allocate(words);
        if (hadRoom) expect(arena.bytes, "bytes, when a page had room").toBe(bytes);
        const end = arena.offsetOf(address) + words;
        expect(end, "the block's end").toBeLessThanOrEqual(arena.pageOf(address).words.length);
        const overlapped = held.find(
          (other) => other.address < address + words && address < other.address + other.words,
        );
        expect(overlapped, "an overlapped block").toBeUndefined();
        held.push({ address, words });
      };
      for (let count = 0; count < filled; count++) allocate(32);
      for (const step of steps) {
        if ("words" in step) allocate(step.words);
        else if (held.length > 0) arena.free(held.splice(step.free % held.length, 1)[0].address);
      }
      for (const { address } of held) arena.free(address);
      expect(pagesOf(arena).filter((page) => page.live > 0 || page.capacity === 1)).toEqual([]);
    }),
  );
});

/** Helper: narrow and wide values, of several size classes. `null` stands for a delete. */
const changes = fc.array(
  fc.tuple(fc.constantFrom("a", "b", "c", "€"), fc.constantFrom("", "1", "longer", "€€€", null)),
  { maxLength: 30, size: "max" },
);

/** To write: a table's blocks are just what its entries need, even after a `set` that throws. */
test("a table uses one block of the right size for each key", () => {
  fc.assert(
    fc.property(changes, fc.constantFrom(1, 2, 100), (steps, maxPages) => {
      const map = new OffHeapMap({ offsetBits: 4, maxPages });
      const needs = new Map<string, number>();
      for (const [key, value] of steps) {
        try {
          if (value === null) map.delete(key);
          else map.set(key, value);
          needs.set(key, value === null ? 0 : sizeClass(entryWords(shapeOf(key), shapeOf(value))));
        } catch (error) {
          if (!(error instanceof ArenaFullError)) throw error;
        }
        const used = pagesOf(map.arena).reduce((sum, page) => sum + page.live * page.blockWords, 0);
        expect(used, "words in use").toBe([...needs.values()].reduce((sum, each) => sum + each, 0));
      }
    }),
  );
});
