import { MAX_KEY_BYTES } from "../07-aof/fields.ts";

/** How much one client may ask for. A number that equals its limit is still allowed. */
export interface Limits {
  /** A key. The command table checks this one, since only it knows which arguments are keys. */
  maxKeyBytes: number;
  /** Any one argument. */
  maxValueBytes: number;
  /** The arguments of one command, with its name. */
  maxArguments: number;
  /** An inline command or a RESP header, up to its newline. */
  maxLineBytes: number;
  /** All that has been fed to a parser and has not yet come out as a command. */
  maxInputBytes: number;
}

export const DEFAULT_LIMITS: Readonly<Limits> = {
  maxKeyBytes: MAX_KEY_BYTES,
  maxValueBytes: 64 * 1024 * 1024,
  maxArguments: 1024 * 1024,
  maxLineBytes: 64 * 1024,
  maxInputBytes: 256 * 1024 * 1024,
};

/** The defaults, with `options` in their place where given. Throws for a limit that is none. */
export function limitsOf(options: Partial<Limits>): Limits {
  const limits = { ...DEFAULT_LIMITS };
  for (const name of Object.keys(limits) as (keyof Limits)[]) {
    const limit = options[name] ?? limits[name];
    if (!Number.isSafeInteger(limit) || limit < 1) {
      throw new RangeError(`${name} must be a whole number of at least 1, not ${limit}`);
    }
    limits[name] = limit;
  }
  return limits;
}
