import type { Context, Handler } from "./context.ts";
import { error, map, NOT_AN_INTEGER, OK, type Reply, status, wrongArity } from "./reply.ts";
import { excerpt, keyword, parseInteger } from "./words.ts";

/** The Redis whose replies these are. Clients read it to learn what they may send. */
export const REDIS_VERSION = "7.0.15";
const PONG = status("PONG");
const NOT_A_NAME = /[^!-~]/;
const BAD_NAME = error("ERR Client names cannot contain spaces, newlines or special characters.");
const WRONG_USER = error("WRONGPASS invalid username-password pair or user is disabled.");

export function ping(_: Context, args: string[]): Reply {
  return args.length > 2 ? wrongArity("ping") : (args[1] ?? PONG);
}

export const echo: Handler = (_, args) => args[1];
export const clientId: Handler = ({ session }) => session.id;
export const clientGetName: Handler = ({ session }) => session.name;

export function quit({ session }: Context): Reply {
  session.closing = "flush";
  return OK;
}

export function select(_: Context, args: string[]): Reply {
  const index = parseInteger(args[1]);
  if (index === null) return NOT_AN_INTEGER;
  if (index !== BigInt.asIntN(32, index)) {
    return error("ERR value is out of range, value must between -2147483648 and 2147483647");
  }
  return index === 0n ? OK : error("ERR DB index is out of range");
}

export function clientSetName({ session }: Context, args: string[]): Reply {
  if (NOT_A_NAME.test(args[2])) return BAD_NAME;
  session.name = args[2] || null;
  return OK;
}

/** Client libraries announce themselves with this. Nothing here needs to know. */
export function clientSetInfo(_: Context, args: string[]): Reply {
  const isKnown = ["lib-name", "lib-ver"].includes(keyword(args[2]));
  return isKnown ? OK : error(`ERR Unrecognized option '${excerpt(args[2])}'`);
}

/** `HELLO [version [AUTH user password] [SETNAME name]]`. Options take effect in turn. */
export function hello({ session }: Context, args: string[]): Reply {
  const version = args.length > 1 ? parseInteger(args[1]) : BigInt(session.protocol);
  if (version === null) return error("ERR Protocol version is not an integer or out of range");
  if (version !== 2n && version !== 3n) return error("NOPROTO unsupported protocol version");
  for (let index = 2; index < args.length; index++) {
    const option = keyword(args[index]);
    if (option === "auth" && index + 2 < args.length) {
      // As in a Redis that has no password, there is one user, and any password will do.
      if (args[index + 1] !== "default") return WRONG_USER;
      index += 2;
    } else if (option === "setname" && index + 1 < args.length) {
      if (NOT_A_NAME.test(args[++index])) return BAD_NAME;
      session.name = args[index] || null;
    } else {
      return error(`ERR Syntax error in HELLO option '${excerpt(args[index])}'`);
    }
  }
  session.protocol = version === 2n ? 2 : 3;
  return map({
    server: "kvbook",
    version: REDIS_VERSION,
    proto: session.protocol,
    id: session.id,
    mode: "standalone",
    role: "master",
    modules: [],
  });
}
