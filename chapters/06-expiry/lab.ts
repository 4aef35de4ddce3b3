import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { Dict } from "#work/05-progressive-rehash/dict.ts";
import { Keyspace } from "#work/06-expiry/keyspace.ts";
import { FakeClock } from "../../test/harness/fake-clock.ts";
import type { Chart } from "../../test/harness/lab.ts";
import { seededRandom, steadyHash } from "../../test/harness/random.ts";

const TICK_MS = 100;
const TICKS_PER_SECOND = 1000 / TICK_MS;
const WRITES_PER_TICK = 50;
const READS_PER_TICK = 10;
const TTL_MS = 4000;
const BURST = { second: 20, keys: 20_000 };
/** What a round of sampling is taken to cost. It is fixed, so that every run is the same. */
const ROUND_MS = 0.125;
const SECONDS_SHOWN = [4, 10, 20, 23, 24, 25, 30, 40];
/** A stretch before the burst, in which the store has settled down. */
const CALM = { from: 10, to: 20 };

const STRATEGIES: [name: string, tick: (store: Keyspace) => void][] = [
  ["lazy only", () => {}],
  ["sweep", (store) => store.sweep()],
  ["sampling", (store) => store.sample()],
];

interface Tick {
  live: number;
  dead: number;
  /** How many keys active expiry met. */
  met: number;
}

export default function* lab(): Iterable<Chart> {
  const runs = STRATEGIES.map(([, tick]) => simulate(tick));
  yield {
    id: "dead",
    kind: "table",
    title: "Dead keys still held",
    columns: ["second", "live keys", ...STRATEGIES.map(([name]) => name)],
    rows: SECONDS_SHOWN.map((second) => {
      const ticks = runs.map((run) => run[second * TICKS_PER_SECOND]);
      return [second, ticks[0].live, ...ticks.map(({ dead }) => dead)];
    }),
  };
  yield {
    id: "work",
    kind: "table",
    title: "Keys met by active expiry in one tick",
    columns: ["strategy", "average before the burst", "most"],
    rows: STRATEGIES.map(([name], index) => {
      const met = runs[index].map((tick) => tick.met);
      const calm = met.slice(CALM.from * TICKS_PER_SECOND, CALM.to * TICKS_PER_SECOND);
      const average = calm.reduce((sum, count) => sum + count) / calm.length;
      return [name, Math.round(average), Math.max(...met)];
    }),
  };
  yield {
    id: "restart",
    kind: "bars",
    title: "Keys with no deadline that a process can read",
    bars: [
      ["after setting them", keysSeenByProcess("write")],
      ["after a restart", keysSeenByProcess("read")],
    ],
  };
}

/** Runs the same traffic whatever the strategy, and notes how things stand after each tick. */
function simulate(expireActively: (store: Keyspace) => void): Tick[] {
  const clock = new FakeClock();
  const traffic = seededRandom(1);
  let met = 0;
  class CountingDict extends Dict<string, number> {
    override scan(cursor: number, visit: (key: string, deadline: number) => void): number {
      return super.scan(cursor, (key, deadline) => {
        met++;
        visit(key, deadline);
      });
    }
  }
  class TimedKeyspace extends Keyspace {
    override randomKeys(count: number): string[] {
      clock.elapsed += ROUND_MS;
      return super.randomKeys(count);
    }
  }
  const store = new TimedKeyspace({
    clock,
    random: seededRandom(2),
    tables: {
      values: () => new Dict<string, string>({ hash: steadyHash }),
      deadlines: () => new CountingDict({ hash: steadyHash }),
    },
  });

  // Every key lives equally long, so they die in the order in which they were written.
  const deadlines: number[] = [];
  let died = 0;
  const ticks: Tick[] = [];
  for (let tick = 0; tick <= Math.max(...SECONDS_SHOWN) * TICKS_PER_SECOND; tick++) {
    const burst = tick === BURST.second * TICKS_PER_SECOND ? BURST.keys : 0;
    for (let write = 0; write < WRITES_PER_TICK + burst; write++) {
      store.set(`session:${deadlines.length}`, "x", { ttlMs: TTL_MS });
      deadlines.push(clock.wall + TTL_MS);
    }
    for (let read = 0; read < READS_PER_TICK; read++) {
      store.get(`session:${Math.floor(traffic() * deadlines.length)}`);
    }
    met = 0;
    expireActively(store);
    while (deadlines[died] <= clock.wall) died++;
    const live = deadlines.length - died;
    ticks.push({ live, dead: store.size - live, met });
    clock.advance(TICK_MS);
  }
  return ticks;
}

function keysSeenByProcess(role: "write" | "read"): number {
  const program = fileURLToPath(new URL("lab-process.ts", import.meta.url));
  const output = execFileSync(process.execPath, [...process.execArgv, program, role]);
  return Number(String(output).trim().split("\n").at(-1));
}
