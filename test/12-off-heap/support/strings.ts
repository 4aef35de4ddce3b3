import fc from "fast-check";
import { oneOf } from "../../harness/keys.ts";

/** Strings that an encoding, a terminator or a wrong width would spoil. */
export const AWKWARD_TEXTS: string[] = [
  ...["", "a", "ab", "abc", "\0", "a\0", "\0a", "é", "ÿ", "Ā", "€", "a€", "€a", "ÿÿĀ"],
  ...["😀", "a😀b", "\ud800", "\udc00\ud800", "\ufeffa", "\uffff"],
  ...["\x80\x9f", "Ã©", " a\n", "\n€", "\u8000", "e\u0301"],
];

/** "š" is 0x161, so its low byte is "a". */
const UNITS = [..."ab\0\x80ÿĀš€\uffff", "\ud83d", "\ude00"];

export const anyText: fc.Arbitrary<string> = fc.oneof(
  oneOf(AWKWARD_TEXTS),
  fc.string({ unit: oneOf(UNITS.slice(0, 5)), maxLength: 70 }),
  fc.string({ unit: oneOf(UNITS), maxLength: 40 }),
);
