import type { Figure } from "../harness/figure.ts";
import { deadlinesView } from "./support/rig.ts";

export default {
  stories: [
    {
      title: "The sweep meets the deadlines",
      opening: "The clock moves only when you advance it.",
      steps: [
        [
          "fill 14 900",
          "Fourteen keys with 900 ms to live. Each has a node in the deadlines table.",
        ],
        ["fill 10 100", "Ten of them are set again, to die in 100 ms."],
        ["set bob x", "This key has no deadline, so a sweep will never spend time on it."],
        ["advance 150", "Ten keys die. Nobody has looked at them, so they still take up memory."],
        ["sweep", "A sweep checks about ten keys, expires the dead ones, and leaves its cursor."],
        ["sweep", "The next goes on from that cursor to the end. Only live keys remain."],
      ],
    },
    {
      title: "Lazy expiry",
      opening: "A dead key must never be seen, even if it is still held.",
      steps: [
        ["set a 1 100", "a will die in 100 ms."],
        ["set b 2 300", "b will die in 300 ms."],
        ["set c 3 300", "And so will c."],
        ["advance 100", "At its deadline, a is dead. Nothing has happened to the tables."],
        ["get a", "A lookup checks the deadline first. It removes a from both tables, and misses."],
        ["persist b", "b loses its deadline and keeps its value."],
        [
          "advance 500",
          "c dies, and nobody asks for it. Lazy expiry alone would hold it for ever.",
        ],
      ],
    },
    {
      title: "Sampling works harder when more are dead",
      opening:
        "A round checks up to 20 random keys. If a quarter or more were dead, another follows.",
      steps: [
        ["fill 30 100", "Thirty keys that die together."],
        ["sample", "None is dead yet, so one round is enough."],
        ["advance 100", "Now they all are."],
        ["sample 0", "With no time to spend, sample stops after its first round."],
        ["sample", "With time, it goes on for as long as the rounds are worth it."],
      ],
    },
  ],
  caseViews: ({ store }) => (store ? [deadlinesView(store)] : []),
} satisfies Figure;
