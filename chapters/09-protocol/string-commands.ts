import type { LogRecord } from "../07-aof/fields.ts";
import type { Context, Handler } from "./context.ts";
import { EXPIRY_UNITS, type ExpiryUnit, parseDeadline } from "./expiry-commands.ts";
import {
  error,
  NOT_AN_INTEGER,
  OK,
  OVERFLOW,
  type Reply,
  SYNTAX_ERROR,
  wrongArity,
} from "./reply.ts";
import { INT64_MAX, INT64_MIN, keyword, parseInteger } from "./words.ts";

/** Task 9.7. `GET key`: the value, or `null` if the key is missing. */
export function get({ store }: Context, args: string[]): Reply {
  throw new Error("TODO 9.7");
}

/**
 * Task 9.7. `MSET key value [key value …]`: stores every pair with no deadline, as one change, and
 * gives `OK`. A key without a value is `wrongArity("mset")`.
 */
export function mset({ store }: Context, args: string[]): Reply {
  throw new Error("TODO 9.7");
}

/**
 * Task 9.7. `DEL key [key …]`: deletes the live keys among them, as one change, and says how many
 * those were. If there are none, it commits nothing.
 */
export function del({ store }: Context, args: string[]): Reply {
  throw new Error("TODO 9.7");
}

/**
 * Task 9.7. Adds `amount` to the integer under `key`, or to 0 if the key is missing, and gives the
 * sum as a bigint. The key keeps its deadline. It may give `NOT_AN_INTEGER` or `OVERFLOW`.
 */
export function addTo({ store }: Context, key: string, amount: bigint): Reply {
  throw new Error("TODO 9.7");
}

export const incr: Handler = (context, args) => addTo(context, args[1], 1n);
export const decr: Handler = (context, args) => addTo(context, args[1], -1n);

export function incrby(context: Context, args: string[]): Reply {
  const amount = parseInteger(args[2]);
  return amount === null ? NOT_AN_INTEGER : addTo(context, args[1], amount);
}

export function decrby(context: Context, args: string[]): Reply {
  const amount = parseInteger(args[2]);
  if (amount === INT64_MIN) return error("ERR decrement would overflow");
  return amount === null ? NOT_AN_INTEGER : addTo(context, args[1], -amount);
}

export function mget({ store }: Context, args: string[]): Reply {
  return args.slice(1).map((key) => store.get(key) ?? null);
}

interface SetOptions {
  only?: "nx" | "xx";
  expiry?: ExpiryUnit | "keepttl";
  /** The word after the unit. */
  time: string;
  wantsOld: boolean;
}

export function set(context: Context, args: string[]): Reply {
  const { store } = context;
  const key = args[1];
  const options = parseSetOptions(args);
  if (options === null) return SYNTAX_ERROR;
  const { only, expiry, time, wantsOld } = options;
  let deadline: number | null = null;
  if (expiry === "keepttl") {
    deadline = store.deadline(key);
  } else if (expiry !== undefined) {
    const parsed = parseDeadline(context, time, expiry, "set");
    if (typeof parsed !== "number") return parsed;
    deadline = parsed;
  }
  const old = wantsOld || only !== undefined ? (store.get(key) ?? null) : null;
  const isAllowed = only === undefined || (only === "nx") === (old === null);
  if (isAllowed) store.commit([{ op: "set", key, value: args[2], deadline }]);
  if (wantsOld) return old;
  return isAllowed ? OK : null;
}

/** An option may be repeated, but may not meet its rival. Then, or for a stray word, it is `null`. */
function parseSetOptions(args: string[]): SetOptions | null {
  const options: SetOptions = { only: undefined, expiry: undefined, time: "", wantsOld: false };
  for (let index = 3; index < args.length; index++) {
    const word = keyword(args[index]);
    if (word === "get") {
      options.wantsOld = true;
    } else if (word === "nx" || word === "xx") {
      if ((options.only ?? word) !== word) return null;
      options.only = word;
    } else if (word === "keepttl" || (EXPIRY_UNITS.includes(word) && index + 1 < args.length)) {
      if ((options.expiry ?? word) !== word) return null;
      options.expiry = word as SetOptions["expiry"];
      if (word !== "keepttl") options.time = args[++index];
    } else {
      return null;
    }
  }
  return options;
}

/** SETEX and PSETEX. */
export function setWithTtl(unit: ExpiryUnit): Handler {
  return (context, [name, key, time, value]) => {
    const deadline = parseDeadline(context, time, unit, keyword(name));
    if (typeof deadline !== "number") return deadline;
    context.store.commit([{ op: "set", key, value, deadline }]);
    return OK;
  };
}
