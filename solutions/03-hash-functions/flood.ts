/**
 * Task 3.2. Returns 2^k different keys that all have one djb2 hash, whatever the seed.
 * `k` is a whole number from 0 to 12. No key may be longer than 4 * k + 4 characters.
 */
export function floodKeys(k: number): string[] {
  // One up in the first place adds 33, and 33 down in the second takes it away again.
  const twins = ["ab", "bA"];
  let keys = [""];
  for (let doubling = 0; doubling < k; doubling++) {
    keys = keys.flatMap((key) => twins.map((twin) => key + twin));
  }
  return keys;
}
