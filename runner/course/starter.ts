import { outline } from "./outline.ts";

/**
 * A solution's text with the bodies of its tasks taken out. All else stays as it is, so that a
 * diff shows only the learner's work. `isStubbed` can leave some tasks solved.
 */
export function starterOf(solution: string, isStubbed = (_task: string): boolean => true): string {
  let text = solution;
  // From the end backwards, so that the offsets still to be used stay true.
  for (const found of outline(solution).functions.toReversed()) {
    if (found.task === undefined || !isStubbed(found.task)) continue;
    const rest = text.slice(found.end);
    if (found.isHelper) {
      text = text.slice(0, found.docStart).trimEnd() + rest;
    } else {
      const margin = text.slice(text.lastIndexOf("\n", found.start) + 1, found.start);
      const stub = `{\n${margin}  throw new Error("TODO ${found.task}");\n${margin}}`;
      text = text.slice(0, found.bodyStart) + stub + rest;
    }
  }
  return text;
}
