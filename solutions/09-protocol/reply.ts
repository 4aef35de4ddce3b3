/** What a command answers. It is plain data: only the encoders know how it looks on the wire. */
export type Reply =
  | string
  | number
  | bigint
  | null
  | Reply[]
  | StatusReply
  | ErrorReply
  | { kind: "map"; entries: [key: Reply, value: Reply][] }
  /** Lines for a person to read, such as those of INFO. */
  | { kind: "verbatim"; text: string };

export interface StatusReply {
  kind: "status";
  text: string;
}

export interface ErrorReply {
  kind: "error";
  /** It begins with a code in capitals, which is usually "ERR". */
  text: string;
}

export function status(text: string): StatusReply {
  return { kind: "status", text };
}

export function error(text: string): ErrorReply {
  return { kind: "error", text };
}

export function map(fields: Record<string, Reply>): Reply {
  return { kind: "map", entries: Object.entries(fields) };
}

export const OK = status("OK");
export const SYNTAX_ERROR = error("ERR syntax error");
export const NOT_AN_INTEGER = error("ERR value is not an integer or out of range");
export const OVERFLOW = error("ERR increment or decrement would overflow");

export function wrongArity(name: string): ErrorReply {
  return error(`ERR wrong number of arguments for '${name}' command`);
}
