// The lesson's layout of memory. It owes nothing to the learner's files, where it could be changed.
import type { Arena } from "#work/12-off-heap/arena.ts";
import type { Page } from "#work/12-off-heap/page.ts";
import { brief } from "../../harness/literal.ts";

export const NULL = 0;
export const NO_BLOCK = -1;
/** Where each field is, in words from the start of an entry. */
export const FIELD = { keyShape: 0, valueShape: 1, next: 2, hash: 3 } as const;
export const HEAD_WORDS = 4;
const UNITS_PER_CALL = 4096;

export function classOf(words: number): number {
  let spacing = 1;
  while (words > 16 * spacing) spacing *= 2;
  return Math.ceil(words / spacing) * spacing;
}

export function shapeFor(text: string): number {
  return 2 * text.length + Number(/[\u0100-\uffff]/.test(text));
}

export function bytesIn(shape: number): number {
  const length = shape >>> 1;
  return shape & 1 ? 2 * length : length + (length & 1);
}

export function wordsFor(keyShape: number, valueShape: number): number {
  return HEAD_WORDS + Math.ceil((bytesIn(keyShape) + bytesIn(valueShape)) / 4);
}

export function textAt(page: Page, at: number, shape: number): string {
  const [cells, start] = shape & 1 ? [page.units, at / 2] : [page.bytes, at];
  const end = start + (shape >>> 1);
  let text = "";
  if (end - start < 32) {
    for (let index = start; index < end; index++) text += String.fromCharCode(cells[index]);
    return text;
  }
  for (let from = start; from < end; from += UNITS_PER_CALL) {
    const part = cells.subarray(from, Math.min(from + UNITS_PER_CALL, end));
    text += Reflect.apply(String.fromCharCode, null, part);
  }
  return text;
}

/** The key and the value in a block, or nothing if its shapes say that they run past its end. */
export function entryAt(page: Page, offset: number): { key: string; value: string } | undefined {
  const keyShape = page.words[offset + FIELD.keyShape];
  const valueShape = page.words[offset + FIELD.valueShape];
  if (!(wordsFor(keyShape, valueShape) <= page.blockWords)) return undefined;
  const at = 4 * (offset + HEAD_WORDS);
  const key = textAt(page, at, keyShape);
  return { key, value: textAt(page, at + bytesIn(keyShape), valueShape) };
}

export function addressIn({ offsetBits }: Arena, page: Page, offset: number): number {
  return (page.number << offsetBits) | offset;
}

/** An address as the lesson writes it: 2:5 is word 5 of page 2. */
export function addressText({ offsetBits }: Arena, address: unknown): string {
  if (address === NULL) return "NULL";
  if (!Number.isInteger(address) || (address as number) < 0) return brief(address, 20);
  return `${(address as number) >>> offsetBits}:${(address as number) % 2 ** offsetBits}`;
}
