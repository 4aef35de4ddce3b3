import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DurableStore } from "#work/07-aof/durable-store.ts";
import { type Host, newSession } from "#work/09-protocol/context.ts";
import { execute } from "#work/09-protocol/execute.ts";
import { matches, type Token, tokensOf } from "#work/09-protocol/glob.ts";
import { DEFAULT_LIMITS } from "#work/09-protocol/limits.ts";
import { RespParser } from "#work/09-protocol/resp-parser.ts";
import { movesIn } from "../../test/harness/byte-costs.ts";
import { type Chart, median, timed } from "../../test/harness/lab.ts";
import { remove } from "../../test/harness/remove.ts";
import { SimulatedDisk } from "../../test/harness/simulated-disk.ts";
import { bytes, resp } from "../../test/harness/wire.ts";

const PACKET_BYTES = 1460;
const BATCH = 100;
const SETS = bytes(
  Array.from({ length: BATCH }, (_, index) => resp(["SET", `k${index}`, "v"])).join(""),
);

export default function* lab(): Iterable<Chart> {
  yield {
    id: "moves",
    kind: "table",
    title: "Times that each byte is moved, as one value arrives in chunks",
    columns: ["value, KB", "your inbox", "Buffer.concat"],
    rows: [10, 100, 1000, 10_000].map((kilobytes) => [kilobytes, ...countMoves(kilobytes * 1000)]),
  };
  yield {
    id: "stars",
    kind: "table",
    title: "Byte tests to find that *a*a…b does not match 28 a's",
    columns: ["stars", "your matches", "plain recursion"],
    rows: [2, 4, 6, 8].map((stars) => [
      stars,
      ...[matches, recurse].map((match) => countTests(match, stars)),
    ]),
  };
  yield {
    id: "syncs",
    kind: "table",
    title: "One chunk of pipelined SETs, with appendfsync always",
    columns: ["commands", "replies leave in", "syncs"],
    rows: [1, 10, 100].map((count) => [count, "1 write", countSyncs(count)]),
  };
  yield {
    id: "time",
    kind: "bars",
    title: "Time for that chunk of 100 on your disk, against one sync for all",
    varies: true,
    unit: "×",
    bars: timeOnDisk(),
  };
}

/** Joining copies all that is held each time, so its count needs no run. */
function countMoves(size: number): [own: number, joined: number] {
  const request = bytes(resp(["SET", "a", "x".repeat(size)]));
  const parser = new RespParser();
  let [own, joined, commands] = [0, 0, 0];
  for (let start = 0; start < request.length; start += PACKET_BYTES) {
    joined += parser.inbox.size;
    own += movesIn(parser.inbox, () => parser.feed(request.subarray(start, start + PACKET_BYTES)));
    if (parser.next() !== null) commands++;
  }
  if (commands !== 1) throw new Error("The command did not come out");
  return [own / request.length, joined / request.length];
}

function recurse(tokens: readonly Token[], key: Uint8Array, next = 0, at = 0): boolean {
  const token = tokens[next];
  if (token === undefined) return at === key.length;
  const isLeft = at < key.length;
  if (token !== "*") return isLeft && token.has(key[at]) && recurse(tokens, key, next + 1, at + 1);
  return recurse(tokens, key, next + 1, at) || (isLeft && recurse(tokens, key, next, at + 1));
}

function countTests(match: typeof matches, stars: number): number {
  let tests = 0;
  class CountedSet extends Set<number> {
    override has(byte: number): boolean {
      tests++;
      return super.has(byte);
    }
  }
  const tokens = tokensOf(`${"*a".repeat(stars)}b`);
  match(
    tokens.map((token) => (token === "*" ? token : new CountedSet(token))),
    bytes("a".repeat(28)),
  );
  return tests;
}

/** Runs the commands in `chunk`, as a server would. A SET asks nothing of the host. */
function runSets(store: DurableStore, chunk: Buffer): void {
  const context = { store, session: newSession(), host: {} as Host, limits: DEFAULT_LIMITS };
  const parser = new RespParser();
  parser.feed(chunk);
  for (let args = parser.next(); args !== null; args = parser.next()) execute(context, args);
}

function countSyncs(count: number): number {
  const disk = new SimulatedDisk();
  const store = DurableStore.open("kvbook.aof", { disk });
  const before = disk.count("sync");
  runSets(store, bytes(resp(["SET", "a", "1"]).repeat(count)));
  return disk.count("sync") - before;
}

function timeOnDisk(): [label: string, ratio: number][] {
  const folder = mkdtempSync(join(tmpdir(), "kvbook-lab-"));
  try {
    const [once, each] = (["no", "always"] as const).map((appendfsync) => {
      const store = DurableStore.open(join(folder, `${appendfsync}.aof`), { appendfsync });
      const serve = (): void => {
        runSets(store, SETS);
        store.sync();
      };
      const times = Array.from({ length: appendfsync === "no" ? 41 : 5 }, () => timed(serve));
      store.close();
      return median(times);
    });
    return [
      ["one sync for all", 1],
      ["a sync for each", each / once],
    ];
  } finally {
    remove(folder);
  }
}
