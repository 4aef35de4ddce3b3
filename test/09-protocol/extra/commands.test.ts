import { expect, test } from "vitest";
import { execute } from "#work/09-protocol/execute.ts";
import { RespParser } from "#work/09-protocol/resp-parser.ts";
import { bytes, latin1 } from "../../harness/wire.ts";
import { answer, newContext } from "../support/test-context.ts";

/** A connection that takes typed lines, and gives the replies with a space for each CRLF. */
function connect(context = newContext()) {
  const parser = new RespParser();
  return (line) =>
    latin1(answer(context, parser, bytes(`${line}\r\n`)))
      .replaceAll("\r\n", " ")
      .trim();
}

test.each([
  ["set a 1 nx\nset a 2 nx\nset a 3 xx get\nset b 1 xx\nget a", "+OK $-1 $1 1 $-1 $1 3"],
  ["set a 1 ex 10\nset a 2 keepttl\npttl a\nset a 3\nttl a", "+OK +OK :10000 +OK :-1"],
  ["set a 1 px 1500\nttl a\nset a 1 exat 1002\npttl a", "+OK :2 +OK :2000"],
  ["set a 1 pxat 1000001\npttl a\nset a 1 pxat 1000000\nget a", "+OK :1 +OK $-1"],
  ["setex a 2 x\npttl a\npsetex a 2 x\npttl a\npersist a\npersist a", "+OK :2000 +OK :2 :1 :0"],
  ["set a 1 nx xx\nset a 1 ex 1 px 1", "-ERR syntax error -ERR syntax error"],
  ["setex a 0 x", "-ERR invalid expire time in 'setex' command"],
  ["set a 1\nexpire a 9 gt\nexpire a 9 lt\nexpire a 9 gt\nexpire a 9 nx", "+OK :0 :1 :0 :0"],
  ["set a 1\nexpire a 0\ndbsize\nexpire a 1", "+OK :1 :0 :0"],
  ["set a 1 pxat 9223372036854775807\npttl a", `+OK :${Number.MAX_SAFE_INTEGER - 1_000_000}`],
  ["incrby a 9007199254740993\ndecr a", ":9007199254740993 :9007199254740992"],
  ["decrby a -9223372036854775808", "-ERR decrement would overflow"],
  ["mset a 1 b 2\nexists a a c\ntype a\nflushdb\ntype a", "+OK :2 +string +OK +none"],
  ['set "\\xe9" 1\nkeys "[a-\\xff]"\nkeys ??', "+OK *1 $1 \xe9 *0"],
  [`keys ${"?".repeat(1025)}`, "-ERR pattern is too long: the limit is 1024 bytes"],
  ["config get APPEND*y", "*2 $10 appendonly $3 yes"],
  ["client setinfo LIB-NAME x\nclient setname me\nclient getname\nclient id", "+OK +OK $2 me :1"],
  ["command info nope\ncommand docs nope", "*1 $-1 *0"],
  ["ping\nquit\nping", "+PONG +OK"],
  ["GET / HTTP/1.1\r\nHost: localhost\r\n\r\nPING", ""],
  ['"a\\r\\n+OK"', "-ERR unknown command 'a  +OK', with args beginning with:"],
])("%j", (lines, replies) => {
  expect(connect()(lines)).toBe(replies);
});

test("HELLO 3 changes how its own reply and later ones are written", () => {
  expect(connect()("hello 3\nget a")).toMatch(/^%7 .* proto :3 .* _$/);
});

test("SCAN walks every key, a few at a time", () => {
  const context = newContext();
  const keys = Array.from({ length: 300 }, (_, index) => `k${index}`);
  execute(context, ["mset", ...keys.flatMap((key) => [key, "1"])]);
  const seen = new Set();
  let cursor = "0";
  do {
    const [next, found] = execute(context, ["scan", cursor, "match", "k*"]);
    expect(found.length).toBeLessThan(25);
    for (const key of found) seen.add(key);
    cursor = next;
  } while (cursor !== "0");
  expect(seen).toEqual(new Set(keys));
});

test("INFO has the store's sections and the host's", () => {
  const send = connect();
  send("set a 1 ex 5");
  expect(send("info")).toMatch(
    /hz:10 .*loading:0 .*db0:keys=1,expires=1.*longest_chain:1 .*# Clients/,
  );
  expect(send("info CLIENTS")).toBe("$32 # Clients connected_clients:1");
});

test("plain INFO does not walk a large table", () => {
  const context = newContext();
  for (let index = 0; index <= 100_000; index++) context.store.keyspace.put(`${index}`, "", null);
  expect(connect(context)("info")).not.toContain("# Table");
  expect(connect(context)("info table")).toContain("keys:100001");
});

test("SAVE, BGREWRITEAOF and SHUTDOWN ask the host", () => {
  const context = newContext();
  const send = connect(context);
  expect(send("save\nbgrewriteaof\nbgrewriteaof")).toMatch(/^\+OK \+.*started -ERR .*in progress$/);
  expect(send("shutdown save nosave")).toBe("-ERR syntax error");
  expect(send("shutdown save\nping")).toBe("");
  expect(context.asked).toEqual(["save", "rewrite", "save and stop"]);
});

test("a disk that fills inside an MSET or a DEL changes no key", () => {
  const context = newContext();
  const send = connect(context);
  send("mset a 1 b 2");
  context.disk.room = 40;
  expect(send("mset a 3 b 4")).toMatch(/^-MISCONF .*No space left on device$/);
  expect(send("del a b")).toMatch(/^-MISCONF/);
  expect(send("mget a b")).toBe("*2 $1 1 $1 2");
  context.disk.room = 1000;
  expect(send("del a b")).toBe(":2");
});

test("after a failed sync, writes are refused and reads go on", () => {
  const context = newContext();
  const send = connect(context);
  send("set a 1");
  context.disk.failNext("sync");
  expect(send("set a 2")).toMatch(/^-MISCONF .*takes no more writes/);
  expect(send("incr a")).toMatch(/^-MISCONF/);
  expect(send("get a")).toBe("$1 1");
  expect(send("info persistence")).toContain("aof_last_write_status:err");
});

test("the key limit is in bytes, and is for keys alone", () => {
  const send = connect(newContext({ maxKeyBytes: 3 }));
  expect(send("mset \xe2\x82\xac long \xff\xff\xff long")).toBe("+OK");
  expect(send("mset a 1 a\xe2\x82\xac 2")).toBe("-ERR key is too long: the limit is 3 bytes");
  expect(send("get a")).toBe("$-1");
});

test("the store's own limit on a key is an error reply too", () => {
  const reply = execute(newContext({ maxKeyBytes: 1e6 }), ["set", "k".repeat(70_000), "1"]);
  expect(reply).toEqual({ kind: "error", text: "ERR A key can be at most 65535 bytes long" });
});
