// Shows a wrong CRC as the step at which it leaves the right one, bit by bit.
import type { Crc64 } from "#work/07-aof/crc64.ts";
import type { View } from "../../harness/views.ts";
import { slowCrc } from "./format.ts";

const wordOf = ({ low, high }: Crc64): bigint => (BigInt(high >>> 0) << 32n) | BigInt(low >>> 0);
const POLYNOMIAL = wordOf(slowCrc([0x80]));

function bitsOf(word: bigint): string {
  const bits = word.toString(2).padStart(64, "0");
  return `${bits.slice(0, 32)} ${bits.slice(32)}`;
}

function stepView(title: string, before: bigint, shift: bigint, xor: bigint, actual: Crc64): View {
  const expected = (before >> shift) ^ xor;
  const marks = bitsOf(expected ^ wordOf(actual))
    .replaceAll("0", ".")
    .replaceAll("1", "^");
  const words = { before, shifted: before >> shift, xor, right: expected, yours: wordOf(actual) };
  const rows = Object.entries(words).map(([name, word]): [string, string] => [name, bitsOf(word)]);
  return { kind: "facts", title: `${title}, high half first`, facts: [...rows, ["differ", marks]] };
}

/** The eighth step of the entry for `byte`. */
export function lastStepView(byte: number, actual: Crc64): View {
  const xorFor = (register: bigint): bigint => (register & 1n ? POLYNOMIAL : 0n);
  let register = BigInt(byte);
  for (let step = 0; step < 7; step++) register = (register >> 1n) ^ xorFor(register);
  return stepView(
    `step 8, where a ${register & 1n} falls out`,
    register,
    1n,
    xorFor(register),
    actual,
  );
}

/** The shortcut for the last of `bytes`, once that byte has been xored in. */
export function lastByteView(bytes: number[], actual: Crc64): View {
  const register = wordOf(slowCrc(bytes.slice(0, -1))) ^ BigInt(bytes.at(-1) ?? 0);
  const entry = Number(register & 0xffn);
  const title = `the last byte is xored in, and chooses entry ${entry}`;
  return stepView(title, register, 8n, wordOf(slowCrc([entry])), actual);
}
