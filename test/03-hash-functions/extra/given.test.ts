import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  initialState,
  randomSecret,
  SIPHASH_1_2,
  SIPHASH_2_4,
} from "#work/03-hash-functions/siphash.ts";
import { utf8 } from "#work/03-hash-functions/utf8.ts";
import { inHex, xor } from "#work/03-hash-functions/words.ts";
import { modelRound, modelSipHash } from "../support/model.ts";
import { anyWord, wordsOf } from "../support/rig.ts";
import { COUNTING_SECRET, HELLO, VECTORS } from "../support/vectors.ts";

describe("utf8", () => {
  test("agrees with TextEncoder on well-formed text", () => {
    const edges = "\0\x7f\x80\u07ff\u0800\ud7ff\ue000\uffff\u{10000}\u{10ffff}";
    fc.assert(
      fc.property(fc.string({ unit: "binary" }), (text) => {
        expect(utf8(text)).toEqual(new TextEncoder().encode(text));
      }),
      { examples: [[edges]] },
    );
  });

  test("gives each lone surrogate bytes of its own", () => {
    const lone = Array.from({ length: 0x800 }, (_, index) => String.fromCharCode(0xd800 + index));
    const encodings = new Set([...lone, "\ufffd"].map((text) => utf8(text).join()));
    expect(encodings.size).toBe(lone.length + 1);
    expect([...utf8("\ud800a")]).toEqual([0xed, 0xa0, 0x80, 0x61]);
  });
});

describe("words", () => {
  test("xor changes the target alone", () => {
    fc.assert(
      fc.property(anyWord, anyWord, anyWord, (first, second, third) => {
        const words = wordsOf(first, second, third);
        xor(words, 2, 1);
        expect(words).toEqual(wordsOf(first, second, third ^ second));
      }),
    );
  });

  test("inHex writes the high half first", () => {
    expect(inHex(Uint32Array.of(1, 2, 0xffffffff, 0))).toBe("00000002_00000001 00000000_ffffffff");
  });
});

describe("the secret", () => {
  test("initialState mixes it with the constants", () => {
    fc.assert(
      fc.property(fc.uint8Array({ minLength: 16, maxLength: 16 }), (secret) => {
        const [start] = modelSipHash(secret, new Uint8Array(0), SIPHASH_1_2).stages;
        expect(initialState(secret)).toEqual(wordsOf(...start.state));
      }),
    );
  });

  test.each([0, 15, 17])("one of %i bytes is refused", (length) => {
    expect(() => initialState(new Uint8Array(length))).toThrow(`16 bytes, not ${length}`);
  });

  test("randomSecret gives 16 new bytes each time", () => {
    expect(randomSecret()).toHaveLength(16);
    expect(randomSecret()).not.toEqual(randomSecret());
  });
});

test("the BigInt model gives OpenSSL's answers", () => {
  for (const [secret, message, sip24, sip12] of VECTORS) {
    expect(modelSipHash(secret, message, SIPHASH_2_4).hash).toBe(sip24);
    expect(modelSipHash(secret, message, SIPHASH_1_2).hash).toBe(sip12);
  }
});

test("the states that the lesson traces are true", () => {
  const traces = readFileSync(new URL("traces.txt", import.meta.url), "utf8");
  const { stages } = modelSipHash(COUNTING_SECRET, HELLO, SIPHASH_1_2);
  for (const state of [modelRound([1n, 2n, 3n, 4n]), ...stages.map((stage) => stage.state)]) {
    expect(traces).toContain(inHex(wordsOf(...state)));
  }
});
