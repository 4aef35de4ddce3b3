import { describe, expect, test, vi } from "vitest";
import { frame } from "../support/rig.ts";
import { TestServer } from "../support/test-server.ts";

/** Sends `input` from a new client, and gives all that comes back. */
function ask(server: TestServer, input: string | Buffer): string {
  const client = server.connect();
  client.send(input);
  server.settle();
  return client.read();
}

describe("replies", () => {
  test("each client is answered in its own framing and version", () => {
    const server = new TestServer();
    expect(ask(server, frame("GET k"))).toBe("-ERR key not found\n");
    expect(ask(server, "GET k\r\nHELLO 3\r\nGET k\r\n")).toMatch(/^\$-1\r\n%7\r\n.*_\r\n$/s);
  });

  test("one that is over the output limit becomes an error, between its neighbours", () => {
    const server = new TestServer({ "max-output-bytes": 2 ** 20 });
    server.store.keyspace.set("k", "v".repeat(500_000));
    expect(ask(server, `ECHO é\r\nMGET ${"k ".repeat(30_000)}\r\nPING\r\n`)).toBe(
      "$2\r\né\r\n-ERR reply is too big: the limit is 1048576 bytes\r\n+PONG\r\n",
    );
  });

  test("one that is just at the limit is sent", () => {
    const server = new TestServer({ "max-output-bytes": 17 });
    expect(ask(server, "ECHO 0123456789\r\n")).toBe("$10\r\n0123456789\r\n");
    expect(ask(server, "ECHO 0123456789a\r\n")).toMatch(/^-ERR reply is too big/);
  });

  test("arrays keep their place among small replies", () => {
    expect(ask(new TestServer(), "PING\r\nMGET a\r\nMGET b\r\nPING\r\n")).toBe(
      "+PONG\r\n*1\r\n$-1\r\n*1\r\n$-1\r\n+PONG\r\n",
    );
  });
});

describe("limits", () => {
  test.each([
    ["max-value-bytes", "*1\r\n$9\r\n", "invalid bulk length"],
    ["max-arguments", "*9\r\n", "invalid multibulk length"],
    ["max-line-bytes", "123456789", "too big inline request"],
    ["max-input-bytes", "123456789", "too much unread input"],
    ["max-key-bytes", "GET 123456789\r\n", "key is too long"],
  ])("past %s, that client gets an error and the others go on", (name, input, problem) => {
    const server = new TestServer({ [name]: 8 });
    expect(ask(server, input)).toContain(problem);
    expect(ask(server, "PING\r\n")).toBe("+PONG\r\n");
  });
});

describe("the host", () => {
  test("INFO counts clients, commands and turns", () => {
    const server = new TestServer();
    ask(server, "PING\r\nPING\r\n");
    server.fakeClock.advance(61_500);
    const lines = ask(server, "INFO\r\n").split("\r\n");
    const counts = ["connected_clients:2", "total_commands_processed:3", "total_turns:2"];
    const others = ["uptime_in_seconds:61", "tcp_port:9999", "# Memory", "aof_enabled:1"];
    expect(lines).toEqual(expect.arrayContaining([...counts, ...others]));
  });

  test("CONFIG GET knows our names and Redis's", () => {
    const server = new TestServer();
    const get = (name: string): string => ask(server, `CONFIG GET ${name}\r\n`).split("\r\n")[4];
    const names = ["save", "appendonly", "appendfsync", "hz", "protected-mode"];
    expect(names.map(get)).toEqual(["", "yes", "always", "10", "yes"]);
  });

  test("a SHUTDOWN whose save fails is refused", () => {
    const server = new TestServer({ "aof-enabled": false });
    server.fakeDisk.room = 0;
    expect(ask(server, "SET k 1\r\nSHUTDOWN\r\nGET k\r\n")).toMatch(/MISCONF.*\r\n\$1\r\n1\r\n$/);
    expect(server.isStopped).toBe(false);
  });

  test.each([
    ["SHUTDOWN", 1],
    ["SHUTDOWN NOSAVE", 0],
  ])("with the log off, %s saves %i times", (command, times) => {
    const server = new TestServer({ "aof-enabled": false });
    const save = vi.spyOn(server.store, "save");
    ask(server, `SET k 1\r\n${command}\r\n`);
    expect(server.isStopped).toBe(true);
    expect(save).toHaveBeenCalledTimes(times);
  });

  test("no command runs after SHUTDOWN has saved", () => {
    const server = new TestServer({ "aof-enabled": false });
    server.connect().send("SET k 1\r\nSHUTDOWN\r\n");
    expect(ask(server, "SET k 2\r\n")).toBe("");
    expect(server.afterPowerCut().store.get("k")).toBe("1");
  });

  test("a last sync that fails is not a clean stop", () => {
    const server = new TestServer({ appendfsync: "no" });
    ask(server, "SET k 1\r\n");
    server.fakeDisk.failNext("sync");
    server.stop();
    expect([server.stopsSeen, server.fakeDisk.openFiles]).toEqual([["LogFailedError"], 0]);
  });

  test("a rewrite that fails is reported once", () => {
    const server = new TestServer();
    server.fakeDisk.failNext("create");
    ask(server, "BGREWRITEAOF\r\n");
    server.tick();
    server.tick();
    expect(server.reported).toEqual([expect.stringMatching(/^A rewrite failed.*EIO/)]);
  });
});
