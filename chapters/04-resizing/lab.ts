import { ResizingMap } from "#work/04-resizing/resizing-map.ts";
import { type Chart, collectGarbage } from "../../test/harness/lab.ts";
import { steadyHash } from "../../test/harness/random.ts";

/** Round numbers, and one that comes just after a doubling. */
const CHECKPOINTS = [100, 1000, 10_000, 98_305, 100_000];
const INSERTS = 400_000;
const ROUNDS = 3;
const SLOWEST = 4;

interface Settable {
  set(key: string, value: number): unknown;
}

export default function* lab(): Iterable<Chart> {
  yield {
    id: "moves",
    kind: "table",
    title: "One table as it fills",
    columns: ["keys", "buckets", "longest chain", "resizes", "moves per insert", "most in one"],
    rows: countMoves(),
  };

  const keys = Array.from({ length: INSERTS }, (_, index) => `key${index}`);
  // A cheap hash, so that the times are those of the table and not of your SipHash.
  const own = timeInserts(keys, () => new ResizingMap({ hash: steadyHash }));
  const builtIn = timeInserts(keys, () => new Map());
  const unit = average(builtIn);
  const tables = Object.entries({ yours: own, Map: builtIn });
  yield {
    id: "slowest",
    kind: "table",
    title: "The slowest of 400,000 inserts, as multiples of Map's average insert",
    varies: true,
    columns: ["table", "insert number", "time"],
    rows: tables.flatMap(([name, times]) =>
      slowest(times).map((index) => [name, index + 1, times[index] / unit]),
    ),
  };
  yield {
    id: "stall",
    kind: "bars",
    title: "Time for an insert, as a multiple of Map's average",
    varies: true,
    unit: "×",
    bars: tables.flatMap(([name, times]): [string, number][] => [
      [`${name}, average`, average(times) / unit],
      [`${name}, worst`, times[slowest(times)[0]] / unit],
    ]),
  };
}

/** An insert that changes the number of buckets has moved every node. */
function countMoves(): number[][] {
  const map = new ResizingMap({ hash: steadyHash });
  let total = 0;
  let most = 0;
  return CHECKPOINTS.map((size) => {
    for (let index = map.size; index < size; index++) {
      const before = map.buckets.length;
      map.set(`key${index}`, index);
      const moves = map.buckets.length === before ? 0 : map.size;
      total += moves;
      most = Math.max(most, moves);
    }
    const { keys, buckets, longestChain, resizes } = map.info();
    return [keys, buckets, longestChain, resizes, total / keys, most];
  });
}

/**
 * The time of each insert, at its best over a few rounds. A resize comes at the same insert in every
 * round, and most other pauses do not.
 */
function timeInserts(keys: string[], create: () => Settable): Float64Array {
  const times = new Float64Array(keys.length).fill(Number.POSITIVE_INFINITY);
  for (let round = 0; round < ROUNDS; round++) {
    collectGarbage();
    const map = create();
    let start = performance.now();
    for (let index = 0; index < keys.length; index++) {
      map.set(keys[index], index);
      const end = performance.now();
      times[index] = Math.min(times[index], end - start);
      start = end;
    }
  }
  return times;
}

function average(times: Float64Array): number {
  return times.reduce((sum, time) => sum + time) / times.length;
}

/** The positions of the longest times, longest first. */
function slowest(times: Float64Array): number[] {
  const longest = times.toSorted().slice(-SLOWEST).reverse();
  return Array.from(longest, (time) => times.indexOf(time));
}
