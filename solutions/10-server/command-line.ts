/** What the runner tells the server, the client or the repair tool when it starts one. */
export interface Launch {
  /** What was typed after the command's name. */
  words: string[];
  /** Where the user is. A relative path begins here. */
  cwd: string;
  /** The folder that holds the default data folder. */
  home: string;
  /** What the user must type to run another command on this same code. */
  commandLine(name: string, words: string[]): string;
}

/** The command line or the config file made no sense. The runner shows it, and exits with 2. */
export class UsageError extends Error {
  override name = "UsageError";
}

/** The job could not be done. The runner shows the message with no stack, and exits with 1. */
export class ProgramError extends Error {
  override name = "ProgramError";
}

/** Takes `--name value` or `--name=value` off the front of `words`. */
export function takeFlag(words: string[], known: readonly string[]): [name: string, text: string] {
  const [flag, ...afterEquals] = (words.shift() as string).split("=");
  const name = flag.replace(/^--/, "").toLowerCase();
  if (!known.includes(name)) throw new UsageError(`unknown flag ${flag}; --help lists the flags`);
  if (afterEquals.length > 0) return [name, afterEquals.join("=")];
  const text = words.shift();
  if (text === undefined || text.startsWith("--")) throw new UsageError(`${flag} needs a value`);
  return [name, text];
}

export function addressText(host: string, port: number): string {
  return host.includes(":") ? `[${host}]:${port}` : `${host}:${port}`;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
