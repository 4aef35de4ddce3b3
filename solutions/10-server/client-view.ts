import { bytesOf } from "../07-aof/text.ts";
import type { Reply } from "../09-protocol/reply.ts";

/** What would steer a terminal or not be seen, and bytes that are not UTF-8. */
const UNSAFE = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu;
const ESCAPES: Record<string, string> = {
  "\n": "\\n",
  "\r": "\\r",
  "\t": "\\t",
  "\b": "\\b",
  "\x07": "\\a",
};

/** A reply as redis-cli lays it out. A string is quoted so that it can be typed back in. */
export function replyLines(reply: Reply): string[] {
  if (reply === null) return ["(nil)"];
  if (typeof reply === "string") return [`"${escaped(reply.replace(/["\\]/g, "\\$&"))}"`];
  if (typeof reply !== "object") return [`(integer) ${reply}`];
  if (Array.isArray(reply)) {
    return reply.length === 0 ? ["(empty array)"] : numbered(reply.map(replyLines), ")");
  }
  if (reply.kind === "map") {
    const pairs = reply.entries.map(([key, value]) =>
      labelled(`${replyLines(key).join(" ")} => `, replyLines(value)),
    );
    return pairs.length === 0 ? ["(empty hash)"] : numbered(pairs, "#");
  }
  if (reply.kind === "verbatim") return reply.text.trimEnd().split(/\r?\n/).map(escaped);
  return [escaped(reply.kind === "error" ? `(error) ${reply.text}` : reply.text)];
}

function numbered(items: string[][], mark: string): string[] {
  const width = String(items.length).length;
  return items.flatMap((lines, index) =>
    labelled(`${String(index + 1).padStart(width)}${mark} `, lines),
  );
}

function labelled(label: string, lines: string[]): string[] {
  return lines.map((line, index) => (index === 0 ? label : " ".repeat(label.length)) + line);
}

function escaped(text: string): string {
  const inHex = (character: string): string =>
    bytesOf(character).toString("hex").replace(/../g, "\\x$&");
  return text.replace(UNSAFE, (character) => ESCAPES[character] ?? inHex(character));
}
