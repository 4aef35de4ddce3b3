import { expect, test } from "vitest";
import { ProbingMap } from "#work/11-open-addressing/probing-map.ts";
import { numberIn } from "../../05-progressive-rehash/support/nodes.ts";

test("an unknown kind of deletion is refused by name", () => {
  expect(() => new ProbingMap({ deletion: "lazy" })).toThrow(/"shift" or "tombstone", not lazy/);
});

test("by default a table shifts, and has a secret of its own", () => {
  const [one, other] = [new ProbingMap(), new ProbingMap()];
  expect(one.deletion).toBe("shift");
  const hashes = (map) => [..."abcd"].map((key) => map.hashOf(key));
  expect(hashes(one)).not.toEqual(hashes(other));
});

test("info counts tombstones towards the load factor", () => {
  const map = new ProbingMap({ hash: numberIn, deletion: "tombstone" });
  map.set("a1", 1).set("b1", 2).delete("a1");
  expect(map.info()).toEqual({ keys: 1, tombstones: 1, slots: 8, loadFactor: 0.25, rebuilds: 0 });
});
