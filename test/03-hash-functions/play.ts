import { ChainedMap } from "#work/02-chaining/chained-map.ts";
import { sumOfCodes } from "#work/02-chaining/hash.ts";
import { djb2 } from "#work/03-hash-functions/djb2.ts";
import { floodKeys } from "#work/03-hash-functions/flood.ts";
import { keyedHash, randomSecret, SIPHASH_2_4 } from "#work/03-hash-functions/siphash.ts";
import { utf8 } from "#work/03-hash-functions/utf8.ts";
import { brief } from "../harness/literal.ts";
import { BadInput, DONE, type Playground, requireRange } from "../harness/playground.ts";
import { raw } from "../harness/steps.ts";
import type { Trace } from "../harness/trace.ts";
import { bytesText, chainsView, factsView, halfText, LARGEST_HALF } from "./support/rig.ts";

const BUCKETS = 8;
const MOST_DOUBLINGS = 10;

/** The source of each hash that the table can use. */
const TABLE_HASHES = new Map([
  ["sum", "sumOfCodes"],
  ["djb2", "djb2"],
  ["siphash", "keyedHash(secret)"],
]);

const ALL_HASHES = [
  ["sumOfCodes", "sumOfCodes"],
  ["djb2", "djb2"],
  ["SipHash-1-2", "keyedHash(secret)"],
  ["SipHash-2-4", "keyedHash(secret, SIPHASH_2_4)"],
];

let hashName = "djb2";

function showTable(t: Trace): typeof DONE {
  t.watch({ views: () => [chainsView(`buckets, under ${hashName}`, t.scope.map)] });
  return DONE;
}

/** Moves the keys to a new table. If that fails, as when a task is not written, the old stays. */
function rebuild(t: Trace, name: string, source: string): typeof DONE {
  showTable(t);
  t.run`next = new ChainedMap({ buckets: ${BUCKETS}, hash: ${raw(source)} })`;
  t.run`for (const key of map.keys()) next.set(key, 1)`;
  t.run`map = next`;
  hashName = name;
  return DONE;
}

export default {
  imports: { ChainedMap, sumOfCodes, djb2, floodKeys, keyedHash, randomSecret, SIPHASH_2_4 },
  setup(t) {
    t.run`const secret = randomSecret()`;
    t.run`let map = new ChainedMap({ buckets: ${BUCKETS}, hash: djb2 })`;
    t.run`let next = map`;
    showTable(t);
  },
  commands: [
    {
      usage: "hash TEXT",
      about: "hash a text under each hash",
      run(t, text: string) {
        const facts: [string, string][] = [["bytes", bytesText(utf8(text))]];
        t.watch({ views: () => [factsView(brief(text, 60), facts)] });
        for (const [name, source] of ALL_HASHES) {
          const hash: number = t.run`${raw(source)}(${text})`;
          facts.push([name, `${halfText(hash)}  ${hash.toString(2).padStart(32, "0")}`]);
        }
        return DONE;
      },
    },
    {
      usage: "flood K",
      about: "add the 2^K keys of floodKeys(K) to the table",
      run(t, k: number) {
        requireRange("K", k, 0, MOST_DOUBLINGS);
        showTable(t);
        t.run`for (const key of floodKeys(${k})) map.set(key, 1)`;
        return t.run`map.info()`;
      },
    },
    {
      usage: "add KEY",
      about: "add one key",
      run(t, key: string) {
        showTable(t);
        t.run`map.set(${key}, 1)`;
        return DONE;
      },
    },
    {
      usage: "use NAME",
      about: "move the keys to a table under sum, djb2 or siphash",
      run(t, name: string) {
        const source = TABLE_HASHES.get(name.toLowerCase());
        if (source === undefined) throw new BadInput("NAME must be sum, djb2 or siphash.");
        return rebuild(t, name.toLowerCase(), source);
      },
    },
    {
      usage: "seed SEED",
      about: "move the keys to a table under djb2 with that seed",
      run(t, seed: number) {
        requireRange("SEED", seed, 0, LARGEST_HALF);
        return rebuild(t, `djb2 with seed ${seed}`, `(key) => djb2(key, ${seed})`);
      },
    },
    {
      usage: "clear",
      about: "empty the table",
      run(t) {
        t.run`map = new ChainedMap({ buckets: ${BUCKETS}, hash: map.hash })`;
        return showTable(t);
      },
    },
  ],
} satisfies Playground;
