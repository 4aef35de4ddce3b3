// Every call makes a new, flat string, as a parser would. Joining with + can give a string that
// only points at its halves, and a string that a Map has seen carries its hash.

export const KEY_BYTES = 12;
export const VALUE_BYTES = 16;
const DIGITS = 8;
const ZERO = 48;

/** "key:" and eight digits. */
export function keyFor(index: number): string {
  const high = (index / 10_000) | 0;
  const low = index % 10_000;
  // biome-ignore format: four characters to a line
  return String.fromCharCode(
    107, 101, 121, 58,
    digit(high / 1000), digit(high / 100), digit(high / 10), digit(high),
    digit(low / 1000), digit(low / 100), digit(low / 10), digit(low),
  );
}

/** Eight digits and "-a-value". */
export function valueFor(index: number): string {
  const high = (index / 10_000) | 0;
  const low = index % 10_000;
  // biome-ignore format: four characters to a line
  return String.fromCharCode(
    digit(high / 1000), digit(high / 100), digit(high / 10), digit(high),
    digit(low / 1000), digit(low / 100), digit(low / 10), digit(low),
    45, 97, 45, 118,
    97, 108, 117, 101,
  );
}

function digit(value: number): number {
  return ZERO + ((value | 0) % 10);
}

/** Like `valueFor`, for values of this many bytes, which is at least `VALUE_BYTES`. */
export function valuesOf(bytes: number): (index: number) => string {
  if (bytes === VALUE_BYTES) return valueFor;
  const buffer = Buffer.alloc(bytes, "x");
  return (index) => {
    buffer.write(valueFor(index), "latin1");
    return buffer.toString("latin1");
  };
}

/** The index that a value was made for. */
export function indexIn(value: string): number {
  let index = 0;
  for (let at = 0; at < DIGITS; at++) index = 10 * index + value.charCodeAt(at) - ZERO;
  return index;
}

/** Steps of this size, modulo `count`, visit every index once, each far from the last. */
export function strideFor(count: number): number {
  const divisor = (left: number, right: number): number =>
    right === 0 ? left : divisor(right, left % right);
  let stride = Math.ceil(count * 0.618);
  while (divisor(count, stride) !== 1) stride++;
  return stride;
}
