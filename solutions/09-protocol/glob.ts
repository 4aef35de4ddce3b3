import { bytesOf } from "../07-aof/text.ts";
import { isOver } from "./words.ts";

/** A star stands for any run of bytes, even an empty one. A set stands for one of its bytes. */
export type Token = "*" | ReadonlySet<number>;

/** Matching costs at most the pattern's length times the key's, so both have a limit. */
export const MAX_PATTERN_BYTES = 1024;
const ALL_BYTES = Array.from({ length: 256 }, (_, byte) => byte);
const ANY_BYTE: Token = new Set(ALL_BYTES);

/**
 * Task 9.8. Whether the tokens, in order, stand for the whole of `key`. The work is at most in
 * proportion to the number of tokens times the number of bytes, whatever they are.
 */
export function matches(tokens: readonly Token[], key: Uint8Array): boolean {
  let next = 0;
  let at = 0;
  // The token after the latest star, and the byte at which that star's run ends.
  let afterStar: number | null = null;
  let runEnd = 0;
  while (at < key.length) {
    const token: Token | undefined = tokens[next];
    if (token === "*") {
      afterStar = ++next;
      runEnd = at;
    } else if (token?.has(key[at])) {
      next++;
      at++;
    } else if (afterStar === null) {
      return false;
    } else {
      next = afterStar;
      at = ++runEnd;
    }
  }
  while (tokens[next] === "*") next++;
  return next === tokens.length;
}

/** A test for keys, as KEYS and SCAN use it. It is `null` if the pattern is too long. */
export function matcherFor(pattern: string): ((key: string) => boolean) | null {
  if (pattern === "*") return () => true;
  if (isOver(pattern, MAX_PATTERN_BYTES)) return null;
  const tokens = tokensOf(pattern);
  // In Redis the empty key matches "*" and the empty pattern, but not "**".
  return (key) => (key === "" ? pattern === "" : matches(tokens, bytesOf(key)));
}

/** Reads `*`, `?`, `[a-c]`, `[^a]` and `\*`. Every pattern means something: none is an error. */
export function tokensOf(pattern: string): Token[] {
  const source = bytesOf(pattern).toString("latin1"); // One character for each byte.
  const tokens: Token[] = [];
  for (let at = 0; at < source.length; at++) {
    if (source[at] === "*") {
      tokens.push("*");
    } else if (source[at] === "?") {
      tokens.push(ANY_BYTE);
    } else if (source[at] === "[") {
      const { bytes, close } = readClass(source, at);
      tokens.push(bytes);
      at = close;
    } else {
      if (source[at] === "\\" && at + 1 < source.length) at++;
      tokens.push(new Set([source.charCodeAt(at)]));
    }
  }
  return tokens;
}

/** A class that is never closed runs to the end of the pattern. A range may run either way. */
function readClass(source: string, open: number): { bytes: Set<number>; close: number } {
  const isNegated = source[open + 1] === "^";
  const listed = new Set<number>();
  let at = open + (isNegated ? 2 : 1);
  for (; at < source.length && source[at] !== "]"; at++) {
    const isEscape = source[at] === "\\" && at + 1 < source.length;
    if (isEscape) at++;
    const from = source.charCodeAt(at);
    if (!isEscape && source[at + 1] === "-" && at + 2 < source.length) at += 2;
    const to = source.charCodeAt(at);
    for (let byte = Math.min(from, to); byte <= Math.max(from, to); byte++) listed.add(byte);
  }
  const bytes = isNegated ? new Set(ALL_BYTES.filter((byte) => !listed.has(byte))) : listed;
  return { bytes, close: at };
}
