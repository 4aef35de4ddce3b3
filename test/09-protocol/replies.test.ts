import fc from "fast-check";
import { writeResp } from "#work/09-protocol/encode.ts";
import { Outbox } from "#work/09-protocol/outbox.ts";
import { budget } from "../harness/failure.ts";
import { oneOf } from "../harness/keys.ts";
import { suite } from "../harness/suite.ts";
import { encoded } from "./support/reply-text.ts";

const { task, example, property, large } = suite({ encoded, writeResp, Outbox });

const BYTES = "A bulk string's length counts bytes. Use byteLengthOf.";
const FORGED = "Each CR and LF in a status or an error must become a space, or it forges a reply.";
const UNCHANGED = "Apart from CR and LF, the text of a status or an error is sent as it is.";
const RESP2_ONLY = "RESP2 has no such type, and gets the nearest that it has.";
const TABLE = "The reply is not written as the lesson's table says.";

/** A reply, what it is in RESP2 and in RESP3, and what a mismatch means. */
const LEAVES = [
  ["a", "$1\r\na\r\n"],
  ["", "$0\r\n\r\n", undefined, "The empty string is a value, and is not null."],
  ["a\r\nb", "$4\r\na\r\nb\r\n", undefined, "A bulk string is sent exactly as it is."],
  ["€", "$3\r\n€\r\n", undefined, BYTES],
  ["\udcff", "$1\r\n\udcff\r\n", undefined, BYTES],
  ["😀", "$4\r\n😀\r\n", undefined, BYTES],
  ["7", "$1\r\n7\r\n", undefined, "A string is a bulk string, whatever it spells."],
  ["OK", "$2\r\nOK\r\n", undefined, "A string is a bulk string, whatever it spells."],
  [2 ** 53 - 1, ":9007199254740991\r\n", undefined, "A number must keep all its digits."],
  [0n, ":0\r\n"],
  [-(2n ** 63n), ":-9223372036854775808\r\n", undefined, "A bigint must keep all its digits."],
  [0, ":0\r\n"],
  [-2, ":-2\r\n"],
  [2n ** 63n - 1n, ":9223372036854775807\r\n", undefined, "A bigint must keep all its digits."],
  [null, "$-1\r\n", "_\r\n"],
  [{ kind: "status", text: "OK" }, "+OK\r\n"],
  [{ kind: "error", text: "ERR no" }, "-ERR no\r\n"],
  [{ kind: "error", text: "ERR\r\n+OK\r\n" }, "-ERR  +OK  \r\n", undefined, FORGED],
  [{ kind: "status", text: "a\nb\rc" }, "+a b c\r\n", undefined, FORGED],
  [{ kind: "error", text: "NO  ä\t\0 " }, "-NO  ä\t\0 \r\n", undefined, UNCHANGED],
  [{ kind: "status", text: " ä\t\u2028" }, "+ ä\t\u2028\r\n", undefined, UNCHANGED],
  [{ kind: "error", text: "\rERR" }, "- ERR\r\n", undefined, FORGED],
  [{ kind: "status", text: "\n" }, "+ \r\n", undefined, FORGED],
  [{ kind: "status", text: "" }, "+\r\n"],
  [{ kind: "verbatim", text: "" }, "$0\r\n\r\n", "=4\r\ntxt:\r\n"],
  [{ kind: "verbatim", text: "\udcff" }, "$1\r\n\udcff\r\n", "=5\r\ntxt:\udcff\r\n", BYTES],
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
    mapOf([
      [a, a],
      [a, nothing],
    ]),
    arrayOf([mapOf([[a, mapOf([])]])]),
    ...LEAVES.flatMap((leaf) => [arrayOf([leaf]), mapOf([[leaf, leaf]])]),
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
    [
      "a map's keys",
      (t) => t.run`const reply = { kind: "map", entries: Array(100).fill([item, "a"]) }`,
    ],
  ]) {
    example(`a full outbox ends the cost of ${kind}`, (t) => {
      t.run`let reads = 0`;
      t.run`const item = { kind: "status", get text() { reads++; return "OK"; } }`;
      build(t);
      t.run`writeResp(new Outbox(10), reply, 2)`;
      const headline = "Items must go through writeResp, which stops when the outbox is full.";
      budget(headline, "reads", t.scope.reads, 20);
    });
  }

  for (const known of [
    arrayOf([a, nothing]),
    mapOf([[a, nothing]]),
    LEAVES.find(({ headline }) => headline === FORGED),
  ]) {
    example(`${JSON.stringify(known[2])} can be written again, in either version`, (t) => {
      t.run`const reply = ${known.reply}`;
      const headline =
        "A reply may be sent many times, so writing it must change and remember nothing.";
      for (const protocol of [2, 3])
        t.expect`encoded(reply, ${protocol})`.toBe(known[protocol], headline);
      t.expect`reply`.toBe(known.reply, headline);
    });
  }

  large("a reply may be too long for any one string", (t) => {
    t.run`const value = "x".repeat(2 ** 20)`;
    t.run`writeResp(new Outbox(10), Array(1000).fill(value), 2)`;
    t.run`writeResp(new Outbox(10), { kind: "map", entries: Array(1000).fill(["a", value]) }, 3)`;
    t.expect`encoded([value], 2).length`.toBe(2 ** 20 + 16, "The whole reply must be written.");
  });

  large("a long string may have a surrogate pair at any place", (t) => {
    t.run`const text = "a" + "🔑".repeat(40000)`;
    t.expect`encoded(text, 2).includes(text)`.toBe(true, "The whole reply must be written.");
  });

  large("a reply may be very long", (t) => {
    const headline = "The whole reply must be written, however long it is.";
    t.expect`encoded(Array(140000).fill(1), 2).length`.toBe(9 + 4 * 140_000, headline);
    t.run`const entries = Array(150000).fill([1, 2])`;
    t.expect`encoded({ kind: "map", entries }, 3).length`.toBe(9 + 8 * 150_000, headline);
    t.run`const text = "ä".repeat(100000)`;
    t.expect`encoded(text, 2).slice(0, 9)`.toBe("$200000\r\n", BYTES);
    t.expect`encoded(text, 2).length`.toBe(100_011, headline);
    t.expect`encoded({ kind: "error", text }, 2).length`.toBe(100_003, headline);
  });
});
