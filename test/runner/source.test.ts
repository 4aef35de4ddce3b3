import { describe, expect, test } from "vitest";
import { inspect } from "../../runner/inspect.ts";
import { starterOf } from "../../runner/starter.ts";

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

describe("inspecting a tree", () => {
  const reference = new Map([
    ["01-a/a.ts", "export const a = 1;"],
    ["02-b/b.ts", "export const b = 1;"],
  ]);
  const defectIn = (file, text) => inspect(new Map([...reference, [file, text]]), reference);

  test.each([
    ["a package", "01-a/a.ts", 'import "siphash";', "A chapter can import"],
    [
      "the solution",
      "01-a/a.ts",
      'export { a } from "../../solutions/01-a/a.ts";',
      "A chapter can import",
    ],
    ["a later chapter", "01-a/a.ts", 'import "../02-b/b.ts";', "A chapter can import"],
    ["a name with no ending", "02-b/b.ts", 'import "../01-a/a";', '"../01-a/a.ts"'],
    ["UTF-16", "01-a/a.ts", "e\0x\0", "save it again as UTF-8"],
  ])("refuses %s", (_name, file, text, message) => {
    expect(defectIn(file, text)).toMatchObject({
      place: { file, line: 1 },
      message: expect.stringContaining(message),
    });
  });

  test("allows earlier chapters, node: modules and extra files", () => {
    expect(defectIn("02-b/extra.ts", 'import "../01-a/a.ts"; import "node:fs";')).toBeUndefined();
  });

  test("names a file that is missing", () => {
    expect(inspect(new Map(), reference)?.message).toContain("npm run reset 1");
  });
});
