// Commands whose replies do not depend on the moment at which they run. A character is one byte.
import fc from "fast-check";

type Words = fc.Arbitrary<string[]>;

export const KEYS = ["a", "b", "ab", "", "a\r\nb", "\xe2\x82\xac", "\xff\x00", "[a]", "__proto__"];
const NOT_INTEGERS = ["", "x", "1.5", "+1", "01", "-0", " 1", "1 ", "1e3", "0x10", "1\n"];
const EDGES = [2n ** 63n - 1n, 2n ** 63n, -(2n ** 63n), -(2n ** 63n) - 1n].map(String);
const INTEGERS = ["0", "1", "-1", "41", "9007199254740993", "9223372036854775806", ...EDGES];
/** Stands for a span of time that no other command of the run has, so that GT and LT never tie. */
const SPAN = "<span>";

const key = fc.oneof(fc.constantFrom("a", "b"), fc.constantFrom(...KEYS));
const integer = fc.oneof(fc.constantFrom(...INTEGERS), fc.constantFrom("2", ...NOT_INTEGERS));
const anyBytes = fc.uint8Array({ maxLength: 12 }).map((bytes) => String.fromCharCode(...bytes));
const value = fc.oneof(integer, anyBytes, fc.constantFrom("*foo", "a\r\nb", "$-1\r\n"));
const junk = fc.constantFrom("junk", "", "a\r\n+OK\r\n", "\xc3", "\xe2\x84\xaaeepttl", "ex");
const pattern = fc.string({ unit: fc.constantFrom(..."**??ab[]^\\\xe2\xac"), maxLength: 6 });

function words(...parts: (string | fc.Arbitrary<string | string[]>)[]): Words {
  const all = parts.map((part) => (typeof part === "string" ? fc.constant(part) : part));
  return fc.tuple(...all).map((list) => list.flat());
}

function some(part: fc.Arbitrary<string | string[]>, minLength: number, maxLength: number): Words {
  return fc.array(part, { minLength, maxLength }).map((list) => list.flat());
}

/** A time that is far ahead, or past, or wrong. `zeros` turns seconds into the command's unit. */
function time(isSpan: boolean, zeros: "" | "000"): fc.Arbitrary<string> {
  const ahead = isSpan ? [SPAN, `${SPAN}0`] : ["4102444800", "4102448400", "1"];
  const overflowing = isSpan || zeros === "" ? EDGES : EDGES.slice(1);
  const good = fc.constantFrom(...ahead.map((seconds) => seconds + zeros));
  return fc.oneof(good, good, good, fc.constantFrom("0", "-1", "x", "01", ...overflowing));
}

const TIMES = {
  ex: time(true, ""),
  px: time(true, "000"),
  exat: time(false, ""),
  pxat: time(false, "000"),
};
const setOption = fc.oneof(
  fc.constantFrom("NX", "xx", "GET", "KeepTtl"),
  fc.oneof(...Object.entries(TIMES).map(([unit, amount]) => words(unit, amount))),
);
const conditions = some(fc.constantFrom("NX", "xx", "GT", "lt"), 0, 2);
const scanOption = fc.oneof(
  words("MATCH", pattern),
  words("type", fc.constantFrom("String", "list")),
  words("COUNT", fc.constantFrom("0", "-1", "x", "500")),
);

const storeCommand = fc.oneof(
  { weight: 3, arbitrary: words("set", key, value) },
  { weight: 5, arbitrary: words("set", key, value, some(setOption, 1, 3)) },
  { weight: 4, arbitrary: words(fc.constantFrom("get", "ttl", "pttl", "type", "persist"), key) },
  words("setex", key, TIMES.ex, value),
  words("psetex", key, TIMES.px, value),
  words("mset", some(words(key, value), 1, 4)),
  words(fc.constantFrom("mget", "del", "exists"), some(key, 1, 4)),
  words(fc.constantFrom("incr", "decr"), key),
  words(fc.constantFrom("incrby", "decrby"), key, integer),
  words("expire", key, TIMES.ex, conditions),
  words("pexpire", key, TIMES.px, conditions),
  words("expireat", key, TIMES.exat, conditions),
  words("pexpireat", key, TIMES.pxat, conditions),
  words("keys", pattern),
  // With so high a count, both servers finish in one call, whatever their hashes are.
  words("scan", fc.constantFrom("0", "0", "", "x", " 0"), "COUNT", "999", some(scanOption, 0, 2)),
);

const unknownName = fc.oneof(junk, fc.constantFrom("constructor", "config|get", "\xe2\x84\xaaeys"));
const longWord = fc.nat(140).map((length) => "\xe2\x82\xac".repeat(50).slice(0, length));
const otherCommand = fc.oneof(
  words("dbsize"),
  words(fc.constantFrom("flushall", "flushdb"), some(fc.constantFrom("ASYNC", "sync", "x"), 0, 2)),
  words(fc.constantFrom("ping", "echo"), some(value, 0, 1)),
  words("select", fc.oneof(fc.constantFrom("0", "16", "-1", "4294967296", ...NOT_INTEGERS))),
  words("hello", fc.constantFrom("2", "3", "3", "4", "x")),
  words("hello", "3", "AUTH", fc.constantFrom("default", "nobody"), "secret"),
  words("hello", "2", "setname", value),
  words("client", "setname", value),
  words("client", "GetName"),
  words(fc.constantFrom("client", "config", "command"), junk),
  words("config", "get", fc.constantFrom("save", "sav?", "nothing")),
  words(unknownName, some(fc.oneof(value, longWord), 0, 4)),
);

const wellFormed = fc.oneof({ weight: 5, arbitrary: storeCommand }, otherCommand);
const command: Words = fc.oneof(
  { weight: 6, arbitrary: wellFormed },
  { weight: 2, arbitrary: wellFormed.map(([name, ...rest]) => [shout(name), ...rest]) },
  words(wellFormed, junk),
  fc
    .tuple(wellFormed, fc.integer({ min: 1, max: 2 }))
    .map(([all, lost]) => all.slice(0, Math.max(1, all.length - lost)))
    .filter((all) => all.join() !== "command" && !(all[0] === "scan" && all.length === 2)),
);

function shout(name: string): string {
  return name.replace(/[a-z]/g, (letter) => letter.toUpperCase());
}

/** A run of commands, well-formed and not. */
export const randomCommands: fc.Arbitrary<string[][]> = fc
  .array(command, { minLength: 1, maxLength: 40, size: "max" })
  .map((commands) =>
    commands.map((all, index) => all.map((word) => word.replace(SPAN, `${1000 + 100 * index}`))),
  );

const inlineWord = fc.string({ unit: fc.constantFrom(...`ab \t\v"'\\xn4f\xff`), maxLength: 10 });
const badNumber = fc.constantFrom("", "x", "+1", "01", "-0", "1 ", "1.0", "99999999999999999999");

/** Bytes that try the parser: inline commands, empty commands and broken headers. */
export const randomBytes: fc.Arbitrary<string> = fc
  .array(
    fc.oneof(
      { weight: 6, arbitrary: inlineWord.map((word) => `ECHO ${word}\r\n`) },
      { weight: 3, arbitrary: inlineWord.map((word) => `b ${word}\n`) },
      { weight: 3, arbitrary: fc.constantFrom("\r\n", " \n", "*0\r\n", "*-7\r\n", "PING\r\n") },
      badNumber.map((number) => `*${number}\r\n`),
      badNumber.map((number) => `*1\r\n$${number}\r\n`),
      fc.constantFrom("*1\r\n$-1\r\n", "*1\r\n:1\r\n", "*1\r\n\r\n", "*1\r\n\xff\r\n"),
    ),
    { minLength: 1, maxLength: 4 },
  )
  .map((lines) => lines.join(""));
