import { editing, type Mistake, mistake } from "../../harness/catalogue.ts";

const djb2 = editing("djb2.ts");
const flood = editing("flood.ts");
const words = editing("words.ts");
const sip = editing("siphash.ts");

const START = "const state = initialState(secret);";
const KEYED = "return (key) => siphash(secret, utf8(String(key)), rounds).low;";

export const mistakes: Mistake[] = [
  mistake(
    "3.1",
    "cuts to 32 bits only at the end",
    djb2.swap("(hash * 33 + byte) >>> 0; return hash;", "hash * 33 + byte; return hash >>> 0;"),
  ),
  mistake("3.1", "gives a signed result", djb2.swap(">>> 0", "| 0")),
  mistake("3.1", "keeps 31 bits", djb2.swap(">>> 0", "& 0x7fffffff")),
  mistake("3.1", "adds before it multiplies", djb2.swap("hash * 33 + byte", "(hash + byte) * 33")),
  mistake(
    "3.1",
    "hashes character codes",
    djb2.swap("of utf8(text)", 'of text.split("").map((it) => it.charCodeAt(0))'),
  ),
  mistake("3.1", "uses another encoder", djb2.swap("of utf8(", "of new TextEncoder().encode(")),
  mistake("3.1", "ignores the seed", djb2.swap("hash = seed", "hash = DJB2_SEED")),
  mistake("3.1", "takes seed 0 for no seed", djb2.swap("hash = seed", "hash = seed || DJB2_SEED")),
  mistake("3.1", "tidies the text", djb2.swap("of utf8(text)", "of utf8(text.normalize())")),
  mistake("3.1", "stops after 64 KiB", djb2.swap("of utf8(text)", "of utf8(text).slice(0, 65536)")),
  mistake(
    "3.1",
    "spreads the bytes into a call",
    djb2.swap("of utf8(text)", "of Array.of(...utf8(text))"),
  ),

  mistake(
    "3.2",
    "gives every caller the same array",
    flood.swap("return keys;", "made[k] ??= keys; return made[k];"),
    flood.append("const made: string[][] = [];"),
  ),
  mistake(
    "3.2",
    "stops doubling at 1,024",
    flood.swap("doubling < k", "doubling < Math.min(k, 10)"),
  ),
  mistake("3.2", "repeats one key", flood.rewrite("floodKeys", 'return Array(2 ** k).fill("a");')),
  mistake("3.2", "uses anagrams", flood.swap('"bA"', '"ba"')),
  mistake("3.2", "doubles once too often", flood.swap("doubling < k", "doubling <= k")),
  mistake(
    "3.2",
    "gives two keys for k = 0",
    flood.swap(
      'let keys = [""]; for (let doubling = 0;',
      "let keys = twins; for (let doubling = 1;",
    ),
  ),
  mistake(
    "3.2",
    "makes keys that grow with 2^k",
    flood.rewrite(
      "floodKeys",
      `const count = 2 ** k;
      return Array.from({ length: count }, (_, at) => "ab".repeat(at) + "bA".repeat(count - 1 - at));`,
    ),
  ),
  mistake(
    "3.2",
    "drops the leading zeros of a binary number",
    flood.rewrite(
      "floodKeys",
      `const spell = (at: number) => at.toString(2).replace(/./g, (bit) => (+bit ? "ab" : "bA"));
      return Array.from({ length: 2 ** k }, (_, at) => spell(at));`,
    ),
  ),
  mistake(
    "3.2",
    "collides under the usual seed only",
    flood.swap("let keys =", 'if (k === 1) return ["a", "MYJHBFA"]; let keys ='),
  ),

  mistake("3.3", "forgets the carry", words.swap("+ 1] + carry;", "+ 1];")),
  mistake("3.3", "carries too soon", words.swap("low > 0xffffffff", "low >= 0xffffffff")),
  mistake("3.3", "carries too late", words.swap("low > 0xffffffff", "low > 2 ** 32")),
  mistake(
    "3.3",
    "shifts by 32 for the carry",
    words.swap("low > 0xffffffff ? 1 : 0", "low >>> 32"),
  ),
  mistake(
    "3.3",
    "takes word numbers for places in the array",
    words.swap("words[2 * target] + words[2 * source]", "words[target] + words[source]"),
  ),
  mistake("3.3", "has no case for a rotation by 32", words.swap("bits === 32", "false")),
  mistake("3.3", "shifts the sign in", words.swap("high >>> (32 - bits)", "high >> (32 - bits)")),
  mistake(
    "3.3",
    "reads the low half after changing it",
    words.swap("(low >>> (32 - bits))", "(words[2 * target] >>> (32 - bits))"),
  ),
  mistake(
    "3.3",
    "knows only four words",
    words.swap("const low = words[2 * target] +", "source &= 3; const low = words[2 * target] +"),
  ),

  mistake(
    "3.4",
    "keeps 16 bits of the offset",
    words.swap("offset + place]", "(offset + place) & 0xffff]"),
  ),
  mistake(
    "3.4",
    "reads past a window that starts its buffer",
    words.swap(
      "let half =",
      "if (bytes.byteOffset === 0) bytes = new Uint8Array(bytes.buffer); let half =",
    ),
  ),
  mistake(
    "3.4",
    "remembers a copy of each array",
    words.swap(
      "let half =",
      "bytes = copies.get(bytes) ?? copies.set(bytes, bytes.slice()).get(bytes); let half =",
    ),
    words.append("const copies = new WeakMap();"),
  ),
  mistake("3.4", "gives a signed half", words.swap("return half >>> 0;", "return half;")),
  mistake(
    "3.4",
    "reads big-endian",
    words.swap("bytes[offset + place]", "bytes[offset + 3 - place]"),
  ),
  mistake(
    "3.4",
    "multiplies undefined",
    words.rewrite(
      "readHalf",
      "return [0, 1, 2, 3].reduce((half, at) => half + bytes[offset + at] * 256 ** at, 0);",
    ),
  ),
  mistake(
    "3.4",
    "stops at a zero byte",
    words.rewrite(
      "readHalf",
      `let half = 0;
      for (let at = 0; at < 4 && bytes[offset + at]; at++) half += bytes[offset + at] * 256 ** at;
      return half;`,
    ),
  ),
  mistake(
    "3.4",
    "reads the buffer behind the array",
    words.swap(
      "let half =",
      "if (offset + 4 <= bytes.length) return new DataView(bytes.buffer).getUint32(offset, true); let half =",
    ),
  ),

  mistake("3.5", "swaps two rotations", sip.swap("V3, 21", "V3, 17"), sip.swap("V1, 17", "V1, 21")),
  mistake(
    "3.5",
    "has an addition of its own that carries too soon",
    sip.swap(
      "add(state, V2, V1);",
      "state[5] += state[3] + (state[4] + state[2] >= 0xffffffff ? 1 : 0); state[4] += state[2];",
    ),
  ),
  mistake("3.5", "leaves out the last rotation", sip.swap("rotate(state, V2, 32);", "")),
  mistake(
    "3.5",
    "mixes up target and source",
    sip.swap("add(state, V2, V1)", "add(state, V1, V2)"),
  ),
  mistake(
    "3.5",
    "stirs a copy",
    sip.swap("add(state, V0, V1);", "state = state.slice(); add(state, V0, V1);"),
  ),

  mistake(
    "3.6",
    "has no last block after whole blocks",
    sip.swap("offset <= message.length", "offset < Math.max(1, message.length)"),
  ),
  mistake("3.6", "leaves the length out", sip.swap("message.length << 24", "0")),
  mistake("3.6", "puts the length in the wrong byte", sip.swap("length << 24", "length")),
  mistake(
    "3.6",
    "counts only the bytes left over",
    sip.swap("message.length << 24", "(message.length % 8) << 24"),
  ),
  mistake(
    "3.6",
    "takes the length modulo 255",
    sip.swap("message.length << 24", "(message.length % 255) << 24"),
  ),
  mistake(
    "3.6",
    "lets a top bit spill into the high half",
    sip.swap("readHalf(message, offset + 4) |", "readHalf(message, offset + 4) | (low >> 31) |"),
  ),
  mistake("3.6", "puts ff into v0", sip.swap("state[2 * V2] ^= 0xff", "state[2 * V0] ^= 0xff")),
  mistake("3.6", "puts ff at a word number", sip.swap("state[2 * V2] ^=", "state[V2] ^=")),
  mistake("3.6", "always compresses twice", sip.swap("round < rounds.compression", "round < 2")),
  mistake(
    "3.6",
    "gives signed halves",
    sip.swap(
      "low: state[2 * V0], high: state[2 * V0 + 1]",
      "low: state[0] | 0, high: state[1] | 0",
    ),
  ),
  mistake(
    "3.6",
    "returns one object every time",
    sip.swap(
      "return { low: state[2 * V0], high: state[2 * V0 + 1] };",
      "return Object.assign(result, { low: state[0], high: state[1] });",
    ),
    sip.append("const result = { low: 0, high: 0 };"),
  ),
  mistake(
    "3.6",
    "spreads the message into a call",
    sip.swap(START, `message = Uint8Array.of(...message); ${START}`),
  ),
  mistake(
    "3.6",
    "keeps 16 bits of the offset",
    sip.swap("low = readHalf(message, offset)", "low = readHalf(message, offset & 0xffff)"),
  ),
  mistake(
    "3.6",
    "remembers the start for each secret",
    sip.swap(
      START,
      `if (!starts.has(secret)) starts.set(secret, initialState(secret));
      const state = starts.get(secret).slice();`,
    ),
    sip.append("const starts = new WeakMap();"),
  ),
  mistake(
    "3.6",
    "pads the buffer behind the message",
    sip.swap(
      START,
      `${START} new Uint8Array(message.buffer).fill(0, message.byteOffset + message.length);`,
    ),
  ),

  mistake(
    "3.7",
    "hashes only the start of a key",
    sip.swap("(key)), rounds)", "(key).slice(0, 4096)), rounds)"),
  ),
  mistake("3.7", "tidies the key", sip.swap("(key)), rounds)", "(key).normalize()), rounds)")),
  mistake(
    "3.7",
    "hashes an array of bytes as it is",
    sip.swap(
      "=> siphash(secret, utf8(",
      "=> siphash(secret, key instanceof Uint8Array ? key : utf8(",
    ),
  ),
  mistake(
    "3.7",
    "takes a count of 0 for no count",
    sip.swap("(key)), rounds)", "(key)), { ...rounds, finalization: rounds.finalization || 2 })"),
  ),
  mistake(
    "3.7",
    "remembers the hash of each key",
    sip.swap(
      KEYED,
      `const known = new Map();
      return (key) => known.get(key) ?? known.set(key, siphash(secret, utf8(String(key)), rounds).low).get(key);`,
    ),
  ),
  mistake(
    "3.7",
    "draws a new secret now and then",
    sip.swap(
      KEYED,
      `let calls = 0;
      return (key) => {
        if (++calls % 1000 === 0) secret = randomSecret();
        return siphash(secret, utf8(String(key)), rounds).low;
      };`,
    ),
  ),
  mistake("3.7", "gives the high half", sip.swap("rounds).low;", "rounds).high;")),
  mistake("3.7", "drops the rounds", sip.swap("(key)), rounds)", "(key)), SIPHASH_1_2)")),
  mistake(
    "3.7",
    "takes every key for a string",
    sip.swap("=> siphash(secret, utf8(String(key))", "=> siphash(secret, utf8(key as string)"),
  ),
  mistake(
    "3.7",
    "encodes with TextEncoder",
    sip.swap("=> siphash(secret, utf8(", "=> siphash(secret, new TextEncoder().encode("),
  ),
  mistake(
    "3.7",
    "draws a secret for each key",
    sip.swap("secret: Uint8Array = randomSecret(),", "secret?: Uint8Array,"),
    sip.swap("=> siphash(secret,", "=> siphash(secret ?? randomSecret(),"),
  ),
  mistake(
    "3.7",
    "has one default secret for all",
    sip.swap("secret: Uint8Array = randomSecret(),", "secret: Uint8Array = SHARED,"),
    sip.append("const SHARED = randomSecret();"),
  ),
  mistake(
    "3.7",
    "keeps the secret in the module",
    sip.swap(KEYED, "kept = secret; return (key) => siphash(kept, utf8(String(key)), rounds).low;"),
    sip.append("let kept: Uint8Array;"),
  ),
];
