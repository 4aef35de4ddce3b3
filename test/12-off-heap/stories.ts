import type { Figure } from "../harness/figure.ts";
import { arenaView, pageView } from "./support/page-rig.ts";
import { mapViews } from "./support/rig.ts";

const MOST_PAGES_DRAWN = 4;
const MOST_BLOCKS_DRAWN = 32;

export default {
  stories: [
    {
      title: "Blocks are freed and used again",
      opening: "Pages here have only 16 words. The address 1:5 means word 5 of page 1.",
      steps: [
        [
          "set k0 a",
          "The entry takes a block of a new page. Its bucket holds the address of its node.",
        ],
        ["set k1 b", "The next entry of that size class takes the next fresh block."],
        ["set k2 c", "Now the page is full."],
        ["delete k1", "No collector is needed. The block goes on its page's free list."],
        [
          "delete k0",
          "The list runs through the free blocks themselves, the last one freed first.",
        ],
        ["set k3 d", "A new entry takes the block at the head of the list."],
        [
          "set k4 e",
          "The next takes the other. Five keys have come, and three blocks were enough.",
        ],
      ],
    },
    {
      title: "A value outgrows its block",
      opening: "All the blocks of a page are of one size class.",
      steps: [
        ["set k0 a", "A short entry fits a block of five words."],
        ["set k1 b", "So does this one."],
        ['set k0 "a longer value"', "This does not. The entry moves to a page of a larger class."],
        ["set k2 c", "The block that it left is not wasted."],
      ],
    },
    {
      title: "A rehash moves no entry",
      opening: "Here a key's hash is the number that it ends in.",
      steps: [
        ["fill 4", "Four keys in four buckets: a rehash is due."],
        ["set k4 e", "It begins, and the first chain crosses."],
        ["step", "Only links change. The node has the same address in current as it had in old."],
        ["step", "So the pages below do not change at all."],
        ["step", "The last chain crosses, and old is dropped."],
      ],
    },
  ],
  caseViews({ map, arena, page }) {
    if (map) {
      const isTiny = 2 ** map.arena.offsetBits <= MOST_BLOCKS_DRAWN;
      return mapViews(map, isTiny ? MOST_PAGES_DRAWN : 0);
    }
    if (arena) return [arenaView(arena)];
    return page?.capacity <= MOST_BLOCKS_DRAWN ? [pageView(page)] : [];
  },
} satisfies Figure;
