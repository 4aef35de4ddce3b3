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

/** To write: the scan guarantee, with keys coming and going between the scan steps. */
test.todo("a scan visits every key that is there throughout");

/** To write: what task 5.7 promises of a loop, while the table grows and shrinks under it. */
test.todo("a loop yields each key that is there throughout once, and no key that has gone");
