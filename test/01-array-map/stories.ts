import type { Figure } from "../harness/figure.ts";
import { arrayRig } from "./support/rig.ts";

export default {
  stories: [
    {
      title: "One pair for each key",
      opening: "The map is an empty array. Press Next to take a step, or type your own commands.",
      steps: [
        ["set a 1", "No pair has the key a, so a new pair joins the array."],
        ["set b 2", "set compares b with the one key that is there, and then adds a pair."],
        ["set c 3", "To learn that c is new, set has to look at every pair."],
        ["set b 9", "This time the search finds b. Its value changes, and no pair is added."],
        ["get c", "get searches in the same way, and gives the value that it finds."],
        ["get z", "A miss is the worst case: every pair is looked at, for nothing."],
      ],
    },
    {
      title: "A delete leaves no gap",
      opening: "Watch what happens to the place of a pair that is deleted.",
      steps: [
        ["fill 6", "Six pairs, with no gap between them."],
        ["delete k1", "The gap must close. Order does not matter, so the last pair can fill it."],
        ["delete k0", "Again the array is one shorter, and still has no gap."],
        ["delete k0", "k0 has gone already. Nothing changes, and delete says so."],
        ["keys", "A loop gives each key once, in whatever order the pairs now lie."],
      ],
    },
  ],
  caseViews: ({ map }) => (map ? arrayRig.views(map) : []),
} satisfies Figure;
