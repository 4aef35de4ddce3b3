import { once } from "node:events";
import { mkdirSync, rmdirSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, inject, test } from "vitest";
import { RewritingStore } from "#work/08-rewrite/rewriting-store.ts";
import { OK } from "#work/09-protocol/reply.ts";
import { HungUpError, Link } from "#work/10-server/client-link.ts";
import { seededRandom } from "../../harness/random.ts";
import { cleanUp, HOST, newFolder, serve, serveCommand } from "./server-process.ts";

const KILLS = 3;
const WRITERS = 4;
/** So many keys make a rewrite take several ticks, with writes in between. */
const BALLAST = 40_000;
const PATIENCE = { timeout: 60_000, interval: 10 };

afterAll(cleanUp);

/** Repeats `step` on a connection of its own, until the server dies. */
async function untilKilled(port, step) {
  const link = await Link.open(HOST, port);
  try {
    for (;;) await step(link);
  } catch (error) {
    if (!(error instanceof HungUpError)) throw error;
  }
}

test.concurrent("kill -9 takes back nothing that a writer or a reader was told", async ({
  expect,
}) => {
  const random = seededRandom(inject("kvbook").seed);
  const command = serveCommand(newFolder(), "--hz", "200", "--aof-rewrite-min-size", "1kb");
  // A writer's nth change sets its counter to n and adds a key, so a gap or half of one shows.
  const writers = Array.from({ length: WRITERS }, (_, id) => ({ id, sent: 0, told: 0, seen: 0 }));
  const counters = writers.map(({ id }) => `counter:${id}`);
  const itemOf = (id, count) => [`item:${id}:${count}`, `${count}`.padEnd(200, ".")];

  for (let kills = 0; ; kills++) {
    const { port, stop } = await serve(command);
    const link = await Link.open(HOST, port);
    for (const writer of writers) {
      const found = Number(await link.ask(["get", counters[writer.id]]));
      expect(found, "what was acknowledged").toBeGreaterThanOrEqual(writer.told);
      expect(found, "what was read").toBeGreaterThanOrEqual(writer.seen);
      expect(found, "what was sent").toBeLessThanOrEqual(writer.sent);
      const items = Array.from({ length: found + 1 }, (_, index) => itemOf(writer.id, index + 1));
      const values = await link.ask(["mget", ...items.map(([key]) => key)]);
      expect(values).toEqual([...items.slice(0, -1).map(([, value]) => value), null]);
      writer.sent = writer.told = writer.seen = found;
    }
    if (kills === 0) {
      const ballast = Array.from({ length: BALLAST }, (_, index) => [`${index}`, ""]);
      await link.ask(["mset", ...ballast.flat()]);
    }
    const written = writers.reduce((sum, { told }) => sum + told + Math.sign(told), BALLAST);
    expect(await link.ask(["dbsize"])).toBe(BigInt(written));
    if (kills === KILLS) break;

    const before = writers.map(({ seen }) => seen);
    const work = Promise.all([
      ...writers.map((writer) =>
        untilKilled(port, async (own) => {
          const count = ++writer.sent;
          const change = [counters[writer.id], `${count}`, ...itemOf(writer.id, count)];
          expect(await own.ask(["mset", ...change])).toEqual(OK);
          writer.told = count;
        }),
      ),
      untilKilled(port, async (own) => {
        const values = await own.ask(["mget", ...counters]);
        for (const writer of writers) writer.seen = Number(values[writer.id]);
      }),
      untilKilled(port, (own) => own.ask(["bgrewriteaof"])),
    ]);
    const isBusy = async () =>
      writers.every(({ id, seen }) => seen > before[id] + 10) &&
      /aof_rewrites:[1-9]/.test(await link.ask(["info", "persistence"]));
    await expect.poll(isBusy, PATIENCE).toBe(true);
    await sleep(random() * 300);
    expect((await stop("SIGKILL")).code).toBe(null);
    await work;
  }
});

// Windows has no limit on the size of a process's files.
if (process.platform !== "win32") {
  test.concurrent("a disk that takes no more refuses writes, serves reads, and recovers", async ({
    expect,
  }) => {
    const dir = newFolder();
    // The system lets no file of this process grow past 2,048 blocks: 1 or 2 MiB, by the shell.
    const limited = ["sh", "-c", 'ulimit -f 2048 && exec "$@"', "sh"];
    const server = await serve([...limited, ...serveCommand(dir, "--aof-rewrite-growth", "0")]);
    const link = await Link.open(HOST, server.port);
    const filler = (count) => `${count}`.padEnd(100_000, ".");
    let count = 0;
    let reply = OK;
    while (reply.kind === "status" && count < 50) {
      reply = await link.ask(["set", "key", filler(++count)]);
    }
    expect(reply.text).toMatch(/^MISCONF Errors writing to the AOF file: EFBIG/);
    const other = await Link.open(HOST, server.port);
    expect(await other.ask(["set", "other", filler(0)])).toEqual(reply);
    expect(await other.ask(["mget", "key", "other"])).toEqual([filler(count - 1), null]);

    // A rewrite leaves one record, and so there is room again.
    await link.ask(["bgrewriteaof"]);
    await expect.poll(() => link.ask(["set", "other", filler(0)]), PATIENCE).toEqual(OK);
    await server.stop("SIGKILL");
    const store = RewritingStore.open(join(dir, "appendonly.aof"));
    expect(store.cut).toBe(null);
    expect(Object.fromEntries(store)).toEqual({ key: filler(count - 1), other: filler(0) });
    store.close();
  });
}

test.concurrent("a rewrite that fails is reported, harms nothing, and is tried again", async ({
  expect,
}) => {
  const dir = newFolder();
  const server = await serve(serveCommand(dir));
  const link = await Link.open(HOST, server.port);
  const info = () => link.ask(["info", "persistence"]);
  const obstacle = join(dir, "appendonly.aof.rewriting");
  mkdirSync(obstacle);
  await link.ask(["set", "before", "1"]);
  const warning = once(server.child.stderr, "data");
  await link.ask(["bgrewriteaof"]);
  expect((await warning)[0]).toContain("A rewrite failed, and will be tried again");
  expect(await link.ask(["set", "after", "2"])).toEqual(OK);
  rmdirSync(obstacle);
  await expect.poll(info, PATIENCE).toContain("aof_rewrites:1");
  await server.stop("SIGKILL");
  const store = RewritingStore.open(join(dir, "appendonly.aof"));
  expect(Object.fromEntries(store)).toEqual({ before: "1", after: "2" });
  store.close();
});
