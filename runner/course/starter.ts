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

/** A reference hunt without its helpers, and with each test that is to be written left as a todo. */
export function huntStarterOf(reference: string): string {
  let text = reference;
  for (const { isHelper, docStart, start, end } of outline(reference).withheld.toReversed()) {
    const name = /"(?:\\.|[^"\\])*"/.exec(text.slice(start, end))?.[0];
    const kept = isHelper
      ? text.slice(0, docStart).trimEnd()
      : `${text.slice(0, start)}test.todo(${name});`;
    text = kept + text.slice(end);
  }
  return text;
}
