import { describe, expect, test } from "vitest";
import { starterOf } from "../../../runner/course/starter.ts";

describe("the starter generator", () => {
  const solution = `// € and 🔑 come first, so that offsets matter.
/** Task 1.1. Twice. */
export function twice(text: string): { a: string } {
  return { a: half(\`\${text}}\`) + /}/.source };
}

/** Helper for task 1.1. */
function half(text: string): string {
  return text;
}

export class Box {
  /**
   * Task 1.2. Items.
   */
  *items(): Iterable<number> {
    yield 1;
  }

  /** Unlike Task 1.2, this is given. */
  given(): void {}
}
`;

  test("stubs task bodies, drops helpers and leaves the rest alone", () => {
    expect(starterOf(solution)).toBe(
      solution
        .replace(/ {2}return \{ a.*/, '  throw new Error("TODO 1.1");')
        .replace(/\/\*\* Helper[^}]*\}\n\n/, "")
        .replace("yield 1;", 'throw new Error("TODO 1.2");'),
    );
  });

  test("can leave tasks solved", () => {
    expect(starterOf(solution, (task) => task === "1.2")).toBe(
      solution.replace("yield 1;", 'throw new Error("TODO 1.2");'),
    );
  });
});
