import { expect, test } from "vitest";
import { layOut } from "../../../runner/book/drawing/layout.ts";

const item = (key, value = 1) => ({ key, text: `${key}=${value}` });
const table = (...chains) => ({
  kind: "buckets",
  title: "table",
  chains: chains.map((keys) => ({ items: [...keys].map((key) => item(key)) })),
});
const boxFor = ({ boxes }, key) => boxes.find(({ text }) => text.startsWith(`${key}=`));

test("a node that crosses to the other table keeps its id, and only it has moved", () => {
  const [before, after] = [[table("a", "b")], [table("", "b"), table("a", "", "", "")]];
  const [first, second] = [layOut(undefined, before, 620), layOut(before, after, 620)];
  expect(boxFor(second, "a").id).toBe(boxFor(first, "a").id);
  expect(boxFor(second, "a").x).toBeGreaterThan(310);
  expect(second.changes.texts).toEqual({ new: [], moved: ["a=1"], changed: [], gone: [] });
});

test("in a resize, a node that keeps its index has not moved", () => {
  const { changes } = layOut([table("ab", "")], [table("a", "", "b", "")], 620);
  expect(changes.texts.moved).toEqual(["b=1"]);
});

test("a delete marks the one link that changed", () => {
  const scene = layOut([table("abcd")], [table("acd")], 620);
  expect(scene.boxes.filter((it) => it.isRelinked)).toEqual([boxFor(scene, "c")]);
  expect(scene.changes.texts.gone).toEqual(["b=1"]);
});

test("a huge table is cut down to a part that holds what changed", () => {
  const keys = Array.from({ length: 2000 }, (_, index) => [`k${index}`]);
  const scene = layOut([table(...keys)], [table(...keys.with(1234, ["new", "k1234"]))], 620);
  expect(scene.boxes.length).toBeLessThan(40);
  expect(boxFor(scene, "new").change).toBe("new");
  expect(scene.labels.map(({ text }) => text)).toContain("⋮ 765 more");
});

test("a key crosses the line when its deadline comes", () => {
  const at = (now) => [
    { kind: "deadlines", title: "", now, keys: [{ ...item("a"), deadline: 100 }] },
  ];
  const [alive, dead] = [layOut(undefined, at(99), 620), layOut(at(99), at(100), 620)];
  expect(boxFor(alive, "a")).toMatchObject({ look: "node", note: "+1 ms" });
  expect(boxFor(dead, "a")).toMatchObject({ look: "dead", change: "changed" });
  expect(boxFor(dead, "a").x).toBeLessThan(boxFor(alive, "a").x);
});
