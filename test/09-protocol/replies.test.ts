import fc from "fast-check";
import { writeResp } from "#work/09-protocol/encode.ts";
import { Outbox } from "#work/09-protocol/outbox.ts";
import { budget } from "../harness/failure.ts";
import { oneOf } from "../harness/keys.ts";
import { suite } from "../harness/suite.ts";
import { encoded } from "./support/reply-text.ts";

const { task, example, property } = suite({ encoded, writeResp, Outbox });

const BYTES = "A bulk string's length counts bytes. Use byteLengthOf.";
const FORGED = "Each CR and LF in a status or an error must become a space, or it forges a reply.";
const RESP2_ONLY = "RESP2 has no such type, and gets the nearest that it has.";
const TABLE = "The reply is not written as the lesson's table says.";

/** A reply, what it is in RESP2 and in RESP3, and what a mismatch means. */
const LEAVES = [
  ["a", "$1\r\na\r\n"],
  ["", "$0\r\n\r\n", undefined, "The empty string is a value, and is not null."],
  ["a\r\nb", "$4\r\na\r\nb\r\n", undefined, "A bulk string is sent exactly as it is."],
  ["€", "$3\r\n€\r\n", undefined, BYTES],
  ["\udcff", "$1\r\n\udcff\r\n", undefined, BYTES],
  [0, ":0\r\n"],
  [-2, ":-2\r\n"],
  [2n ** 63n - 1n, ":9223372036854775807\r\n", undefined, "A bigint must keep all its digits."],
  [null, "$-1\r\n", "_\r\n"],
  [{ kind: "status", text: "OK" }, "+OK\r\n"],
  [{ kind: "error", text: "ERR no" }, "-ERR no\r\n"],
  [{ kind: "error", text: "ERR\r\n+OK\r\n" }, "-ERR  +OK  \r\n", undefined, FORGED],
  [{ kind: "status", text: "a\nb\rc" }, "+a b c\r\n", undefined, FORGED],
  [{ kind: "verbatim", text: "€\r\n" }, "$5\r\n€\r\n\r\n", "=9\r\ntxt:€\r\n\r\n"],
].map(([reply, two, three = two, headline = TABLE]) => ({ reply, 2: two, 3: three, headline }));

function arrayOf(items) {
  const text = (version) => `*${items.length}\r\n${items.map((item) => item[version]).join("")}`;
  return { reply: items.map(({ reply }) => reply), 2: text(2), 3: text(3) };
}

function mapOf(pairs) {
  const items = (version) => pairs.flatMap((pair) => pair.map((item) => item[version])).join("");
  return {
    reply: { kind: "map", entries: pairs.map((pair) => pair.map(({ reply }) => reply)) },
    2: `*${2 * pairs.length}\r\n${items(2)}`,
    3: `%${pairs.length}\r\n${items(3)}`,
  };
}

function replies(depth) {
  if (depth === 0) return oneOf(LEAVES);
  const item = replies(depth - 1);
  const [items, pairs] = [item, fc.tuple(item, item)].map((of) => fc.array(of, { maxLength: 2 }));
  return fc.oneof(oneOf(LEAVES), items.map(arrayOf), pairs.map(mapOf));
}

function expectEncoded(t, known, protocol) {
  const isBorrowed = protocol === 2 && known.reply?.kind === "map";
  const headline = known.headline ?? (isBorrowed ? RESP2_ONLY : TABLE);
  t.expect`encoded(${known.reply}, ${protocol})`.toBe(known[protocol], headline);
}

task("9.5", "writeValue", () => {
  const [a] = LEAVES;
  const nothing = LEAVES.find(({ reply }) => reply === null);
  const nested = [
    arrayOf([]),
    arrayOf([a, nothing]),
    arrayOf([arrayOf([a])]),
    mapOf([]),
    mapOf([[a, nothing]]),
    mapOf([[a, arrayOf([a, a])]]),
  ];
  property(
    "every reply is written as the table says",
    fc.record({ known: replies(2), protocol: oneOf([2, 3]) }),
    (t, { known, protocol }) => expectEncoded(t, known, protocol),
    {
      pinned: [...LEAVES, ...nested].flatMap((known) =>
        [2, 3].map((protocol) => ({ known, protocol })),
      ),
    },
  );

  for (const [kind, build] of [
    ["an array", (t) => t.run`const reply = Array(100).fill(item)`],
    ["a map", (t) => t.run`const reply = { kind: "map", entries: Array(100).fill(["a", item]) }`],
  ]) {
    example(`${kind} stops costing once the outbox is full`, (t) => {
      t.run`let reads = 0`;
      t.run`const item = { kind: "status", get text() { reads++; return "OK"; } }`;
      build(t);
      t.run`writeResp(new Outbox(10), reply, 2)`;
      const headline = "Items must go through writeResp, which stops when the outbox is full.";
      budget(headline, "reads", t.scope.reads, 20);
    });
  }
});
