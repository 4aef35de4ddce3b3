import type { Equivalent } from "../harness/catalogue.ts";

export default [
  {
    in: "remove",
    from: "emailLink !== null",
    to: "true",
    why: "A user that hangs in `names` also hangs in `emails`.",
  },
  {
    in: "resizeIfDue",
    from: "load < MIN_LOAD",
    to: "load <= MIN_LOAD",
    why: "No whole number divided by a power of two is 0.1.",
  },
  {
    in: "rehashFor",
    from: "this.clock.monotonic() < stopAt",
    to: "this.clock.monotonic() <= stopAt",
    why: "The contract allows one batch past the budget.",
  },
  {
    in: "nodes",
    from: "[]",
    to: '["Stryker was here"]',
    why: "The extra item is not in the table, so `contains` drops it.",
  },
] satisfies Equivalent[];
