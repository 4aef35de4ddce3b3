// Cases for a table that takes keys and values of any type, as those of chapters 1, 2 and 4 do.
import { LOOKALIKES } from "./keys.ts";
import { brief } from "./literal.ts";
import { raw } from "./steps.ts";
import type { Suite } from "./suite.ts";
import { ModelledTable, type TableRig } from "./table-model.ts";

const APART = "One table changed another. Keep nothing in a variable that tables share.";
const SAME_OBJECT = "An object is one key, or one value, only with itself. Do not copy it.";

/** `another` is the source of a second, empty table. */
export function anyKeyCases<Options>(
  { example }: Pick<Suite, "example">,
  verb: "set" | "delete" | "entries",
  rig: TableRig<Options>,
  options: Options,
  another: string,
): void {
  for (const pair of LOOKALIKES) {
    example(`${pair.map((it) => brief(it, 12)).join(" and ")} are not the same`, (t) => {
      const table = new ModelledTable(t, rig, options);
      table.set("first", 1);
      for (const key of verb === "delete" ? pair : []) table.delete(key);
      for (const [one, other] of [pair, pair.toReversed()]) {
        table.set(one, other);
        table.set(other, one);
        if (verb === "entries") table.entries();
        if (verb === "delete") table.delete(one);
        if (verb === "set") table.set(other, other);
        table.get(one);
        table.has(one);
      }
    });
  }

  example("-0 is a value of its own", (t) => {
    t.run`const map = ${raw(another)}`;
    t.run`map.set("a", 0).set("a", -0)`;
    t.expect`Object.is(map.get("a"), -0)`.toBe(true, "A value must come back just as it went in.");
  });

  example("objects are kept as they are", (t) => {
    t.run`const map = ${raw(another)}`;
    t.run`const one = { id: 1 }`;
    t.run`const twin = { id: 1 }`;
    t.run`map.set(one, one).set(twin, one).set(twin, twin)`;
    t.expect`map.get(one) === one && map.get(twin) === twin`.toBe(true, SAME_OBJECT);
    if (verb === "delete") t.expect`map.delete({ id: 1 })`.toBe(false, SAME_OBJECT);
    if (verb !== "entries") return;
    t.expect`[...map].map(([key, value]) => key === value)`.toBe([true, true], SAME_OBJECT);
  });

  example("two tables keep apart", (t) => {
    const table = new ModelledTable(t, rig, options);
    t.run`const other = ${raw(another)}`;
    // Five keys make a table that resizes do so.
    for (const key of "abcde") {
      table.set(key, 1);
      t.expect`other.has(${key})`.toBe(false, APART);
      t.run`other.set(${key}, 2)`;
      t.expect`[map.get(${key}), other.get(${key})]`.toBe([1, 2], APART);
    }
    if (verb === "entries") {
      t.run`let steps = 0`;
      t.run`for (const [, mine] of map) for (const [, theirs] of other) steps += 10 * mine + theirs`;
      t.expect`steps`.toBe(25 * 12, "A loop over one table disturbed a loop over another.");
    }
    for (const key of verb === "delete" ? "abcde" : "") {
      table.delete(key);
      t.expect`[other.get(${key}), other.delete(${key})]`.toBe([2, true], APART);
    }
  });

  if (verb !== "entries") return;
  example("two loops may take turns", (t) => {
    const table = new ModelledTable(t, rig, options);
    for (const key of "abcdei") table.set(key, 1);
    t.run`const loops = [map.keys(), map.keys()]`;
    t.run`const seen = [[], []]`;
    t.run`for (const turn of "001100101101") seen[turn].push(loops[turn].next().value)`;
    for (const which of [0, 1]) {
      t.expect`seen[${which}]`.toHold([..."abcdei"], "Each loop must keep its own place.");
    }
  });

  example("a loop that is left early, or whose entries are changed, does no harm", (t) => {
    const table = new ModelledTable(t, rig, options);
    for (const key of "abc") table.set(key, 1);
    t.run`const before = JSON.stringify([...map])`;
    t.run`for (const entry of map) entry[1] = "scribbled"`;
    t.run`for (const entry of map) break`;
    t.expect`JSON.stringify([...map])`.toBe(t.scope.before, "A loop must change nothing.");
    table.set("a", 2);
    table.entries();
    table.delete("b");
    table.set("d", 1);
    table.entries();
  });
}
