import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Dict } from "#work/05-progressive-rehash/dict.ts";
import type { TableFactory } from "#work/06-expiry/options.ts";
import { RewritingStore } from "#work/08-rewrite/rewriting-store.ts";
import { FakeClock } from "../../test/harness/fake-clock.ts";
import { type Chart, collectGarbage, median, timed } from "../../test/harness/lab.ts";
import { steadyHash } from "../../test/harness/random.ts";
import { remove } from "../../test/harness/remove.ts";

const WRITES_PER_TICK = 100;
const HISTORY_LENGTHS = [1000, 10_000, 100_000, 200_000];
const MANY_KEYS = 150_000;
const RACE_KEYS = 4000;
const RACE_STEPS = 500;
const MOST_TICKS = 10_000;

const tables: TableFactory = {
  values: () => new Dict<string, string>({ hash: steadyHash, clock: new FakeClock() }),
  deadlines: () => new Dict<string, number>({ hash: steadyHash, clock: new FakeClock() }),
};
/** With these, the charts of counts come out the same in every run. */
const STEADY = { appendfsync: "no", clock: new FakeClock(), tables } as const;

export default function* lab(): Iterable<Chart> {
  const folder = mkdtempSync(join(tmpdir(), "kvbook-"));
  try {
    yield growth(join(folder, "growth"));
    yield pauses(join(folder, "pauses"));
    yield race(join(folder, "race"));
    yield sharing(join(folder, "sharing"));
  } finally {
    remove(folder);
  }
}

function fill(store: RewritingStore, from: number, count: number): void {
  for (let index = from; index < from + count; index++) store.set(`key${index}`, "value");
}

/** Rewrites the log, with `between` before each tick, and gives the time that each tick took. */
function rewrite(store: RewritingStore, between: (tick: number) => void): number[] {
  const times: number[] = [];
  store.startRewrite();
  while (store.rewriteState !== "idle" && times.length < MOST_TICKS) {
    between(times.length);
    times.push(timed(() => store.tick()));
  }
  return times;
}

function growth(path: string): Chart {
  const store = RewritingStore.open(path, STEADY);
  let written = 0;
  let unrewritten = store.log.size;
  let largest = 0;
  const rows = HISTORY_LENGTHS.map((writes) => {
    for (; written < writes; written += WRITES_PER_TICK) {
      const before = store.log.size;
      fill(store, 0, WRITES_PER_TICK);
      unrewritten += store.log.size - before;
      largest = Math.max(largest, store.log.size);
      store.tick();
    }
    return [writes, unrewritten, largest, store.info().rewrites];
  });
  store.close();
  return {
    id: "growth",
    kind: "table",
    title: `The same ${WRITES_PER_TICK} keys, written again and again`,
    columns: ["writes", "bytes logged", "largest log so far", "rewrites"],
    rows,
  };
}

function pauses(path: string): Chart {
  const store = RewritingStore.open(path, { appendfsync: "no", rewriteGrowth: 0, tables });
  fill(store, 0, MANY_KEYS);
  store.sync();
  store.keyspace.values.rehashFor(Number.POSITIVE_INFINITY);
  collectGarbage();
  const save = timed(() => store.save());
  collectGarbage();
  const ticks = rewrite(store, () => fill(store, 0, WRITES_PER_TICK));
  store.close();
  return {
    id: "pauses",
    kind: "bars",
    title: `How long a client waits, with ${MANY_KEYS.toLocaleString("en")} keys, as a share of one save`,
    varies: true,
    unit: "%",
    bars: [
      ["save", 100],
      ["the longest tick of a rewrite", (100 * Math.max(...ticks)) / save],
      ["a usual tick", (100 * median(ticks)) / save],
    ],
  };
}

function race(path: string): Chart {
  const rows = [0, 250, 500, 1000].map((perTick) => {
    const options = { ...STEADY, rewriteGrowth: 0, rewriteSliceSteps: RACE_STEPS };
    const store = RewritingStore.open(`${path}-${perTick}`, options);
    fill(store, 0, RACE_KEYS);
    const ticks = rewrite(store, (tick) => fill(store, RACE_KEYS + tick * perTick, perTick));
    store.close();
    return [perTick, ticks.length, store.size];
  });
  return {
    id: "race",
    kind: "table",
    title: `A rewrite of ${RACE_KEYS.toLocaleString("en")} keys, at ${RACE_STEPS} scan steps a tick`,
    columns: ["new keys a tick", "ticks to finish", "keys by then"],
    rows,
  };
}

function sharing(path: string): Chart {
  const owner = RewritingStore.open(path, { appendfsync: "no" });
  fill(owner, 0, RACE_KEYS);
  const readAll = (): void => {
    for (let index = 0; index < RACE_KEYS; index++) owner.get(`key${index}`);
  };
  const read = median([1, 2, 3].map(() => timed(readAll))) / RACE_KEYS;
  let refusal = "let in";
  try {
    RewritingStore.open(path).close();
  } catch (error) {
    refusal = (error as Error).name;
  }
  owner.close();
  const takeTurn = (): void => {
    const guest = RewritingStore.open(path);
    guest.get("key0");
    guest.close();
  };
  const turn = median([1, 2, 3].map(() => timed(takeTurn)));
  return {
    id: "sharing",
    kind: "table",
    title: `Reading one key of ${RACE_KEYS.toLocaleString("en")}`,
    varies: true,
    columns: ["who", "time, × the first row's"],
    rows: [
      ["the program that has the store open", 1],
      ["anyone else, meanwhile", refusal],
      ["taking turns: open, read, close", Math.round(turn / read)],
    ],
  };
}
