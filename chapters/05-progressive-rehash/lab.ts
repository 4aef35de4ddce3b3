import { GCProfiler } from "node:v8";
import { ResizingMap } from "#work/04-resizing/resizing-map.ts";
import { Dict } from "#work/05-progressive-rehash/dict.ts";
import { type Chart, collectGarbage, median } from "../../test/harness/lab.ts";

const COUNTED_SIZES = [1000, 10_000, 100_000];
const TIMED_KEYS = 800_000;
const ROUNDS = 3;
const LOGINS_PER_MINUTE = 1000;
const MINUTES_SHOWN = [1, 10, 60];

/** The keys are numbers and the hash is cheap, so that the times are those of the tables. */
function hash(key: number): number {
  const mixed = Math.imul(key ^ (key >>> 15), 0x9e3779b1);
  return (mixed ^ (mixed >>> 14)) & 0x3fffffff;
}

export default function* lab(): Iterable<Chart> {
  yield {
    id: "moves",
    kind: "table",
    title: "Most nodes moved by one set, while filling a table",
    columns: ["keys", "ResizingMap", "Dict", "Dict at load 8, step 128"],
    rows: COUNTED_SIZES.map((size) => [
      size,
      mostMovesAtOnce(size),
      mostMovesInSteps(size, new Dict({ hash })),
      mostMovesInSteps(size, new Dict({ hash, maxLoad: 8, step: 128 })),
    ]),
  };
  yield* timeCharts();
  yield {
    id: "sessions",
    kind: "table",
    title: "Keys in a store of logins, each of which is good for one minute",
    columns: ["minutes", "still good", "held"],
    rows: heldLogins(),
  };
}

/** When chapter 4's table changes size, every node that it had before has been relinked. */
function mostMovesAtOnce(size: number): number {
  const map = new ResizingMap<number, number>({ hash });
  let most = 0;
  for (let key = 0; key < size; key++) {
    const { length } = map.buckets;
    map.set(key, 1);
    if (map.buckets.length !== length) most = key;
  }
  return most;
}

/** A set of a new key takes nodes out of a table only to move them. */
function mostMovesInSteps(size: number, map: Dict<number, number>): number {
  let most = 0;
  for (let key = 0; key < size; key++) {
    const source = map.table.old ?? map.table.current;
    const before = source.count;
    map.set(key, 1);
    most = Math.max(most, before - source.count);
  }
  return most;
}

/** The times of one fill, in milliseconds. */
interface Fill {
  total: number;
  slowest: number;
  /** The slowest set that began a resize, and the slowest that did not. */
  resizing: number;
  other: number;
  collection: number;
}

function timeFill(map: { set(key: number, value: number): unknown }, resizes = () => 0): Fill {
  collectGarbage();
  const profiler = new GCProfiler();
  let [resizing, other] = [0, 0];
  profiler.start();
  const start = performance.now();
  // Each set is timed from the end of the one before, so that no pause can fall between two.
  let last = start;
  for (let key = 0; key < TIMED_KEYS; key++) {
    const before = resizes();
    map.set(key, 1);
    const now = performance.now();
    if (resizes() === before) other = Math.max(other, now - last);
    else resizing = Math.max(resizing, now - last);
    last = now;
  }
  const collection = Math.max(0, ...profiler.stop().statistics.map(({ cost }) => cost / 1000));
  return { total: last - start, slowest: Math.max(resizing, other), resizing, other, collection };
}

function* timeCharts(): Iterable<Chart> {
  const rounds = Array.from({ length: ROUNDS }, () => {
    const dict = new Dict<number, number>({ hash });
    return {
      map: timeFill(new Map()),
      resizing: timeFill(new ResizingMap({ hash })),
      dict: timeFill(dict, () => dict.table.resizes),
    };
  });
  const typical = (table: keyof (typeof rounds)[0], what: keyof Fill): number =>
    median(rounds.map((round) => round[table][what]));
  const stall = typical("map", "slowest");
  const total = typical("map", "total");

  yield {
    id: "slowest",
    kind: "bars",
    title: "The slowest of 800,000 sets, as a multiple of the built-in Map's slowest",
    varies: true,
    unit: "×",
    bars: [
      ["Map", 1],
      ["ResizingMap", typical("resizing", "slowest") / stall],
      ["Dict, beginning a rehash", typical("dict", "resizing") / stall],
      ["Dict, any other set", typical("dict", "other") / stall],
      ["Dict, longest collector pause", typical("dict", "collection") / stall],
    ],
  };
  yield {
    id: "total",
    kind: "bars",
    title: "All those sets together, as a multiple of the built-in Map's time",
    varies: true,
    unit: "×",
    bars: [
      ["Map", 1],
      ["ResizingMap", typical("resizing", "total") / total],
      ["Dict", typical("dict", "total") / total],
    ],
  };
}

/** Each login stores the minute in which it happened, and nobody logs out. */
function heldLogins(): number[][] {
  const logins = new Dict<number, number>({ hash });
  const rows: number[][] = [];
  for (let minute = 1; minute <= Math.max(...MINUTES_SHOWN); minute++) {
    for (let login = 0; login < LOGINS_PER_MINUTE; login++) {
      logins.set(minute * LOGINS_PER_MINUTE + login, minute);
    }
    logins.rehashFor(1);
    if (!MINUTES_SHOWN.includes(minute)) continue;
    const good = [...logins.values()].filter((since) => since === minute).length;
    rows.push([minute, good, logins.size]);
  }
  return rows;
}
