import { bucketsView } from "../harness/chains.ts";
import { DONE, type PlayCommand, type Playground, requireRange } from "../harness/playground.ts";
import { raw } from "../harness/steps.ts";
import type { Trace } from "../harness/trace.ts";
import { type BucketsView, keyText } from "../harness/views.ts";
import { deadlinesView, held } from "./support/rig.ts";
import { meterOf, STORE_IMPORTS, type TestStore } from "./support/test-store.ts";

const MOST_FILLED = 10_000;
const A_YEAR_MS = 365 * 24 * 60 * 60 * 1000;

/** The buckets that a sweep goes through, and the one at which the next will begin. */
function sweptBuckets({ deadlines, cursor, clock }: TestStore): BucketsView[] {
  const tables = deadlines.table.tables();
  const smallest = Math.min(...tables.map(({ buckets }) => buckets.length));
  return tables.map((table) => {
    const title = table === deadlines.table.old ? "deadlines, the old table" : "deadlines";
    const view = bucketsView(title, table.buckets, ({ key, value }) => ({
      key,
      text: keyText(key) + (value <= clock.wall ? " (dead)" : ""),
    }));
    return { ...view, markers: [{ index: cursor & (smallest - 1), text: "cursor" }] };
  });
}

function onKey(method: string, about: string): PlayCommand {
  return {
    usage: `${method} KEY`,
    about,
    run: (t, key: string) => t.run`store.${raw(method)}(${key})`,
  };
}

function setKey(t: Trace, key: string, value: string, ttlMs?: number): typeof DONE {
  if (ttlMs === undefined) {
    t.run`store.set(${key}, ${value})`;
  } else {
    requireRange("MS", ttlMs, 1, A_YEAR_MS);
    t.run`store.set(${key}, ${value}, ${{ ttlMs }})`;
  }
  return DONE;
}

export default {
  imports: STORE_IMPORTS,
  setup(t) {
    const store: TestStore = t.run`const store = newStore()`;
    t.watch({
      check() {
        meterOf(store).reset();
        held(store);
      },
      views: () => [deadlinesView(store), ...sweptBuckets(store)],
    });
  },
  commands: [
    { usage: "set KEY VALUE [MS]", about: "store a value, for MS or for ever", run: setKey },
    onKey("get", "look a key up"),
    onKey("delete", "remove a key"),
    {
      usage: "pexpire KEY MS",
      about: "make a key die in MS",
      run: (t, key: string, ms: number) => t.run`store.pexpire(${key}, ${ms})`,
    },
    onKey("persist", "take a key's deadline away"),
    onKey("pttl", "the milliseconds left"),
    onKey("ttl", "the seconds left"),
    { usage: "keys", about: "loop over the live keys", run: (t) => t.run`[...store.keys()]` },
    {
      usage: "fill COUNT MS",
      about: "set k0, k1 and so on, to die in MS",
      run(t, count: number, ttlMs: number) {
        requireRange("COUNT", count, 0, MOST_FILLED);
        requireRange("MS", ttlMs, 1, A_YEAR_MS);
        t.loop(count, () => t.run`store.set("k" + i, "x", ${{ ttlMs }})`);
        return DONE;
      },
    },
    {
      usage: "advance MS",
      about: "let time pass",
      run(t, ms: number) {
        requireRange("MS", ms, 0, A_YEAR_MS);
        t.run`store.clock.advance(${ms})`;
        return DONE;
      },
    },
    {
      usage: "jump MS",
      about: "set the wall clock forwards, or back",
      run(t, ms: number) {
        requireRange("MS", ms, -A_YEAR_MS, A_YEAR_MS);
        t.run`store.clock.wall += ${ms}`;
        return DONE;
      },
    },
    { usage: "sweep", about: "check the next ten keys", run: (t) => t.run`store.sweep()` },
    {
      usage: "sample [MS]",
      about: "sample within a budget; a round takes 1 ms",
      run(t, budgetMs?: number) {
        if (budgetMs === undefined) return t.run`store.sample()`;
        requireRange("MS", budgetMs, 0, 100);
        return t.run`store.sample(${{ budgetMs }})`;
      },
    },
    { usage: "info", about: "the store's statistics", run: (t) => t.run`store.info()` },
  ],
} satisfies Playground;
