import { utf8 } from "./utf8.ts";

export const DJB2_SEED = 5381;

/**
 * Task 3.1. The djb2 hash of the UTF-8 bytes of `text`, from 0 to 2^32 - 1.
 * It starts at `seed`, which is in the same range. Each byte multiplies it by 33 and is then added.
 * Only the low 32 bits are kept.
 */
export function djb2(text: string, seed: number = DJB2_SEED): number {
  let hash = seed;
  // Cutting to 32 bits at each byte keeps the product far below 2^53, where numbers lose digits.
  for (const byte of utf8(text)) hash = (hash * 33 + byte) >>> 0;
  return hash;
}
