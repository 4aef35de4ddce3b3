import { type Alternative, alternative, editing } from "../../harness/catalogue.ts";

const djb2 = editing("djb2.ts");
const flood = editing("flood.ts");
const words = editing("words.ts");
const sip = editing("siphash.ts");

export const alternatives: Alternative[] = [
  alternative(
    "everything on BigInt",
    "It reads like the definition, with no carries to get wrong, but makes a new bigint at almost every step.",
    djb2.rewrite(
      "djb2",
      `let hash = BigInt(seed);
      for (const byte of utf8(text)) hash = (hash * 33n + BigInt(byte)) % 2n ** 32n;
      return Number(hash);`,
    ),
    words.append(
      `export const load = (words: Words, at: number): bigint =>
        BigInt(words[2 * at]) + (BigInt(words[2 * at + 1]) << 32n);
      function store(words: Words, at: number, value: bigint): void {
        words.set([Number(value & 0xffffffffn), Number((value >> 32n) & 0xffffffffn)], 2 * at);
      }`,
    ),
    words.rewrite("add", "store(words, target, load(words, target) + load(words, source));"),
    words.rewrite(
      "rotate",
      `const shifted = load(words, target) << BigInt(bits);
      store(words, target, shifted | (shifted >> 64n));`,
    ),
    sip.swap("import { add,", "import { add, load,"),
    sip.rewrite(
      "siphash",
      `const start = initialState(secret);
      const v = [0, 1, 2, 3].map((at) => load(start, at));
      const turn = (word: bigint, bits: bigint) =>
        BigInt.asUintN(64, word << bits) | (word >> (64n - bits));
      const mix = (to: number, from: number, bits: bigint) => {
        v[to] = BigInt.asUintN(64, v[to] + v[from]);
        v[from] = turn(v[from], bits) ^ v[to];
      };
      const stir = (count: number) => {
        while (count-- > 0) {
          mix(0, 1, 13n);
          v[0] = turn(v[0], 32n);
          mix(2, 3, 16n);
          mix(0, 3, 21n);
          mix(2, 1, 17n);
          v[2] = turn(v[2], 32n);
        }
      };
      const padded = new Uint8Array((Math.floor(message.length / 8) + 1) * 8);
      padded.set(message);
      padded[padded.length - 1] = message.length;
      for (let offset = 0; offset < padded.length; offset += 8) {
        const block = new DataView(padded.buffer).getBigUint64(offset, true);
        v[3] ^= block;
        stir(rounds.compression);
        v[0] ^= block;
      }
      v[2] ^= 255n;
      stir(rounds.finalization);
      const hash = v[0] ^ v[1] ^ v[2] ^ v[3];
      return { high: Number(hash >> 32n), low: Number(hash & 0xffffffffn) };`,
    ),
  ),
  alternative(
    "shifts, recursion, the paper's order and a separate last block",
    "The loop over blocks has no special case, and rotate has none for 32, but moving one bit at a time is far slower.",
    djb2.rewrite(
      "djb2",
      "return utf8(text).reduce((hash, byte) => ((hash << 5) + hash + byte) | 0, seed) >>> 0;",
    ),
    flood.rewrite(
      "floodKeys",
      `if (k === 0) return ["key:"];
      const shorter = floodKeys(k - 1);
      return [...shorter.map((key) => "é0z" + key), ...shorter.map((key) => "é1Y" + key)];`,
    ),
    words.rewrite(
      "rotate",
      `for (let turn = 0; turn < bits; turn++) {
        const [low, high] = words.subarray(2 * target);
        words.set([low * 2 + (high >>> 31), high * 2 + (low >>> 31)], 2 * target);
      }`,
    ),
    words.rewrite(
      "readHalf",
      `const four = new Uint8Array(4);
      four.set(bytes.subarray(offset, offset + 4));
      return new DataView(four.buffer).getUint32(0, true);`,
    ),
    sip.rewrite(
      "sipRound",
      `for (const [left, right, first, second] of [[V0, V2, 13, 16], [V2, V0, 17, 21]]) {
        add(state, left, V1);
        add(state, right, V3);
        rotate(state, V1, first);
        rotate(state, V3, second);
        xor(state, V1, left);
        xor(state, V3, right);
        rotate(state, left, 32);
      }`,
    ),
    sip.rewrite(
      "siphash",
      `// A fifth word holds the block, so that the given xor can take it.
      const state = new Uint32Array(10);
      state.set(initialState(secret));
      const absorb = (low: number, high: number) => {
        state.set([low, high], 8);
        xor(state, V3, 4);
        for (let left = rounds.compression; left > 0; left--) sipRound(state);
        xor(state, V0, 4);
      };
      let rest = message;
      for (; rest.length >= 8; rest = rest.subarray(8)) {
        absorb(readHalf(rest, 0), readHalf(rest, 4));
      }
      absorb(readHalf(rest, 0), readHalf(rest, 4) + (message.length % 256) * 2 ** 24);
      state[2 * V2] ^= 0xff;
      for (let left = rounds.finalization; left > 0; left--) sipRound(state);
      const fold = (at: number) => (state[at] ^ state[at + 2] ^ state[at + 4] ^ state[at + 6]) >>> 0;
      return { low: fold(0), high: fold(1) };`,
    ),
    sip.rewrite(
      "keyedHash",
      `const own = secret.slice();
      return function hash(key) { return siphash(own, utf8(String(key)), rounds).low; };`,
    ),
  ),
  alternative(
    "flood keys counted in base 3, from random triplets",
    "Triplets give each key from its number alone, and no fixed list can block them, but two calls may give different keys.",
    flood.rewrite(
      "floodKeys",
      `const first = 65 + Math.floor(Math.random() * 20);
      const triplets = [0, 1, 2].map((up) => String.fromCharCode(first + up, 120 - 33 * up));
      return Array.from({ length: 2 ** k }, (_, number) => {
        const digits = number.toString(3).padStart(k, "0");
        return digits.replace(/./g, (digit) => triplets[Number(digit)]);
      });`,
    ),
  ),
];
