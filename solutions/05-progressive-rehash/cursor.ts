/**
 * The cursor that follows `cursor` in a table of `bucketCount` buckets, or 0 after the last one.
 *
 * It counts with the bits reversed: with 8 buckets, 0 4 2 6 1 5 3 7. Doubling a table splits
 * bucket `i` into `i` and `i + 8`, and in this order those two are neighbours, just where `i` was.
 * So the keys behind a cursor stay behind it, and those ahead stay ahead, as the table grows.
 */
export function nextCursor(cursor: number, bucketCount: number): number {
  // With the unused bits set to one, the carry runs through them into the bits that count.
  const padded = cursor | ~(bucketCount - 1);
  return reverseBits(reverseBits(padded) + 1);
}

/** Whether a scan that has reached `cursor` has already gone past the keys with this hash. */
export function isBehind(hash: number, cursor: number): boolean {
  return reverseBits(hash) < reverseBits(cursor);
}

/** The low 32 bits of `value` in the opposite order, unsigned. */
export function reverseBits(value: number): number {
  // Swap single bits with their neighbours, then pairs of bits, then fours, bytes and halves.
  let bits = ((value >>> 1) & 0x55555555) | ((value & 0x55555555) << 1);
  bits = ((bits >>> 2) & 0x33333333) | ((bits & 0x33333333) << 2);
  bits = ((bits >>> 4) & 0x0f0f0f0f) | ((bits & 0x0f0f0f0f) << 4);
  bits = ((bits >>> 8) & 0x00ff00ff) | ((bits & 0x00ff00ff) << 8);
  return ((bits >>> 16) | (bits << 16)) >>> 0;
}
