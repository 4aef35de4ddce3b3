import type { Figure } from "../harness/figure.ts";
import { chainsView } from "./support/rig.ts";

export default {
  stories: [
    {
      title: "A flood, and its cure",
      opening: "Chapter 2's table, with eight buckets, under djb2.",
      steps: [
        ["add ann", "An ordinary key lands wherever djb2 sends it."],
        ["add bob", "So does the next."],
        ["flood 1", "These two keys were chosen to share a djb2 hash, and so they share a bucket."],
        ["flood 4", "Sixteen more, all with one hash. A lookup among them is a search of a list."],
        ["seed 12345", "A secret seed may move the pile, but it cannot break it up."],
        ["use siphash", "Under SipHash, with a secret that the attacker lacks, the keys scatter."],
        ["flood 3", "A new flood is now only eight more keys."],
      ],
    },
    {
      title: "Change one letter",
      opening: "A good hash changes about half of its bits when the key changes at all.",
      steps: [
        ["hash key2", "One key under four hashes, in hex and in binary."],
        ["hash key3", "The sum and djb2 went up by one. Both SipHashes changed all over."],
        ["hash ab", "Note the djb2 hash of ab."],
        ["hash bA", "It is the same for bA: one more 33, and 33 fewer ones. SipHash sees no link."],
      ],
    },
  ],
  caseViews: ({ map }) => (map ? [chainsView("buckets", map)] : []),
} satisfies Figure;
