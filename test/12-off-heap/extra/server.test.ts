import { afterAll, expect, test } from "vitest";
import { status } from "#work/09-protocol/reply.ts";
import { Link } from "#work/10-server/client-link.ts";
import { DEFAULT_CONFIG } from "#work/10-server/config.ts";
import { startServer } from "#work/10-server/listen.ts";
import { OffHeapMap } from "#work/12-off-heap/off-heap-map.ts";
import { offHeapTables } from "#work/12-off-heap/off-heap-tables.ts";
import {
  cleanUp,
  HOST,
  newFolder,
  serve,
  serveCommand,
} from "../../10-server/extra/server-process.ts";

afterAll(cleanUp);

/** Runs `work` as a client of chapter 10's server on off-heap tables, and then stops the server. */
async function withServer(dir, options, work) {
  const tables = offHeapTables(options);
  const running = await startServer({ ...DEFAULT_CONFIG, port: 0, dir }, () => {}, { tables });
  const link = await Link.open(HOST, running.port);
  try {
    await work((...words) => link.ask(words), running.server.store);
  } finally {
    link.close();
    await running.stop();
  }
}

test("the server keeps any value and its deadline, through a restart", async () => {
  const dir = newFolder();
  const values = ["", "a\r\n\0", "é€😀", "\udcff", "x".repeat(300_000)];
  const keys = values.map((value) => `key${value.slice(0, 9)}`);
  await withServer(dir, {}, async (ask, store) => {
    expect(store.keyspace.values).toBeInstanceOf(OffHeapMap);
    await ask("SET", "gone", "v");
    await ask("FLUSHALL");
    await ask("MSET", ...keys.flatMap((key, index) => [key, values[index]]));
    await ask("SAVE");
    await ask("SET", "timed", "v", "PXAT", "4000000000000");
  });
  await withServer(dir, {}, async (ask, store) => {
    expect(await ask("MGET", "gone", ...keys)).toEqual([null, ...values]);
    expect(store.deadline("timed")).toBe(4_000_000_000_000);
  });
});

test("a full table gives a client a clear error, and the server goes on", async () => {
  await withServer(newFolder(), { offsetBits: 4, maxPages: 1 }, async (ask) => {
    await ask("MSET", "a", "1", "b", "2", "c", "3");
    expect(JSON.stringify(await ask("SET", "d", "4"))).toContain("The table is full");
    expect(await ask("MGET", "a", "b", "c", "d")).toEqual(["1", "2", "3", null]);
    await ask("DEL", "a");
    expect(await ask("SET", "d", "4")).toEqual(status("OK"));
  });
});

test("serve --solutions puts its first key in a page", async () => {
  const probe = `globalThis.Int32Array = new Proxy(Int32Array, {
    construct(type, args) {
      if (typeof args[0] === "number") console.log(args[0], "words");
      return new type(...args);
    },
  });`;
  const [node, ...args] = serveCommand(newFolder());
  const preload = `--import=data:text/javascript,${encodeURIComponent(probe)}`;
  const server = await serve([node, preload, ...args]);
  const link = await Link.open(HOST, server.port);
  await link.ask(["SET", "a", "1"]);
  expect(await link.ask(["GET", "a"])).toBe("1");
  await link.ask(["SHUTDOWN"]).catch(() => {});
  // A page of class 5 has 13,107 blocks.
  expect((await server.ended).stdout).toMatch(/Listening[\s\S]*\n65535 words/);
});
