import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Keyspace } from "#work/06-expiry/keyspace.ts";
import { DurableStore } from "#work/07-aof/durable-store.ts";
import { SYNC_POLICIES, type SyncPolicy } from "#work/07-aof/log.ts";
import { FakeClock } from "../../test/harness/fake-clock.ts";
import { type Chart, median, timed } from "../../test/harness/lab.ts";
import { remove } from "../../test/harness/remove.ts";
import { SimulatedDisk } from "../../test/harness/simulated-disk.ts";

const WRITES_PER_TICK = 100;
const CRASH_AFTER = 999;
const LIVE_KEYS = 100;
const HISTORY_LENGTHS = [100, 1000, 10_000, 100_000];
const ROUNDS = 9;
/** A slow disk gets fewer rounds, so that the lab still ends soon. */
const MOST_MS = 1500;

export default function* lab(): Iterable<Chart> {
  yield { id: "dump", kind: "text", title: 'The log after set("€", "hi", 5 s)', lines: hexDump() };
  yield {
    id: "loss",
    kind: "table",
    title: `Acknowledged writes lost, of ${CRASH_AFTER}, with a tick every ${WRITES_PER_TICK}`,
    columns: ["appendfsync", "process killed", "power cut"],
    rows: SYNC_POLICIES.map((policy) => [policy, lost(policy, "kill"), lost(policy, "powerCut")]),
  };
  const folder = mkdtempSync(join(tmpdir(), "kvbook-"));
  try {
    yield speeds(folder);
    yield growth(folder);
  } finally {
    remove(folder);
  }
}

function hexDump(): string[] {
  const disk = new SimulatedDisk();
  DurableStore.open("log", { disk, clock: new FakeClock() }).set("€", "hi", { ttlMs: 5000 });
  const bytes = disk.peek("log")?.bytes ?? Buffer.of();
  const number = (field: Buffer): string => `${field.readUIntLE(0, Math.min(field.length, 6))}`;
  const text = (field: Buffer): string => `"${field}"`;
  const fields: [name: string, length: number, read?: (field: Buffer) => string][] = [
    ["magic", 8, text],
    ["version", 4, number],
    ["flags", 4, number],
    ["created at", 8, number],
    ["CRC of the header", 8],
    ["CRC of the record", 8],
    ["body length", 4, number],
    ["op", 1, number],
    ["key length", 2, number],
    ["value length", 4, number],
    ["deadline", 8, number],
    ["key", 3, text],
    ["value", 2, text],
  ];
  let offset = 0;
  return fields.map(([name, length, read]) => {
    const field = bytes.subarray(offset, offset + length);
    const hex = field.toString("hex").replace(/../g, "$& ");
    const line = `${String(offset).padStart(2)}  ${hex.padEnd(25)} ${name} ${read?.(field) ?? ""}`;
    offset += length;
    return line;
  });
}

function lost(appendfsync: SyncPolicy, crash: "kill" | "powerCut"): number {
  const disk = new SimulatedDisk();
  const store = DurableStore.open("log", { disk, appendfsync });
  for (let count = 1; count <= CRASH_AFTER; count++) {
    store.set(`key${count}`, "value");
    if (count % WRITES_PER_TICK === 0) store.tick();
  }
  disk[crash]();
  return CRASH_AFTER - DurableStore.open("log", { disk }).size;
}

/** The usual time for `work`, which is run a few times. */
function usualTime(work: () => void): number {
  const times: number[] = [];
  const stopAt = performance.now() + MOST_MS;
  while (times.length < ROUNDS && performance.now() < stopAt) times.push(timed(work));
  return median(times);
}

function speeds(folder: string): Chart {
  const writeTo = (store: Keyspace | DurableStore): void => {
    for (let index = 0; index < WRITES_PER_TICK; index++) store.set(`key${index}`, "value");
  };
  const keyspace = new Keyspace();
  const warmUp = DurableStore.open(join(folder, "warm-up"), { appendfsync: "no" });
  for (let round = 0; round < 100; round++) for (const it of [keyspace, warmUp]) writeTo(it);
  warmUp.close();

  const inMemory = usualTime(() => writeTo(keyspace));
  const bars = SYNC_POLICIES.map((appendfsync): [string, number] => {
    const store = DurableStore.open(join(folder, appendfsync), { appendfsync });
    const time = usualTime(() => {
      writeTo(store);
      store.tick();
    });
    store.close();
    return [appendfsync, time / inMemory];
  });
  const title = "Time for a set on your disk, as a multiple of chapter 6's";
  return { id: "speed", kind: "bars", title, varies: true, unit: "×", bars };
}

function growth(folder: string): Chart {
  const path = join(folder, "growth");
  let written = 0;
  const measured = HISTORY_LENGTHS.map((writes) => {
    const store = DurableStore.open(path, { appendfsync: "no" });
    for (; written < writes; written++) store.set(`key${written % LIVE_KEYS}`, "value");
    store.close();
    const restart = usualTime(() => DurableStore.open(path).close());
    return { writes, keys: store.size, bytes: store.info().logBytes, restart };
  });
  const [first] = measured;
  return {
    id: "growth",
    kind: "table",
    title: "The same keys, written again and again",
    varies: true,
    columns: ["writes", "keys", "log bytes", "time to restart, × the first row's"],
    rows: measured.map((it) => [it.writes, it.keys, it.bytes, it.restart / first.restart]),
  };
}
