import type { Equivalent } from "../harness/catalogue.ts";

export default [
  {
    in: "ttl",
    from: "ms < 0",
    to: "ms <= 0",
    why: "0 ms is 0 seconds, whether it is rounded or not.",
  },
  {
    in: "scan",
    from: "[]",
    to: '["Stryker was here"]',
    why: "The extra key is not held, so `get` finds nothing to visit.",
  },
] satisfies Equivalent[];
