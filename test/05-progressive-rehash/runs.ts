import type { Suite } from "../harness/suite.ts";

/** Gives a shared property fewer random cases, in a task that has many other tests. */
export function withRuns(property: Suite["property"], runs: number): Pick<Suite, "property"> {
  return {
    property: (name, inputs, body, options) => property(name, inputs, body, { ...options, runs }),
  };
}
