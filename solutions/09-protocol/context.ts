import type { DurableStore } from "../07-aof/durable-store.ts";
import type { Protocol } from "./encode.ts";
import type { Limits } from "./limits.ts";
import type { Reply } from "./reply.ts";

/** What the server remembers about one connection. */
export interface Session {
  readonly id: number;
  /** HELLO changes it, so read it after each command and before encoding the reply. */
  protocol: Protocol;
  name: string | null;
  /** "flush": send the replies so far, then hang up. "drop": hang up, and send nothing more. */
  closing: "flush" | "drop" | null;
}

export function newSession(id = 1): Session {
  return { id, protocol: 2, name: null, closing: null };
}

/** Fields for INFO, by the title of their section, such as `{ Server: { tcp_port: 9999 } }`. */
export type InfoSections = Record<string, Record<string, string | number>>;

/** What only a server knows, or can do. An error that one of these throws becomes the reply. */
export interface Host {
  /** These are added to the sections that the store fills in, and win where both have a field. */
  info(): InfoSections;
  /** Every setting, by its name in lower case. */
  config(): Record<string, string>;
  save(): void;
  /** Begins a rewrite of the log. It gives false if one is running already. */
  rewrite(): boolean;
  /** `save` is left out when the client said neither SAVE nor NOSAVE. */
  shutdown(options: { save?: boolean }): void;
}

/** All that a command can reach. Make one for each connection. */
export interface Context {
  /** Its clock must stand still while a command runs, so that no key dies halfway through. */
  readonly store: DurableStore;
  readonly session: Session;
  readonly host: Host;
  readonly limits: Pick<Limits, "maxKeyBytes">;
}

/** `args[0]` is the command's name. The arity has been checked. `undefined` means "no reply". */
export type Handler = (context: Context, args: string[]) => Reply | undefined;

export interface Command {
  /** In lower case. A subcommand's is like "config|get". */
  readonly name: string;
  /** How many words it takes, with its name. A negative arity, -n, means n or more. */
  readonly arity: number;
  readonly access: "readonly" | "write" | "admin" | "connection";
  /** Which words are keys. A `last` of -1 is the last word, and a `first` of 0 means none. */
  readonly keys: readonly [first: number, last: number, step: number];
  readonly summary: string;
  readonly run: Handler;
}
