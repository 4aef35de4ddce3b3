import { type Alternative, alternative, editing } from "../../harness/catalogue.ts";

const inbox = editing("inbox.ts");
const frames = editing("frame-parser.ts");
const resp = editing("resp-parser.ts");
const strings = editing("string-commands.ts");
const glob = editing("glob.ts");

export const alternatives: Alternative[] = [
  alternative(
    "slides down when half is free, and searches with indexOf",
    "It reuses its buffer and leaves the search to Node, but even a client that sends only PING gets 16 KiB.",
    inbox.rewrite(
      "push",
      `if (chunk.length > this.bytes.length - this.end) {
        const needed = this.size + chunk.length;
        let capacity = Math.max(this.bytes.length, 16 * 1024);
        while (capacity < 2 * needed) capacity *= 2;
        const target = capacity === this.bytes.length ? this.bytes : Buffer.alloc(capacity);
        target.set(this.bytes.subarray(this.start, this.end));
        [this.bytes, this.start, this.end] = [target, 0, this.size];
      }
      this.bytes.set(chunk, this.end);
      this.end += chunk.length;`,
    ),
    inbox.rewrite(
      "findNewline",
      `const found = this.bytes.subarray(this.start + this.searched, this.end).indexOf("\\n");
      if (found !== -1) return this.start + this.searched + found;
      this.searched = this.size;
      return -1;`,
    ),
  ),
  alternative(
    "parses through views, and commits through the store's own methods",
    "Views spare some sums with offsets, but each is a new object, and addTo must turn a deadline into a TTL and back.",
    frames.swap(
      "inbox.bytes.readUInt32BE(inbox.start)",
      "inbox.bytes.subarray(inbox.start, inbox.start + 4).reduce((sum, byte) => sum * 256 + byte, 0)",
    ),
    resp.rewrite(
      "readBulk",
      `if (this.bulkLength === null) this.bulkLength = this.readLength();
      const length = this.bulkLength;
      if (length === null) return null;
      const { bytes, start, size } = this.inbox;
      if (size - 2 < length) return null;
      const ending = bytes.subarray(start + length, start + length + 2);
      if (!Buffer.of(RETURN, NEWLINE).equals(ending)) {
        return this.refuse("expected CRLF after bulk data");
      }
      this.bulkLength = null;
      this.inbox.drop(length + 2);
      return textOf(bytes.subarray(start, start + length));`,
    ),
    strings.swap(
      'store.commit([{ op: "set", key, value: String(sum), deadline: store.deadline(key) }]);',
      `const ttlMs = store.pttl(key);
      store.set(key, sum.toString(), ttlMs < 0 ? {} : { ttlMs });`,
    ),
  ),
  alternative(
    "searches a view of the inbox, and commits nothing to add 0",
    "Node's search is quick on a long line and adding 0 costs no write, but each search makes a view and addTo has one more case.",
    inbox.rewrite(
      "findNewline",
      `const found = this.bytes.subarray(0, this.end).indexOf(NEWLINE, this.start + this.searched);
      this.searched = (found === -1 ? this.end : found) - this.start;
      return found;`,
    ),
    strings.swap(
      "const sum = integer + amount;",
      "if (amount === 0n && store.has(key)) return integer; const sum = integer + amount;",
    ),
  ),
  alternative(
    "works on a view of the held bytes",
    "In a view every index counts from the first held byte, which is easier to get right, but each call makes a new object.",
    inbox.rewrite(
      "findNewline",
      `const held = this.bytes.subarray(this.start, this.end);
      for (; this.searched < held.length; this.searched++) {
        if (held[this.searched] === NEWLINE) return this.start + this.searched;
      }
      return -1;`,
    ),
    resp.rewrite(
      "readBulk",
      `this.bulkLength ??= this.readLength();
      const { inbox, bulkLength } = this;
      const held = inbox.bytes.subarray(inbox.start, inbox.end);
      if (bulkLength === null || held.length < bulkLength + 2) return null;
      if (Buffer.of(RETURN, NEWLINE).compare(held, bulkLength, bulkLength + 2) !== 0) {
        return this.refuse("expected CRLF after bulk data");
      }
      this.bulkLength = null;
      inbox.drop(bulkLength + 2);
      return textOf(held, 0, bulkLength);`,
    ),
  ),
  alternative(
    "matches with a table of the prefixes that fit",
    "It never goes back, so it is easy to prove right, but it makes a row for each token and does all the work even when the first byte differs.",
    glob.rewrite(
      "matches",
      `let fits = new Uint8Array(key.length + 1);
      fits[0] = 1;
      for (const token of tokens) {
        const next = new Uint8Array(key.length + 1);
        if (token === "*") next[0] = fits[0];
        for (let at = 1; at <= key.length; at++) {
          if (token === "*") next[at] = fits[at] | next[at - 1];
          else next[at] = token.has(key[at - 1]) ? fits[at - 1] : 0;
        }
        fits = next;
      }
      return fits[key.length] === 1;`,
    ),
  ),
];
