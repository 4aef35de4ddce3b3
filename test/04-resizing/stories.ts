import type { Figure } from "../harness/figure.ts";
import { anyLoadRig } from "./support/rig.ts";

export default {
  stories: [
    {
      title: "The table doubles",
      opening: "Four buckets, under sumOfCodes, so that you can check each move by hand.",
      steps: [
        ["set a 1", "a hashes to 97, which is 1100001 in binary. The low two bits pick bucket 1."],
        ["set e 2", "e hashes to 1100101. Its low two bits are the same, so it collides."],
        ["set b 3", "Three keys in four buckets: a load factor of 0.75, which is the limit."],
        ["set f 4", "One more, and the table doubles. A third bit counts now, and sends e to 5."],
        ["set i 5", "i hashes to 1101001. Its low three bits are those of a."],
        ["set j 6", "Six keys in eight buckets: at the limit again."],
        ["set c 7", "It doubles again. Each node either stays, or moves up by exactly eight."],
      ],
    },
    {
      title: "The table shrinks",
      opening: "A table that has emptied should give its buckets back.",
      steps: [
        ["fill 7", "Seven keys have made the table double twice."],
        ["delete k6", "Back to six keys, and it does not shrink. The two limits are far apart."],
        ["drain 4", "Two keys in 16 buckets: a load factor of 0.125, which is the lower limit."],
        ["delete k4", "Below that limit, the table shrinks."],
      ],
    },
  ],
  caseViews: ({ map }) => (map ? anyLoadRig.views(map) : []),
} satisfies Figure;
