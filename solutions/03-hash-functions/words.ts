/**
 * 64-bit words, each kept as two 32-bit halves, because JavaScript's bit operators stop at 32.
 * Word `w` has its low half at `2 * w` and its high half at `2 * w + 1`.
 *
 * A `Uint32Array` keeps the low 32 bits of whatever is stored in it, and reads back unsigned.
 */
export type Words = Uint32Array;

/** For `console.log`: the words as the lesson and the tests write them, in hex as high_low. */
export function inHex(words: Words): string {
  const half = (index: number): string => words[index].toString(16).padStart(8, "0");
  const word = (number: number): string => `${half(2 * number + 1)}_${half(2 * number)}`;
  return Array.from({ length: words.length / 2 }, (_, number) => word(number)).join(" ");
}

/** Flips in word `target` each bit that is set in word `source`. */
export function xor(words: Words, target: number, source: number): void {
  words[2 * target] ^= words[2 * source];
  words[2 * target + 1] ^= words[2 * source + 1];
}

/** Task 3.3. Adds word `source` to word `target`, a different word. What passes 2^64 is lost. */
export function add(words: Words, target: number, source: number): void {
  const low = words[2 * target] + words[2 * source];
  const carry = low > 0xffffffff ? 1 : 0;
  words[2 * target] = low;
  words[2 * target + 1] += words[2 * source + 1] + carry;
}

/**
 * Task 3.3. Rotates word `target` left by `bits`, which is from 1 to 32.
 * The bits that leave at the top come back in at the bottom.
 */
export function rotate(words: Words, target: number, bits: number): void {
  const low = words[2 * target];
  const high = words[2 * target + 1];
  // A shift count is taken modulo 32, so `low << 32` would be `low` and not 0.
  if (bits === 32) {
    words[2 * target] = high;
    words[2 * target + 1] = low;
  } else {
    words[2 * target] = (low << bits) | (high >>> (32 - bits));
    words[2 * target + 1] = (high << bits) | (low >>> (32 - bits));
  }
}

/**
 * Task 3.4. The four bytes from `offset` on as one little-endian number, from 0 to 2^32 - 1.
 * Places past the end of `bytes` count as zero.
 */
export function readHalf(bytes: Uint8Array, offset: number): number {
  let half = 0;
  for (let place = 0; place < 4; place++) half |= (bytes[offset + place] ?? 0) << (8 * place);
  return half >>> 0;
}
