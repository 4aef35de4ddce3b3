import type { Outbox } from "./outbox.ts";
import type { Reply } from "./reply.ts";
import { byteLengthOf } from "./words.ts";

/** The version of RESP that a connection speaks. */
export type Protocol = 2 | 3;

const FRAME_ESCAPES: Record<string, string> = { "\\": "\\\\", "\n": "\\n", "\r": "\\r" };
const ESCAPED_AT_ONCE = 64 * 1024;

/** Adds `reply` to `out` in RESP. Once `out` is full, the rest of a huge reply costs nothing. */
export function writeResp(out: Outbox, reply: Reply, protocol: Protocol): void {
  if (!out.isFull) writeValue(out, reply, protocol);
}

/**
 * Task 9.5. Adds `reply` to `out`, as the lesson's table says. The items of an array or a map go
 * through `writeResp`. Whatever text a reply holds, it must read back as exactly one reply.
 */
function writeValue(out: Outbox, reply: Reply, protocol: Protocol): void {
  if (typeof reply === "string") {
    out.add(`$${byteLengthOf(reply)}\r\n${reply}\r\n`);
  } else if (typeof reply !== "object") {
    out.add(`:${reply}\r\n`);
  } else if (reply === null) {
    out.add(protocol === 3 ? "_\r\n" : "$-1\r\n");
  } else if (Array.isArray(reply)) {
    out.add(`*${reply.length}\r\n`);
    for (const item of reply) writeResp(out, item, protocol);
  } else if (reply.kind === "map") {
    out.add(protocol === 3 ? `%${reply.entries.length}\r\n` : `*${2 * reply.entries.length}\r\n`);
    for (const item of reply.entries.flat()) writeResp(out, item, protocol);
  } else if (reply.kind === "verbatim") {
    if (protocol === 3) out.add(`=${byteLengthOf(reply.text) + 4}\r\ntxt:${reply.text}\r\n`);
    else writeResp(out, reply.text, protocol);
  } else {
    out.add(`${reply.kind === "status" ? "+" : "-"}${reply.text.replace(/[\r\n]/g, " ")}\r\n`);
  }
}

/** Adds `reply` to `out` for a client that sends frames: a line, or a count and that many replies. */
export function writeFrameReply(out: Outbox, reply: Reply): void {
  if (out.isFull) return;
  if (typeof reply === "string") {
    writeLine(out, "+", reply);
  } else if (typeof reply !== "object") {
    out.add(`:${reply}\n`);
  } else if (reply === null) {
    out.add("-ERR key not found\n");
  } else if (Array.isArray(reply)) {
    out.add(`*${reply.length}\n`);
    for (const item of reply) writeFrameReply(out, item);
  } else if (reply.kind === "map") {
    writeFrameReply(out, reply.entries.flat());
  } else {
    writeLine(out, reply.kind === "error" ? "-" : "+", reply.text);
  }
}

/** A newline ends the reply, so one in the text is escaped. So is the backslash, to tell them apart. */
function writeLine(out: Outbox, mark: string, text: string): void {
  out.add(mark);
  // One `replace` keeps a list of all its matches, which for a huge value would not fit in memory.
  for (let start = 0; start < text.length; ) {
    let end = start + ESCAPED_AT_ONCE;
    if ((text.codePointAt(end - 1) ?? 0) > 0xffff) end++;
    out.add(text.slice(start, end).replace(/[\\\n\r]/g, (special) => FRAME_ESCAPES[special]));
    start = end;
  }
  out.add("\n");
}
