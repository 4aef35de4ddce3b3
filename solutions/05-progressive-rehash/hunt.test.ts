// Your own tests of Dict. `npm run hunt 5` runs them on right programs, where they must pass,
// and on programs with a bug, where one of them should fail.
import fc from "fast-check";
import { expect, test } from "vitest";
import { Dict } from "#work/05-progressive-rehash/dict.ts";

type Real = Dict<number, string>;
// Each key is its own hash, so you can tell from a counterexample which bucket it is in.
const newDict = (): Real => new Dict({ hash: (key) => key });
const command = <Model extends object>(
  name: string,
  run: (model: Model, dict: Real) => void,
): fc.Command<Model, Real> => ({ check: () => true, run, toString: () => name });

test("an example: a loop finds the one key", () => {
  expect([...newDict().set(5, "five")]).toEqual([[5, "five"]]);
});

/** Helper: of the keys that have stayed, a walk has `seen` some, and the rest are `owed`. */
type Model = Record<"keys" | "owed" | "seen", Set<number>> & {
  cursor: number;
  loop?: Iterator<number>;
};

/** Helper: leaves just these keys. One such command can make the table grow or shrink. */
const keepOnly = (wanted: number[], name = `keep only [${wanted}]`) =>
  command<Model>(name, ({ keys, owed, seen }, dict) => {
    for (const key of keys) {
      if (wanted.includes(key)) continue;
      dict.delete(key);
      for (const set of [keys, owed, seen]) set.delete(key);
    }
    for (const key of wanted) dict.set(key, "value");
    for (const key of wanted) keys.add(key);
    expect(dict.size).toBe(keys.size);
  });

/** Helper: mixes the steps of a walk with changes. `step` says whether the walk goes on. */
function checkWalk(name: string, step: (model: Model, dict: Real) => boolean): void {
  const walk = fc.constantFrom(1, 2, 5, 1000).map((most) =>
    command<Model>(`${name} ${most}`, (model, dict) => {
      for (let taken = 0; taken < most; taken++) {
        if (!step(model, dict)) return expect([...model.owed], "missed keys").toEqual([]);
      }
    }),
  );
  const fill = fc.nat(40).map((count) => keepOnly([...Array(count).keys()], `fill ${count}`));
  const drain = fc.array(fc.nat(8), { maxLength: 4 }).map((keys) => keepOnly(keys));
  const idle = fc.constant(command<Model>("idle", (_, dict) => dict.rehashFor(Infinity)));
  const setup = () => {
    const model: Model = { keys: new Set(), owed: new Set(), seen: new Set(), cursor: 0 };
    return { model, real: newDict() };
  };
  const lists = fc.commands([walk, walk, fill, drain, idle], { maxCommands: 40, size: "max" });
  fc.assert(fc.property(lists, (commands) => fc.modelRun(setup, commands)));
}

/** To write: the scan guarantee, with keys coming and going between the scan steps. */
test("a scan visits every key that is there throughout", () => {
  checkWalk("scan", (model, dict) => {
    if (model.cursor === 0) model.owed = new Set(model.keys);
    model.cursor = dict.scan(model.cursor, (key) => model.owed.delete(key));
    return model.cursor !== 0;
  });
});

/** To write: what task 5.7 promises of a loop, while the table grows and shrinks under it. */
test("a loop yields each key that is there throughout once, and no key that has gone", () => {
  checkWalk("turn", (model, dict) => {
    if (model.loop === undefined) {
      model.loop = dict.keys();
      model.owed = new Set(model.keys);
      model.seen.clear();
    }
    const { done, value: key } = model.loop.next();
    if (done) model.loop = undefined;
    else if (!model.keys.has(key)) expect.fail(`${key} was yielded after it had gone`);
    else if (model.seen.has(key)) expect.fail(`${key} was yielded twice`);
    model.owed.delete(key);
    model.seen.add(key);
    return !done;
  });
});
