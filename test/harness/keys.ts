import fc from "fast-check";

/** Few enough that a random sequence uses each of them again and again. */
export const PLAIN_KEYS = [..."abcdefghijkl"];

/** Keys that trip up a table built on a plain object, on truthiness or on loose comparison. */
export const AWKWARD_KEYS = ["toString", "__proto__", "", "A", "a ", "0", "00", "€", "\n"];

/** Three ordinary values, and then those that are easily taken for "nothing". */
export const VALUES: readonly unknown[] = [1, 2, 3, 0, "", false, null, undefined];

/** One of `choices`. It shrinks towards the first, and can shrink a pinned input too. */
export function oneOf<T>(choices: readonly T[]): fc.Arbitrary<T> {
  return fc.nat(choices.length - 1).map(
    (index) => choices[index],
    (value) => {
      if (!choices.includes(value as T)) throw new Error("Not one of the choices");
      return choices.indexOf(value as T);
    },
  );
}

/** Mostly plain keys, with an awkward one now and then. */
export const anyKey: fc.Arbitrary<string> = oneOf([...PLAIN_KEYS, ...PLAIN_KEYS, ...AWKWARD_KEYS]);

/** Different keys, or values, that a loose or lazy comparison takes for the same. */
export const LOOKALIKES: readonly [unknown, unknown][] = [
  [1, "1"],
  [0, ""],
  [0, false],
  [null, undefined],
  ["null", null],
  ["\u00e9", "e\u0301"],
  ["ab", "a"],
  [`${"x".repeat(2000)}a`, `${"x".repeat(2000)}b`],
];
