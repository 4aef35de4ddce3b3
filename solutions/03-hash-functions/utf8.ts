/**
 * The UTF-8 bytes of `text`: one byte for "a", and e2 82 ac for "€".
 *
 * `TextEncoder` does nearly the same, but it turns each lone surrogate (half of a pair, such as
 * "\ud800") into the same three bytes. Keys that differ only there would collide under every
 * hash. Here a lone surrogate is encoded like any other number of its size, so different strings
 * always give different bytes.
 */
export function utf8(text: string): Uint8Array {
  const bytes: number[] = [];
  for (let index = 0; index < text.length; index++) {
    const point = text.codePointAt(index) as number;
    if (point < 0x80) {
      bytes.push(point);
    } else if (point < 0x800) {
      bytes.push(0xc0 | (point >> 6), continuation(point));
    } else if (point < 0x10000) {
      bytes.push(0xe0 | (point >> 12), continuation(point >> 6), continuation(point));
    } else {
      bytes.push(0xf0 | (point >> 18), continuation(point >> 12));
      bytes.push(continuation(point >> 6), continuation(point));
      index++; // This character took two places in the string.
    }
  }
  return new Uint8Array(bytes);
}

/** Each byte after a character's first is the bits 10 and then six bits of the character. */
function continuation(bits: number): number {
  return 0x80 | (bits & 0x3f);
}
