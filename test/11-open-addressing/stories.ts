import type { Figure } from "../harness/figure.ts";
import { anyLoadRig } from "./support/rig.ts";

export default {
  stories: [
    {
      title: "Why a delete leaves a tombstone",
      opening: "Eight empty slots. Here a key's hash is the number that it ends in.",
      steps: [
        ["set k1 a", "The home of k1 is slot 1, which is free."],
        ["set k9 b", "k9 has the same home, so it takes the next slot."],
        ["set k17 c", "So does k17, which has to pass both. The three make a run."],
        ["delete k9", "An empty slot here would end the search for k17. So k9 leaves a tombstone."],
        ["get k17", "A search goes on past a tombstone, and so k17 is still found."],
        ["set k25 d", "A new key can take a tombstone's place."],
      ],
    },
    {
      title: "Tombstones gather",
      opening: "Keys will come and go, and there will never be more than two.",
      steps: [
        ["fill 2", "Two keys in eight slots."],
        ["churn", "One key goes and another comes. A tombstone stays."],
        ["churn", "And another."],
        ["churn 2", "Still two keys, but six of the eight slots are not empty."],
        ["probes k8", "A miss that starts at slot 0 must pass them all."],
        ["churn", "That takes the load over three quarters. A rebuild clears the tombstones away."],
      ],
    },
    {
      title: "Shifting back leaves none",
      opening: "There is another way to delete: close the gap.",
      steps: [
        ["new shift", "This table deletes by shifting."],
        ["set k1 a", "k1 is at home."],
        ["set k9 b", "k9 is one slot past its home."],
        ["set k3 c", "k3 is at home."],
        ["set k17 d", "k17 has had to pass all three."],
        ["delete k1", "k9 and k17 move back. k3 must stay: no key may lie before its home."],
      ],
    },
  ],
  caseViews: ({ map }) => (map ? anyLoadRig.views(map) : []),
} satisfies Figure;
