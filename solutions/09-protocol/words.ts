import { bytesOf, textOf } from "../07-aof/text.ts";

export const INT64_MAX = 2n ** 63n - 1n;
export const INT64_MIN = -(2n ** 63n);
const INTEGER = /^(?:0|-?[1-9][0-9]{0,18})$/;
/** The one character beyond ASCII whose lower case is an ASCII letter. */
const KELVIN_SIGN = "\u212a";

/** How many bytes `text` stands for. `Buffer.byteLength` would count an escaped byte as three. */
export function byteLengthOf(text: string): number {
  const length = Buffer.byteLength(text);
  return length === text.length ? length : bytesOf(text).length;
}

/** Whether `text` stands for more than `limit` bytes. A short one need not be measured. */
export function isOver(text: string, limit: number): boolean {
  return 3 * text.length > limit && byteLengthOf(text) > limit;
}

/** `word` as it is to be compared with a command or an option, whose names are in lower case. */
export function keyword(word: string): string {
  return word.includes(KELVIN_SIGN) ? word : word.toLowerCase();
}

/** The 64-bit integer that `text` spells, or `null`. "+1", "01", " 1" and "1e3" spell none. */
export function parseInteger(text: string): bigint | null {
  if (!INTEGER.test(text)) return null;
  const integer = BigInt(text);
  return integer >= INT64_MIN && integer <= INT64_MAX ? integer : null;
}

/** As much of a client's word as an error quotes: up to a zero byte, and `limit` bytes at most. */
export function excerpt(word: string, limit = 128): string {
  // One unit more than is needed, without cutting a character that takes two.
  const head = word.slice(0, limit + 1).replace(/[\ud800-\udbff]$/, "");
  return textOf(bytesOf(head.split("\0")[0]).subarray(0, limit));
}
