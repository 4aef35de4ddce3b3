/** A stand-in for `Math.random` that gives the same numbers for the same seed. */
export function seededRandom(seed: number): () => number {
  let counter = 0;
  return () => scramble(seed + Math.imul(++counter, 0x9e3779b9)) / 2 ** 32;
}

/** A well-mixed hash that owes nothing to the learner's code and is the same in every run. */
export function steadyHash(key: unknown): number {
  const text = String(key);
  let hash = text.length;
  for (let index = 0; index < text.length; index++) hash = scramble(hash + text.charCodeAt(index));
  return hash;
}

/** The finalizer of MurmurHash3, by Austin Appleby. */
function scramble(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) >>> 0;
}
