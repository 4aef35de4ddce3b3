// Known answers, computed with OpenSSL 3.0.19. For SipHash-C-D, with the message on standard input:
//
//   openssl mac -macopt hexkey:SECRET -macopt size:8 -macopt c-rounds:C -macopt d-rounds:D SIPHASH
//
// OpenSSL prints the lowest byte first, so its eight bytes are reversed here to make a number.

/** The bytes 00 01 02 and so on. After ff they begin again. */
export function counting(length: number): Uint8Array {
  return Uint8Array.from({ length }, (_, index) => index);
}

function ones(length: number): Uint8Array {
  return new Uint8Array(length).fill(0xff);
}

export const COUNTING_SECRET = counting(16);
/** The bytes ff fe fd … f0. Each has its top bit set. */
export const HIGH_SECRET = counting(16).map((byte) => 0xff - byte);
/** The message that the lesson traces. */
export const HELLO = new TextEncoder().encode("hello, world");

type Vector = [secret: Uint8Array, message: Uint8Array, sip24: bigint, sip12: bigint];

export const VECTORS: Vector[] = [
  [COUNTING_SECRET, counting(0), 0x726fdb47dd0e0e31n, 0xcea28b51565c12e2n],
  [COUNTING_SECRET, counting(1), 0x74f839c593dc67fdn, 0x94aaf38c34ce7ba6n],
  [COUNTING_SECRET, counting(2), 0x0d6c8009d9a94f5an, 0xfe7a42c2c5fab434n],
  [COUNTING_SECRET, counting(3), 0x85676696d7fb7e2dn, 0x1c0d255229c3364cn],
  [COUNTING_SECRET, counting(4), 0xcf2794e0277187b7n, 0x8be7847a474dfdf5n],
  [COUNTING_SECRET, counting(5), 0x18765564cd99a68dn, 0x2858f0420f752296n],
  [COUNTING_SECRET, counting(6), 0xcbc9466e58fee3cen, 0xe61a8a7d8ac52626n],
  [COUNTING_SECRET, counting(7), 0xab0200f58b01d137n, 0xf03c4cbcf492b05an],
  [COUNTING_SECRET, counting(8), 0x93f5f5799a932462n, 0x606845b4d093af74n],
  [COUNTING_SECRET, counting(9), 0x9e0082df0ba9e4b0n, 0xe304e78271c74a56n],
  [COUNTING_SECRET, counting(10), 0x7a5dbbc594ddb9f3n, 0xc936e00e33b32633n],
  [COUNTING_SECRET, counting(11), 0xf4b32f46226bada7n, 0x226212e5f29ab45cn],
  [COUNTING_SECRET, counting(12), 0x751e8fbc860ee5fbn, 0xa4377b74fbbfe0dan],
  [COUNTING_SECRET, counting(13), 0x14ea5627c0843d90n, 0x624317667190806fn],
  [COUNTING_SECRET, counting(14), 0xf723ca908e7af2een, 0x4a72ad78e3e197d7n],
  [COUNTING_SECRET, counting(15), 0xa129ca6149be45e5n, 0xec8f61bc1c8966a6n],
  [COUNTING_SECRET, counting(16), 0x3f2acc7f57c29bdbn, 0x1311f4dfe747a751n],
  [COUNTING_SECRET, counting(17), 0x699ae9f52cbe4794n, 0x899c7b292c85339cn],
  [COUNTING_SECRET, ones(4), 0x39dc9ede851c3408n, 0x4f07cfab667b3816n],
  [COUNTING_SECRET, ones(7), 0x00ac323c9a55b1dcn, 0xed7efbc1038dc443n],
  [COUNTING_SECRET, ones(8), 0x2a68ff30a3d9da34n, 0xc559af3273a42855n],
  [COUNTING_SECRET, Uint8Array.of(0xe2, 0x82, 0xac), 0xf345aa9adb984c8en, 0x68b5a462ec9ae0bdn],
  [COUNTING_SECRET, HELLO, 0x5222c673f3faebb2n, 0xa9a5c7562e71620an],
  [HIGH_SECRET, counting(0), 0x717ff0ee65f7b1efn, 0xf35c8c9b17ea0fdbn],
  [HIGH_SECRET, ones(23), 0xebbfa12dc94e6f7dn, 0xfe982a83f0e93ed4n],
  [COUNTING_SECRET, counting(255), 0xa9c169fec74db21an, 0xbc1cc047e03ead9fn],
  [COUNTING_SECRET, counting(256), 0x999d0526d2a7bfd7n, 0x0694023537fb32ddn],
  [COUNTING_SECRET, counting(257), 0x8a817b8d55b29748n, 0xce46c2ededf836bfn],
];
