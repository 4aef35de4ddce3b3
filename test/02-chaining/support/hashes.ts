import fc from "fast-check";

const LARGEST = 2 ** 52;

/** Hashes on either side of each place where JavaScript's 32-bit operators wrap round. */
export const EDGE_HASHES = [1, 2 ** 31, 2 ** 32, 2 ** 40, LARGEST].flatMap((edge) => [
  -edge,
  edge,
  edge - 1,
  1 - edge,
]);

/** A whole number of either sign: small, 32 bits wide, or huge. */
export const anyHash: fc.Arbitrary<number> = fc.oneof(
  ...[100, 2 ** 32, LARGEST].map((limit) => fc.integer({ min: -limit, max: limit })),
);
