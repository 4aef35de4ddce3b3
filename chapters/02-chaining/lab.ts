import { ChainedMap } from "#work/02-chaining/chained-map.ts";
import { type Hash, sumOfCodes } from "#work/02-chaining/hash.ts";
import { walkChain } from "../../test/harness/chains.ts";
import type { Chart } from "../../test/harness/lab.ts";
import { steadyHash } from "../../test/harness/random.ts";

const BUCKETS = 1000;
const LOADS = [0.25, 0.5, 1, 2, 10, 100];
const USERS = 10_000;

export default function* lab(): Iterable<Chart> {
  const lengths = chainLengths(filled(BUCKETS, BUCKETS, steadyHash));
  yield {
    id: "lengths",
    kind: "bars",
    title: "Buckets by chain length: 1,000 keys in 1,000 buckets, with a well-mixed hash",
    bars: Array.from({ length: Math.max(...lengths) + 1 }, (_, length) => [
      `length ${length}`,
      lengths.filter((other) => other === length).length,
    ]),
  };
  yield {
    id: "load",
    kind: "table",
    title: "The same 1,000 buckets as the load factor climbs",
    columns: ["keys", "load factor", "empty buckets", "longest chain", "nodes per hit"],
    rows: LOADS.map((load) => {
      const map = filled(load * BUCKETS, BUCKETS, steadyHash);
      const { keys, loadFactor, longestChain } = map.info();
      return [keys, loadFactor, BUCKETS - bucketsUsed(map), longestChain, nodesPerHit(map)];
    }),
  };
  const hashes = Object.entries({ "well mixed": steadyHash, sumOfCodes });
  yield {
    id: "pile-up",
    kind: "table",
    title: "The 10,000 keys user:0 to user:9999, given more and more buckets",
    columns: ["hash", "buckets", "buckets used", "longest chain", "nodes per hit"],
    rows: hashes.flatMap(([name, hash]) =>
      [100, 10_000, 1_000_000].map((buckets) => {
        const map = filled(USERS, buckets, hash);
        return [name, buckets, bucketsUsed(map), map.info().longestChain, nodesPerHit(map)];
      }),
    ),
  };
}

function filled(keys: number, buckets: number, hash: Hash<string>): ChainedMap {
  const map = new ChainedMap({ buckets, hash });
  for (let id = 0; id < keys; id++) map.set(`user:${id}`, id);
  return map;
}

function chainLengths({ buckets }: ChainedMap): number[] {
  return buckets.map((head) => walkChain(head).nodes.length);
}

function bucketsUsed({ buckets }: ChainedMap): number {
  return buckets.filter((head) => head !== null).length;
}

/** Finding each key of a chain in turn visits 1 + 2 + … + length nodes. */
function nodesPerHit(map: ChainedMap): number {
  const visits = chainLengths(map).reduce((sum, length) => sum + (length * (length + 1)) / 2, 0);
  return visits / map.size;
}
