// Both tables get the same strings, each new and flat, so neither finds a hash already worked out.
// Making them is timed too, because the collections that they cause are part of the cost. Each
// table starts empty and grows by itself, after a warm-up on another. Lookups visit every key once
// and check its value. The worst insert is timed in a process of its own, since reading the clock
// would slow the others.
//
// Memory is the growth of the heap and the buffers, after a full collection. It is read straight
// after the last insert, so it counts both bucket arrays of a rehash that is still under way, and
// the lookups pay for finishing it.
import { totalmem } from "node:os";
import { KEY_BYTES, VALUE_BYTES } from "../keys-and-values.ts";
import { alternate, type Part } from "../part.ts";
import { inWorker } from "../processes.ts";
import { comparing, numberText, TARGETS } from "../row.ts";
import type { PASSES, Size } from "../table-passes.ts";
import type { TableJob } from "../table-worker.ts";

const SIDES = ["OffHeapMap", "Map"] as const;
const KEYS = 4_300_000;
const TENFOLD_MEMORY_GIB = 6;

function pass<Name extends TableJob["pass"]>(
  name: Name,
  side: TableJob["side"],
  size: Size,
): Promise<ReturnType<(typeof PASSES)[Name]>> {
  return inWorker("table-worker.ts", { pass: name, side, ...size } satisfies TableJob);
}

export const table: Part = {
  name: "table",
  title: "The table against Map",
  rounds: 5,
  async measure(run) {
    const keys = run.quick ? 135_000 : KEYS;
    const samples = await alternate(run, SIDES, async (side) => ({
      ...(await pass("costs", side, { keys })),
      ...(await pass("worstInsert", side, { keys })),
    }));
    const { pairNs } = await pass("stringsAlone", "Map", { keys });
    const row = comparing(run, samples.OffHeapMap, samples.Map);
    return {
      setting: `${numberText(keys)} fresh keys of ${KEY_BYTES} bytes, with values of ${VALUE_BYTES}.`,
      against: "Map",
      rows: [
        row("insert", "ns", (it) => it.insertNs, TARGETS.insert),
        row("lookup, scattered", "ns", (it) => it.lookupNs, TARGETS.lookup),
        row("worst insert", "ms", (it) => it.worstMs, TARGETS.worstInsert),
        row("bytes per key", "B", (it) => it.bytes, TARGETS.tableBytes),
      ],
      notes: [`On both sides, an insert includes ${numberText(pairNs)} ns to make its strings.`],
    };
  },
};

export const scale: Part = {
  name: "scale",
  title: "The table at ten times the size",
  rounds: 1,
  obstacle: (quick) =>
    quick || totalmem() >= TENFOLD_MEMORY_GIB * 2 ** 30
      ? undefined
      : `It needs a machine with ${TENFOLD_MEMORY_GIB} GiB of memory.`,
  async measure(run) {
    const base = run.quick ? 30_000 : KEYS;
    const keys = { "10×": 10 * base, "1×": base };
    const samples = await alternate(run, ["10×", "1×"], (size) =>
      pass("costs", "OffHeapMap", { keys: keys[size] }),
    );
    run.progress("filling a Map until it refuses");
    const { held, error } = await pass("ceiling", "Map", { keys: keys["10×"] });
    const row = comparing(run, samples["10×"], samples["1×"]);
    return {
      setting: `OffHeapMap with ${numberText(keys["10×"])} keys, against itself with ${numberText(base)}.`,
      against: "at 1×",
      rows: [
        row("insert", "ns", (it) => it.insertNs),
        row("lookup, scattered", "ns", (it) => it.lookupNs),
        row("bytes per key", "B", (it) => it.bytes),
      ],
      notes: [
        "OffHeapMap gave back the value of every key.",
        error === null
          ? `Map held all ${numberText(held)} too, which is below its ceiling.`
          : `Map stopped at ${numberText(held)} keys, with "${error}".`,
      ],
    };
  },
};

export const losses: Part = {
  name: "losses",
  title: "Work that suits Map",
  rounds: 3,
  async measure(run) {
    const work = run.quick ? 50_000 : 1_000_000;
    const small = { keys: 100, repeats: work / 100 };
    const long = { keys: work / 20, valueBytes: 1024 };
    const tiny = { keys: 10, repeats: 500 };
    const samples = await alternate(run, SIDES, async (side) => ({
      small: await pass("costs", side, small),
      cachedSmall: await pass("cachedLookup", side, small),
      cachedLarge: await pass("cachedLookup", side, { keys: work }),
      long: await pass("costs", side, long),
      tiny: await pass("footprint", side, tiny),
    }));
    const row = comparing(run, samples.OffHeapMap, samples.Map);
    return {
      setting:
        `A small table has ${small.keys} keys, and a large one ${numberText(work)}. ` +
        `Long values are ${numberText(long.keys)} of ${numberText(long.valueBytes)} bytes.`,
      against: "Map",
      rows: [
        row("small: insert", "ns", (it) => it.small.insertNs),
        row("small: lookup", "ns", (it) => it.small.lookupNs),
        row("cached hash, small", "ns", (it) => it.cachedSmall.lookupNs),
        row("cached hash, large", "ns", (it) => it.cachedLarge.lookupNs),
        row("long values: insert", "ns", (it) => it.long.insertNs),
        row("long values: lookup", "ns", (it) => it.long.lookupNs),
        row(`a table of ${tiny.keys} keys`, "B", (it) => it.tiny.bytes),
      ],
    };
  },
};
