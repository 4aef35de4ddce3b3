import { createRequire } from "node:module";
import { SipHasher } from "../../solutions/12-off-heap/fast-siphash.ts";
import { timed } from "../../test/harness/lab.ts";

export interface HashJob {
  side: keyof typeof HASHERS;
  bytes: number;
  hashes: number;
}

export interface HashResult {
  hashNs: number;
  /** Depends on all 64 bits of every hash. */
  checksum: number;
}

/** Hashes a message, and folds the two halves of the result into 32 bits. */
type Hasher = (message: Uint8Array) => number;

const load = createRequire(import.meta.url);
const secret = Uint8Array.from({ length: 16 }, (_, index) => 17 * index + 3);
const fold = (low: number, high: number): number => (low + Math.imul(high, 31)) | 0;

/** Each prepares its key once, and makes the cheapest call that its package offers. */
const HASHERS = {
  SipHasher(): Hasher {
    const hasher = new SipHasher(secret);
    return (message) => fold(hasher.hash(message), hasher.high);
  },
  siphash(): Hasher {
    const { hash } = load("siphash");
    const key = new Uint32Array(secret.buffer);
    return (message) => {
      const { l: low, h: high } = hash(key, message);
      return fold(low, high);
    };
  },
  siphash24(): Hasher {
    const hash = load("siphash24");
    const output = new Uint8Array(8);
    const halves = new Int32Array(output.buffer);
    const noAssert = true;
    return (message) => {
      hash(message, secret, output, noAssert);
      return fold(halves[0], halves[1]);
    };
  },
};

function hashMany(hash: Hasher, bytes: number, count: number): number {
  const message = Uint8Array.from({ length: bytes }, (_, index) => 255 - index);
  const counter = new Int32Array(message.buffer, 0, 1);
  let checksum = 0;
  for (let index = 0; index < count; index++) {
    counter[0] = index;
    checksum = (Math.imul(checksum, 33) + hash(message)) | 0;
  }
  return checksum;
}

const { side, bytes, hashes }: HashJob = JSON.parse(process.argv[2]);
const hasher = HASHERS[side]();
for (let turn = 0; turn < 10; turn++) hashMany(hasher, bytes, 20_000);
let checksum = 0;
const ms = timed(() => {
  checksum = hashMany(hasher, bytes, hashes);
});
console.log(JSON.stringify({ hashNs: (ms * 1e6) / hashes, checksum } satisfies HashResult));
