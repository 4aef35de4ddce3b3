/** Turns a key into a whole number. The same key must always give the same number. */
export type Hash<K> = (key: K) => number;

/** Adds up the character codes of a key. It is easy to do by hand, and it is a poor hash. */
export function sumOfCodes(key: unknown): number {
  const text = String(key);
  let sum = 0;
  for (let index = 0; index < text.length; index++) sum += text.charCodeAt(index);
  return sum;
}
