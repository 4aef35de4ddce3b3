import { ChainedMap } from "#work/02-chaining/chained-map.ts";
import { type Hash, sumOfCodes } from "#work/02-chaining/hash.ts";
import { djb2 } from "#work/03-hash-functions/djb2.ts";
import { floodKeys } from "#work/03-hash-functions/flood.ts";
import { keyedHash, SIPHASH_2_4 } from "#work/03-hash-functions/siphash.ts";
import { walkChain } from "../../test/harness/chains.ts";
import { type Chart, median, timed } from "../../test/harness/lab.ts";
import { seededRandom } from "../../test/harness/random.ts";

/** Fixed, so that each run draws the same charts. A real table must never do this. */
const SECRET = Uint8Array.from({ length: 16 }, (_, index) => index);
const SECRET_SEED = 0x5ec12e75;

const HASH_BITS = 32;
const KEY_BYTES = 8;
/** Flipping the eighth bit of a byte would not leave a one-byte character. */
const CHARACTER_BITS = 7;
const FLOOD_DOUBLINGS = 12;
const KEYS = 2 ** FLOOD_DOUBLINGS;
const FIXED_BUCKETS = 256;

export default function* lab(): Iterable<Chart> {
  const sip12 = keyedHash(SECRET);
  const hashes: [string, Hash<string>][] = [
    ["djb2", djb2],
    ["SipHash-1-2", sip12],
    ["SipHash-2-4", keyedHash(SECRET, SIPHASH_2_4)],
  ];
  yield avalancheGrid("avalanche-djb2", "djb2", djb2);
  yield avalancheGrid("avalanche-siphash", "SipHash-1-2", sip12);
  yield avalancheScores(hashes);
  yield spread([["sumOfCodes", sumOfCodes], ...hashes.slice(0, 2)]);
  yield flood(hashes.toSpliced(1, 0, ["djb2, secret seed", (key) => djb2(key, SECRET_SEED)]));
  yield cost(hashes);
  yield crowding(sip12);
}

/** Keys of printable characters, the same in every run. */
function randomKeys(count: number, length: number): string[] {
  const random = seededRandom(length);
  const character = (): string => String.fromCharCode(32 + Math.floor(random() * 95));
  return Array.from({ length: count }, () => Array.from({ length }, character).join(""));
}

function numberedKeys(count: number): string[] {
  return Array.from({ length: count }, (_, index) => `user:${index}`);
}

/** For each bit of the hash, highest first: how often it flips when this bit of the key does. */
function flipRates(hash: Hash<string>, keys: string[], byte: number, bit: number): number[] {
  const flips = new Array<number>(HASH_BITS).fill(0);
  for (const key of keys) {
    const flipped = String.fromCharCode(key.charCodeAt(byte) ^ (1 << bit));
    const changed = hash(key) ^ hash(key.slice(0, byte) + flipped + key.slice(byte + 1));
    for (let place = 0; place < HASH_BITS; place++) flips[place] += (changed >>> place) & 1;
  }
  return flips.reverse().map((count) => count / keys.length);
}

function avalancheGrid(id: string, name: string, hash: Hash<string>): Chart {
  const keys = randomKeys(500, KEY_BYTES);
  const places = [0, 6].flatMap((bit) => [0, 3, 6, 7].map((byte) => [byte, bit]));
  return {
    id,
    kind: "grid",
    title: `${name}: how often hash bits 31 to 0 flip (blank never, ▒ half, █ always)`,
    rows: places.map(([byte, bit]) => [
      `flip bit ${bit} of byte ${byte}`,
      flipRates(hash, keys, byte, bit),
    ]),
  };
}

function avalancheScores(hashes: [string, Hash<string>][]): Chart {
  const keys = randomKeys(100, KEY_BYTES);
  return {
    id: "avalanche",
    kind: "table",
    title: "Hash bits that flip with one bit of an 8-byte key (16 of 32 is ideal)",
    columns: ["hash", "on average", "for the weakest key bit"],
    rows: hashes.map(([name, hash]) => {
      const flipped = Array.from({ length: KEY_BYTES * CHARACTER_BITS }, (_, place) =>
        total(flipRates(hash, keys, place % KEY_BYTES, Math.floor(place / KEY_BYTES))),
      );
      return [name, total(flipped) / flipped.length, Math.min(...flipped)];
    }),
  };
}

function total(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0);
}

/** Puts the keys in your chapter 2 table, and measures each of its chains. */
function chainLengths(keys: string[], buckets: number, hash: Hash<string>): number[] {
  const map = new ChainedMap<string, number>({ buckets, hash });
  for (const key of keys) map.set(key, 1);
  return map.buckets.map((head) => walkChain(head).nodes.length);
}

/** Finding each key of a chain of n once takes 1 + 2 + … + n comparisons. */
function comparisonsPerHit(lengths: number[]): number {
  return total(lengths.map((length) => (length * (length + 1)) / 2)) / total(lengths);
}

function spread(hashes: [string, Hash<string>][]): Chart {
  const families: [string, string[]][] = [
    ["random text", randomKeys(KEYS, KEY_BYTES)],
    ["user:0, user:1, …", numberedKeys(KEYS)],
  ];
  return {
    id: "spread",
    kind: "table",
    title: "4,096 ordinary keys in 4,096 buckets",
    columns: ["keys", "hash", "buckets used", "longest chain"],
    rows: families.flatMap(([family, keys]) =>
      hashes.map(([name, hash]) => {
        const lengths = chainLengths(keys, KEYS, hash);
        return [family, name, lengths.filter((length) => length > 0).length, Math.max(...lengths)];
      }),
    ),
  };
}

function flood(hashes: [string, Hash<string>][]): Chart {
  const keys = floodKeys(FLOOD_DOUBLINGS);
  return {
    id: "flood",
    kind: "table",
    title: "Your 4,096 flood keys in 4,096 buckets",
    columns: ["hash", "longest chain", "keys compared in a hit"],
    rows: hashes.map(([name, hash]) => {
      const lengths = chainLengths(keys, KEYS, hash);
      return [name, Math.max(...lengths), comparisonsPerHit(lengths)];
    }),
  };
}

function cost(hashes: [string, Hash<string>][]): Chart {
  return {
    id: "cost",
    kind: "bars",
    title: "Time for one hash, as a multiple of djb2's on the same key",
    varies: true,
    unit: "×",
    bars: [8, 64].flatMap((length) => {
      const keys = randomKeys(200, length);
      // The hashes take turns, so that a busy moment on the machine slows them all alike.
      const turns = Array.from({ length: 41 }, () =>
        hashes.map(([, hash]) => timed(() => keys.map((key) => hash(key)))),
      );
      return hashes.map(([name], index): [string, number] => [
        `${length} bytes, ${name}`,
        median(turns.map((times) => times[index] / times[0])),
      ]);
    }),
  };
}

function crowding(hash: Hash<string>): Chart {
  return {
    id: "crowding",
    kind: "table",
    title: `SipHash-1-2 in ${FIXED_BUCKETS} buckets`,
    columns: ["keys", "shortest chain", "longest chain", "keys compared in a hit"],
    rows: [1, 10, 100].map((load) => {
      const count = load * FIXED_BUCKETS;
      const lengths = chainLengths(numberedKeys(count), FIXED_BUCKETS, hash);
      return [count, Math.min(...lengths), Math.max(...lengths), comparisonsPerHit(lengths)];
    }),
  };
}
