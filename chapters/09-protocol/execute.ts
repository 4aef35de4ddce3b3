import { errorCode, LogFailedError } from "../07-aof/errors.ts";
import { findCommand, hasSubcommands } from "./command-table.ts";
import type { Command, Context } from "./context.ts";
import { type ErrorReply, error, type Reply, wrongArity } from "./reply.ts";
import { byteLengthOf, excerpt, isOver, keyword } from "./words.ts";

/** Words that begin a line of an HTTP request, and no command. */
export const HTTP_WORDS: readonly string[] = ["post", "host:"];
const QUOTED_BYTES = 128;

/**
 * Task 9.6. Runs one command, which has at least a name, and gives its reply, or `undefined` if it
 * has none. It never throws, and a command that is turned away changes nothing in the store.
 */
export function execute(context: Context, args: string[]): Reply | undefined {
  throw new Error("TODO 9.6");
}

/** The error for a command that is not in the table, in Redis's words. */
export function unknownCommand(args: string[]): ErrorReply {
  if (hasSubcommands(args[0])) {
    return error(
      `ERR unknown subcommand '${excerpt(args[1])}'. Try ${args[0].toUpperCase()} HELP.`,
    );
  }
  let quoted = "";
  for (let index = 1; index < args.length && byteLengthOf(quoted) < QUOTED_BYTES; index++) {
    quoted += `'${excerpt(args[index], QUOTED_BYTES - byteLengthOf(quoted))}' `;
  }
  return error(`ERR unknown command '${excerpt(args[0])}', with args beginning with: ${quoted}`);
}

/** An error if one of the command's keys is over the limit, and otherwise `null`. */
export function checkKeys(context: Context, command: Command, args: string[]): ErrorReply | null {
  const { keys } = command;
  if (keys[0] === 0) return null;
  const { maxKeyBytes } = context.limits;
  const last = keys[1] === -1 ? args.length - 1 : keys[1];
  for (let index = keys[0]; index <= last; index += keys[2]) {
    if (isOver(args[index], maxKeyBytes)) {
      return error(`ERR key is too long: the limit is ${maxKeyBytes} bytes`);
    }
  }
  return null;
}

/** The reply of a command that threw. Redis's code for trouble with the disk is MISCONF. */
export function replyToThrown(thrown: unknown): ErrorReply {
  const message = thrown instanceof Error ? thrown.message : String(thrown);
  const code = errorCode(thrown);
  if (code === "ENOSPC") {
    return error("MISCONF Errors writing to the AOF file: No space left on device");
  }
  // The system's codes are like "EIO". Node's own are like "ERR_OUT_OF_RANGE".
  const isDisk = thrown instanceof LogFailedError || /^E[A-Z]+$/.test(code ?? "");
  return error(isDisk ? `MISCONF Errors writing to the AOF file: ${message}` : `ERR ${message}`);
}
