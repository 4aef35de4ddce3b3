import type { Context, Handler } from "./context.ts";
import { type ErrorReply, error, NOT_AN_INTEGER } from "./reply.ts";
import { excerpt, INT64_MAX, INT64_MIN, keyword, parseInteger } from "./words.ts";

/** Seconds or milliseconds from now, and seconds or milliseconds since 1970. */
export type ExpiryUnit = "ex" | "px" | "exat" | "pxat";
export const EXPIRY_UNITS: readonly string[] = ["ex", "px", "exat", "pxat"];
const CONDITIONS = ["nx", "xx", "gt", "lt"];

/** The deadline that the word `time` asks for. Only the EXPIRE family takes one of 0 or less. */
export function parseDeadline(
  { store }: Context,
  time: string,
  unit: ExpiryUnit,
  commandName: string,
  least = 1n,
): number | ErrorReply {
  const amount = parseInteger(time);
  if (amount === null) return NOT_AN_INTEGER;
  const ms = unit === "ex" || unit === "exat" ? amount * 1000n : amount;
  const deadline = unit === "ex" || unit === "px" ? ms + BigInt(store.keyspace.clock.now()) : ms;
  if (ms < least || deadline > INT64_MAX) {
    return error(`ERR invalid expire time in '${commandName}' command`);
  }
  // The store's deadlines end in the year 287396, and Redis's go on a thousand times as long.
  return Math.min(Number(deadline), Number.MAX_SAFE_INTEGER);
}

/** EXPIRE, PEXPIRE, EXPIREAT and PEXPIREAT. */
export function expireIn(unit: ExpiryUnit): Handler {
  return (context, args) => {
    const { store } = context;
    const [name, key, time] = args;
    const conditions = parseConditions(args.slice(3));
    if (!(conditions instanceof Set)) return conditions;
    const deadline = parseDeadline(context, time, unit, keyword(name), INT64_MIN);
    if (typeof deadline !== "number") return deadline;
    if (!store.has(key) || !allows(conditions, store.deadline(key), deadline)) return 0;
    const isPast = deadline <= store.keyspace.clock.now();
    store.commit([isPast ? { op: "delete", key } : { op: "deadline", key, deadline }]);
    return 1;
  };
}

function parseConditions(words: string[]): Set<string> | ErrorReply {
  const stray = words.find((word) => !CONDITIONS.includes(keyword(word)));
  if (stray !== undefined) {
    return error(`ERR Unsupported option ${excerpt(stray).replace(/[\r\n]+$/, "")}`);
  }
  const conditions = new Set(words.map(keyword));
  if (conditions.has("nx") && conditions.size > 1) {
    return error("ERR NX and XX, GT or LT options at the same time are not compatible");
  }
  if (conditions.has("gt") && conditions.has("lt")) {
    return error("ERR GT and LT options at the same time are not compatible");
  }
  return conditions;
}

/** For GT and LT, a key with no deadline counts as one that dies infinitely late. */
function allows(conditions: Set<string>, current: number | null, wanted: number): boolean {
  if (current === null) return !conditions.has("xx") && !conditions.has("gt");
  if (conditions.has("gt")) return wanted > current;
  if (conditions.has("lt")) return wanted < current;
  return !conditions.has("nx");
}

export const ttl: Handler = ({ store }, args) => store.ttl(args[1]);
export const pttl: Handler = ({ store }, args) => store.pttl(args[1]);
export const persist: Handler = ({ store }, args) => Number(store.persist(args[1]));
