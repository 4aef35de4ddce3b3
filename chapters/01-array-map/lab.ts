import { ArrayMap } from "#work/01-array-map/array-map.ts";
import { type Chart, median, timed } from "../../test/harness/lab.ts";

const SIZES = [10, 100, 1000, 10_000];
const LOOKUPS = 200;
const WARM_UPS = 100;

export default function* lab(): Iterable<Chart> {
  yield {
    id: "comparisons",
    kind: "table",
    title: "Keys compared in one get",
    columns: ["keys stored", "average hit", "miss"],
    rows: SIZES.map((size) => [size, ...countComparisons(size)]),
  };
  // The first timing would otherwise measure code that the engine has yet to optimize.
  for (let run = 0; run < WARM_UPS; run++) timeAgainstMap(SIZES[0]);
  yield {
    id: "time",
    kind: "bars",
    title: "Time for a get, as a multiple of the built-in Map's",
    varies: true,
    unit: "×",
    bars: SIZES.map((size) => [`${size.toLocaleString("en-US")} keys`, timeAgainstMap(size)]),
  };
}

function keysFor(size: number): string[] {
  return Array.from({ length: size }, (_, index) => `key${index}`);
}

/** The lab puts in pairs of its own, which count each time that their key is read. */
function countComparisons(size: number): [hit: number, miss: number] {
  const keys = keysFor(size);
  const map = new ArrayMap();
  let reads = 0;
  for (const key of keys) {
    map.pairs.push({
      get key() {
        reads++;
        return key;
      },
      value: 1,
    });
  }
  // Keys at even distances from both ends, so that it does not matter which way you search.
  const spread = Array.from({ length: 5 }, (_, index) => (index * size) / 10);
  const hits = spread.flatMap((index) => [keys[index], keys[size - 1 - index]]);
  for (const key of hits) map.get(key);
  const perHit = reads / hits.length;
  reads = 0;
  map.get("absent");
  return [perHit, reads];
}

function timeAgainstMap(size: number): number {
  const keys = keysFor(size);
  const wanted = Array.from({ length: LOOKUPS }, (_, index) => keys[(index * 7919) % size]);
  const [own, builtIn] = [new ArrayMap<string, number>(), new Map<string, number>()].map((map) => {
    for (const key of keys) map.set(key, 1);
    let found = 0;
    const lookUp = (): void => {
      for (const key of wanted) found += map.get(key) ?? 0;
    };
    const times = Array.from({ length: 41 }, () => timed(lookUp));
    if (found !== LOOKUPS * times.length) throw new Error("A stored key was not found");
    return median(times);
  });
  return own / builtIn;
}
