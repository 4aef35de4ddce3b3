import type { Figure } from "../harness/figure.ts";
import { directoryViews } from "./support/directory-rig.ts";
import { progressiveViews, tableView } from "./support/rig.ts";

export default {
  stories: [
    {
      title: "Nodes cross, one at a time",
      opening: "Here a key's hash is the number that it ends in, so k5 hashes to 5.",
      steps: [
        [
          "fill 8",
          "Eight keys in eight buckets. The load factor has reached 1, so a rehash is due.",
        ],
        [
          "get k7",
          "The next operation begins it. There are two tables now, and one node has crossed.",
        ],
        ["step", "A step moves one node. Every bucket before rehashIndex is empty, and stays so."],
        ["get k7", "Every find takes a step first. k7 has not crossed, so both tables matter."],
        [
          "set k25 x",
          "A find and an insert take a step each. The new key goes straight into current.",
        ],
        ["delete k7", "A delete must look in both tables too. Meanwhile another node has crossed."],
        ["step", "The last node crosses, and old is dropped. No operation had to move them all."],
      ],
    },
    {
      title: "A chain splits",
      opening: "Four keys that collide in four buckets will not all collide in eight.",
      steps: [
        ["set k1 a", "k1 goes to bucket 1."],
        ["set k5 b", "So does k5, since 5 & 3 is 1."],
        ["set k9 c", "And k9."],
        ["set k13 d", "And k13. Four keys in four buckets: a rehash is due."],
        ["get k1", "It begins. A step moves one node, and not the whole chain."],
        ["step", "So rehashIndex stays where it is. One more bit of the hash picks 1 or 5."],
        ["step", "The node itself is relinked. Nothing is copied, and no key is hashed again."],
        ["step", "One chain of four has become two chains of two."],
      ],
    },
    {
      title: "A scan outlives a rehash",
      opening: "A scan's only memory is its cursor, and the table may change between its steps.",
      steps: [
        ["fill 4", "Four keys in four buckets."],
        [
          "scan",
          "The first step visits bucket 0. The next cursor is 2: it counts from the top bit.",
        ],
        ["set k4 x", "A rehash begins in the middle of the scan."],
        ["scan", "Cursor 2 covers bucket 2 of old, and buckets 2 and 6 of current."],
        ["idle", "Idle time finishes the rehash."],
        ["scan", "The cursor is as good in the new table. It goes on with bucket 1."],
        ["scan", "Then comes bucket 5, the other half of what was bucket 1."],
        ["scan", "Then bucket 3."],
        ["scan", "The cursor is 0 again. Each key that was there throughout has been seen."],
      ],
    },
  ],
  caseViews({ map, users, table = map?.table }) {
    if (users) return directoryViews(users);
    if (!table) return [];
    return "current" in table ? progressiveViews(table) : [tableView("table", table)];
  },
} satisfies Figure;
