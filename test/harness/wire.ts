// The client's end of the wire. It owes nothing to the learner's code.

/** The bytes of a text in which each character, such as "\u00ff", is one byte. */
export function bytes(text: string): Buffer {
  return Buffer.from(text, "latin1");
}

/** The opposite of `bytes`. */
export function latin1(buffer: Uint8Array): string {
  return Buffer.from(buffer).toString("latin1");
}

/** A command in RESP. Here and below, each character is one byte. */
export function resp(words: readonly string[]): string {
  return `*${words.length}\r\n${words.map((word) => `$${word.length}\r\n${word}\r\n`).join("")}`;
}

export function frame(body: string): string {
  const length = Buffer.alloc(4);
  length.writeUInt32BE(body.length);
  return latin1(length) + body;
}

/** Cuts `text` into pieces of these sizes, in turn. What is left over is the last piece. */
export function cut(text: string, sizes: readonly number[]): string[] {
  const pieces: string[] = [];
  let start = 0;
  for (const size of [...sizes, text.length]) {
    pieces.push(text.slice(start, start + size));
    start += size;
  }
  return pieces.filter((piece) => piece !== "");
}

/** A reply as it was sent: its first byte, and its text or its items. */
export interface WireReply {
  mark: string;
  body: string | null | WireReply[];
}

/** Reads RESP2 and RESP3 replies. It throws unless the bytes are exactly some whole replies. */
export function readReplies(buffer: Buffer): WireReply[] {
  const text = latin1(buffer);
  let at = 0;
  const bad = (): never => {
    throw new Error(`Not a reply at byte ${at}: ${JSON.stringify(text.slice(at, at + 60))}`);
  };
  const read = (): WireReply => {
    const end = text.indexOf("\r\n", at);
    const [mark, line] = [text[at], text.slice(at + 1, end)];
    if (end === -1 || !"+-:$=*%~_".includes(mark) || /[\r\n]/.test(line)) bad();
    at = end + 2;
    if ("+-:".includes(mark)) return { mark, body: line };
    if (mark === "_" || line === "-1") return { mark, body: null };
    if (!/^\d+$/.test(line)) bad();
    const length = Number(line) * (mark === "%" ? 2 : 1);
    if ("*%~".includes(mark)) return { mark, body: Array.from({ length }, read) };
    const body = text.slice(at, at + length);
    if (!text.startsWith("\r\n", at + length)) bad();
    at += length + 2;
    return { mark, body };
  };
  const replies: WireReply[] = [];
  while (at < text.length) replies.push(read());
  return replies;
}
