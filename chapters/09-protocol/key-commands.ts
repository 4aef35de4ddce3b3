import type { Context } from "./context.ts";
import { MAX_PATTERN_BYTES, matcherFor } from "./glob.ts";
import {
  type ErrorReply,
  error,
  NOT_AN_INTEGER,
  OK,
  type Reply,
  SYNTAX_ERROR,
  status,
} from "./reply.ts";
import { keyword, parseInteger } from "./words.ts";

export const LONG_PATTERN = error(
  `ERR pattern is too long: the limit is ${MAX_PATTERN_BYTES} bytes`,
);
/** SCAN takes at most this many steps for each key that it is asked for. */
const STEPS_PER_KEY = 10;

export function exists({ store }: Context, args: string[]): Reply {
  return args.slice(1).filter((key) => store.has(key)).length;
}

export function type({ store }: Context, args: string[]): Reply {
  return status(store.has(args[1]) ? "string" : "none");
}

export function dbsize({ store }: Context): Reply {
  return store.size;
}

export function flush({ store }: Context, args: string[]): Reply {
  const mode = keyword(args[1] ?? "sync");
  if (args.length > 2 || (mode !== "sync" && mode !== "async")) return SYNTAX_ERROR;
  store.clear();
  return OK;
}

export function keys({ store }: Context, args: string[]): Reply {
  const isWanted = matcherFor(args[1]);
  if (isWanted === null) return LONG_PATTERN;
  const found: string[] = [];
  for (const key of store.keys()) if (isWanted(key)) found.push(key);
  return found;
}

export function scan({ store }: Context, args: string[]): Reply {
  let cursor = parseCursor(args[1]);
  if (cursor === null) return error("ERR invalid cursor");
  const options = parseScanOptions(args);
  if ("kind" in options) return options;
  const isWanted = matcherFor(options.pattern);
  if (isWanted === null) return LONG_PATTERN;
  // COUNT says how many keys to look at. The pattern may then leave none of them.
  const seen: string[] = [];
  let stepsLeft = options.count * STEPS_PER_KEY;
  do {
    cursor = store.scan(cursor, (key) => seen.push(key));
  } while (cursor !== 0 && seen.length < options.count && --stepsLeft > 0);
  return [String(cursor), options.type === "string" ? seen.filter(isWanted) : []];
}

/** Redis reads a cursor with C's `strtoul`, which takes a sign, and reads no digits as 0. */
function parseCursor(word: string): number | null {
  if (!/^(?:[+-]?0*[0-9]{1,20})?$/.test(word)) return null;
  const cursor = BigInt(word);
  return cursor >= 2n ** 64n || cursor <= -(2n ** 64n) ? null : Number(BigInt.asUintN(32, cursor));
}

function parseScanOptions(
  args: string[],
): { pattern: string; count: number; type: string } | ErrorReply {
  const options = { pattern: "*", count: 10, type: "string" };
  for (let index = 2; index < args.length; index += 2) {
    if (index + 1 === args.length) return SYNTAX_ERROR;
    const name = keyword(args[index]);
    const value = args[index + 1];
    if (name === "match") {
      options.pattern = value;
    } else if (name === "type") {
      options.type = keyword(value);
    } else if (name === "count") {
      const count = parseInteger(value);
      if (count === null) return NOT_AN_INTEGER;
      if (count < 1n) return SYNTAX_ERROR;
      options.count = Number(count);
    } else {
      return SYNTAX_ERROR;
    }
  }
  return options;
}
