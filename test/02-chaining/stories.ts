import { bucketsView } from "../harness/chains.ts";
import type { Figure } from "../harness/figure.ts";
import { chainedRig } from "./support/rig.ts";

export default {
  stories: [
    {
      title: "A chain grows, and loses its middle",
      opening: "Four buckets, all empty. A line that ends in a bar is a link to null.",
      steps: [
        ["set a 1", "a hashes to 97, and 97 % 4 is 1. Bucket 1 now points at its node."],
        ["set b 2", "b hashes to 98, and has bucket 2 to itself."],
        ["set e 3", "e hashes to 101, which is bucket 1 again: a collision. The chain grows."],
        ["set i 4", "i hashes to 105, and joins them. A thick arrow is a link that has changed."],
        ["set a 9", "The walk finds a, so its value changes. No link does."],
        ["delete e", "The node before e now points past it. One link changed, and e is gone."],
        ["delete i", "The rest of the chain must stay within reach, wherever i was in it."],
        ["get a", "And it has: a is still there."],
      ],
    },
    {
      title: "More keys, longer chains",
      opening: "The number of buckets never changes. Watch what that does to the chains.",
      steps: [
        ["fill 4", "Four keys in four buckets: a load factor of 1."],
        ["fill 8", "Twice the keys make chains twice as long."],
        ["fill 16", "At a load factor of 4, a miss walks about four nodes."],
        ["info", "The table only divides the work by four. Chapter 4 will add buckets."],
      ],
    },
    {
      title: "A poor hash",
      opening: "sumOfCodes adds up a key's character codes, and ignores their order.",
      steps: [
        ["set stop 1", "The codes of stop add up to 454, which picks bucket 2."],
        ["set pots 2", "The same letters give the same sum."],
        ["set tops 3", "So does any other order of them."],
        ["set spot 4", "One chain holds every key, and three buckets stand empty."],
        ["hash spot", "More buckets would not help: these keys share their whole hash."],
      ],
    },
  ],
  caseViews({ map, buckets }) {
    if (map) return chainedRig.views(map);
    return buckets ? [bucketsView("buckets", buckets, () => ({ text: "node" }))] : [];
  },
} satisfies Figure;
