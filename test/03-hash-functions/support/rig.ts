import fc from "fast-check";
import type { ChainedMap } from "#work/02-chaining/chained-map.ts";
import { bucketsView } from "../../harness/chains.ts";
import { fail, invariant } from "../../harness/failure.ts";
import { oneOf } from "../../harness/keys.ts";
import { brief } from "../../harness/literal.ts";
import { raw } from "../../harness/steps.ts";
import type { Trace } from "../../harness/trace.ts";
import { type FactsView, keyText, type View } from "../../harness/views.ts";
import type { SipHashRun } from "./model.ts";

export const SAME_HASH = invariant("Same key, same hash");
export const INPUTS_UNCHANGED = invariant("Inputs are left alone");
const UNSIGNED = invariant("Results are unsigned");

export const LARGEST_HALF = 0xffffffff;
export const LARGEST_WORD = 2n ** 64n - 1n;
export const anyWord: fc.Arbitrary<bigint> = fc.bigInt({ min: 0n, max: LARGEST_WORD });

/** Text with characters of one to four bytes. It shrinks towards "a". */
export const anyText: fc.Arbitrary<string> = fc.string({
  unit: oneOf([..."abcxyzAZ019 :~\n\0\x7f\x80é€🔑"]),
  maxLength: 24,
  size: "max",
});

/** Texts that come out wrong if they are tidied first, or take a short cut meant for plain ones. */
export const AWKWARD_TEXTS: string[] = [
  ...["é", "e\u0301", "\x80", "🔑", "a\0b", "a\0", " A\n", "\ufeffa", "007"],
  ...["toString", "__proto__", "€".repeat(30), "€".repeat(100), `${"x".repeat(300)}é`],
];

/** Its 210,000 bytes are too many to spread into a call. A server takes keys far longer. */
export const LARGE_TEXT = { source: '"€uro ".repeat(30000)', text: "€uro ".repeat(30000) };

/** For large messages. With no rounds after each block, a right round may be as slow as it likes. */
export const QUICK_ROUNDS = { compression: 0, finalization: 2 };

/** The halves of these 64-bit words, laid out as `words.ts` wants them. */
export function wordsOf(...values: bigint[]): Uint32Array {
  return Uint32Array.from(values.flatMap((value) => [lowHalf(value), highHalf(value)]));
}

export function lowHalf(word: bigint): number {
  return Number(BigInt.asUintN(32, word));
}

export function highHalf(word: bigint): number {
  return Number(word >> 32n);
}

export function joinHalves(high: number, low: number): bigint {
  return (BigInt(high) << 32n) | BigInt(low);
}

export function halfText(half: number): string {
  return half.toString(16).padStart(8, "0");
}

export function wordText(word: bigint): string {
  return `${halfText(highHalf(word))}_${halfText(lowHalf(word))}`;
}

export function bytesText(bytes: Uint8Array, most = 16): string {
  const shown = Array.from(bytes.subarray(0, most), (byte) => byte.toString(16).padStart(2, "0"));
  return [...shown, ...(bytes.length > most ? ["…"] : [])].join(" ") || "(none)";
}

export function factsView(title: string, facts: FactsView["facts"]): FactsView {
  return { kind: "facts", title, facts };
}

/** `what` names the value, if the step does not. */
export function requireUnsigned(value: unknown, what = ""): asserts value is number {
  const advice = typeof value === "number" && value < 0 ? ", which needs >>> 0" : "";
  UNSIGNED.require(
    typeof value === "number" && value >>> 0 === value,
    () => `expected ${what}0 to 2^32 - 1, got ${brief(value, 30)}${advice}`,
  );
}

/** Ends the case unless `actual` is the 32-bit number `expected`. Both are shown in hex. */
export function requireHalf(actual: unknown, expected: number, headline: string): void {
  requireUnsigned(actual);
  if (actual !== expected) {
    fail(headline, `expected 0x${halfText(expected)}, got 0x${halfText(actual)}`);
  }
}

export interface WordChange {
  /** What the steps call the array. */
  name: string;
  before: bigint[];
  /** The step that should make the change. */
  call: string;
  expected: bigint[];
  /** What it means that word number `word` has come out as `actual`. */
  headline(word: number, actual: bigint): string;
}

/** Runs a step that changes words in place. A failure shows each before, after and as expected. */
export function requireChange(t: Trace, change: WordChange): void {
  const { name, before, call, expected, headline } = change;
  const literals = before.map((word) => `0x${word.toString(16)}n`).join(", ");
  const words: Uint32Array = t.run`const ${raw(name)} = wordsOf(${raw(literals)})`;
  const read = (): bigint[] => before.map((_, at) => joinHalves(words[2 * at + 1], words[2 * at]));
  const label = (word: number): string => (name === "state" ? `v${word}` : `word ${word}`);
  watchOutcome(t, () => [changeView(label, before, read(), expected)]);
  t.run`${raw(call)}`;

  const after = read();
  const wrong = after.findIndex((word, at) => word !== expected[at]);
  if (wrong === -1) return;
  const detail = `expected ${wordText(expected[wrong])}, got ${wordText(after[wrong])}`;
  fail(headline(wrong, after[wrong]), detail);
}

/** Draws `views` after the next step, but not before it: for views that tell the whole story. */
export function watchOutcome(t: Trace, views: () => View[]): void {
  const stepsSoFar = t.steps.length;
  t.watch({ views: () => (t.steps.length > stepsSoFar ? views() : []) });
}

function changeView(
  label: (word: number) => string,
  before: bigint[],
  after: bigint[],
  expected: bigint[],
): FactsView {
  const rows = before.map((_, at): [string, string] => {
    const columns = [before[at], after[at], expected[at]].map(wordText).join("  ");
    return [label(at), columns + wrongHalves(after[at], expected[at])];
  });
  const header = ["before", "after", "expected"].map((text) => text.padEnd(19)).join("");
  return factsView("in hex, as high_low", [["", header.trimEnd()], ...rows]);
}

function wrongHalves(actual: bigint, expected: bigint): string {
  if (actual === expected) return "";
  if (lowHalf(actual) === lowHalf(expected)) return " ✗ high";
  return highHalf(actual) === highHalf(expected) ? " ✗ low" : " ✗ both";
}

/** The state inside `siphash` cannot be seen from here, so this shows what to compare it with. */
export function stagesView({ stages }: SipHashRun): FactsView {
  const last = stages.length - 1;
  const rowPairs = stages.map(({ block, state }, at): FactsView["facts"] => {
    const [v0, v1, v2, v3] = state.map((word, number) => `v${number} ${wordText(word)}`);
    const blockName = at === last - 1 ? "last" : `block ${at}`;
    const label =
      block !== undefined ? `${blockName}, ${wordText(block)}` : at === 0 ? "start" : "final";
    return [
      [label, `${v0}  ${v1}`],
      ["", `${v2}  ${v3}`],
    ];
  });
  const shown = last > 3 ? rowPairs.toSpliced(1, last - 3, [["⋮", ""]]) : rowPairs;
  return factsView("the right state after each stage; compare with inHex(state)", shown.flat());
}

/** A chapter 2 table, by its keys alone. */
export function chainsView(title: string, { buckets }: ChainedMap): View {
  return bucketsView(title, buckets, ({ key }) => ({ key, text: keyText(key) }));
}
