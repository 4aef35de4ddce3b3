/**
 * Task 3.2. Returns 2^k different keys that all have one djb2 hash, whatever the seed.
 * `k` is a whole number from 0 to 12. No key may be longer than 4 * k + 4 characters.
 */
export function floodKeys(k: number): string[] {
  throw new Error("TODO 3.2");
}
