import { describe, expect, test } from "vitest";
import { inspect } from "../../../runner/check/inspect.ts";
import { diffLines } from "../../../runner/course/diff-view.ts";
import { filesInUse } from "../../../runner/course/imported-files.ts";
import { locate } from "../../../runner/course/locate.ts";

const A = "01-a/a.ts";
const reference = new Map([
  [A, "export const a = 1;"],
  ["01-a/given.ts", "export const given = 1;"],
  ["02-b/b.ts", "export const b = 1;"],
]);

/** The reference with these files changed. `undefined` deletes one. */
function treeWith(files) {
  const all = Object.entries({ ...Object.fromEntries(reference), ...files });
  return new Map(all.filter(([, text]) => text !== undefined));
}

const defectIn = (files) => inspect(filesInUse(treeWith(files), reference), reference);
const importing = (from, others = {}) => ({ [A]: `import "${from}"; export let a;`, ...others });
const wide = (text) => Buffer.from(text, "utf16le");

describe("a file that cannot be used", () => {
  test.each([
    ["a package", importing("siphash"), "A chapter can import"],
    ["the solution", importing("../../solutions/01-a/a.ts"), "A chapter can import"],
    ["a later chapter", importing("../02-b/b.ts"), "A chapter can import"],
    ["a name with no ending", importing("./given"), '"./given.ts"'],
    ["a name in another case", importing("./X.ts", { "01-a/x.ts": "1" }), '"./x.ts"'],
    ["a folder", importing("./lib", { "01-a/lib/index.ts": "1" }), '"./lib/index.ts"'],
    ["a helper that is gone", importing("./x.ts"), "If chapters/01-a/x.ts is gone"],
    ["UTF-16", { [A]: `${wide("let a;")}` }, "is in UTF-16: save it again as UTF-8"],
    ["UTF-16 with a mark", { [A]: `${wide("\ufeff// é")}` }, "is in UTF-16"],
    ["UTF-16BE", { [A]: `${wide("let a;").swap16()}` }, "is in UTF-16"],
    ["UTF-16BE with a mark", { [A]: `${wide("\ufefflet a;").swap16()}` }, "is in UTF-16"],
    ["zeros from a crash", { [A]: "\0".repeat(99) }, "holds zero bytes"],
    ["a code page", { [A]: `${Buffer.from("let é;", "latin1")}` }, "This line is not UTF-8"],
    ["a conflict", { [A]: "<<<<<<< HEAD\n1\n=======\n2\n>>>>>>> x" }, "conflict markers"],
    ["what is left of one", { [A]: "=======\nexport let a;" }, "conflict markers"],
    ["an empty file", { [A]: "\n" }, "This file is empty"],
    ["a deleted file", { [A]: undefined }, "npm run reset 1 -- --missing"],
    ["a renamed file", { [A]: undefined, "01-a/A.TS": "1" }, "there is chapters/01-a/A.TS"],
    ["a deleted folder", { [A]: undefined, "01-a/given.ts": undefined }, "folder chapters/01-a"],
  ])("%s is named", (_name, files, message) => {
    expect(defectIn(files)).toMatchObject({
      place: { file: A, line: 1 },
      message: expect.stringContaining(message),
    });
  });

  test("is named if it is a helper's helper", () => {
    const helpers = { "01-a/lib/x.ts": "import '../y.js'", "01-a/y.ts": "\n(" };
    expect(defectIn(importing("./lib/x.ts", helpers)).place.file).toBe("01-a/y.ts");
  });
});

test.each([
  ["an earlier chapter", { "02-b/b.ts": 'export { a as b } from "../01-a/a.ts";' }],
  ["Node's modules", { [A]: 'import "node:fs"; import "path"; export let a;' }],
  ["code moved to a helper", { [A]: 'export * from "./x.ts";', "01-a/x.ts": "export let a;" }],
  ["a broken file that nothing imports", { "01-a/a copy.ts": "<<<<<<< HEAD" }],
  ["a declaration file", { "01-a/types.d.ts": "export const x: number;" }],
  ["a ruler in a comment", { [A]: "/*\n=======\n*/ export let a;" }],
])("%s is allowed", (_name, files) => {
  expect(defectIn(files)).toBeUndefined();
});

test.each([
  ["with no comment", "f", "\nexport function f() {}"],
  ["as an arrow", "f", "\nexport const f = (x) => x"],
  ["with a type laid on", "f", "\nconst f = (function () {}) satisfies F\nexport { f }"],
  ["after overloads", "f", "export function f(): void\nexport function f() {}"],
  ["as a field", "Box.f", "export class Box {\n\tf = () => {}\n}"],
  ["in a class expression", "Box.f", "export const Box = class {\nf() {} }"],
  ["in a renamed class", "Box.f", "class Mine {\nf() {} }\nexport { Mine as Box }"],
  ["in a helper", "f", "export { f } from './lib/x.ts'", "01-a/lib/x.ts"],
])("a task's function is found %s", (_name, fullName, text, file = A) => {
  const tree = treeWith({ [A]: text, "01-a/lib/x.ts": "\nexport function f() {}" });
  expect(locate(tree, A, fullName)).toMatchObject({ file, line: 2 });
});

test("a diff passes over formatting, but not over what is in a string", () => {
  const changes = (own) =>
    diffLines([{ file: A, line: 1, own, reference: '  join({ a: 1 }, " ");\n' }], 0);
  expect(changes("\tjoin({a: 1,}, ' ')\n")).toEqual([
    "Your code is the same as the reference, but for its formatting.",
  ]);
  expect(changes("\tjoin({a: 1}, '')\n").join("\n")).toContain("-  join({a: 1}, '')");
});
