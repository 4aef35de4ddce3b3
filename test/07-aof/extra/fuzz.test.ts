import fc from "fast-check";
import { expect, inject, test } from "vitest";
import { DurableStore } from "#work/07-aof/durable-store.ts";
import { SimulatedDisk } from "../../harness/simulated-disk.ts";

const key = fc.constantFrom("a", "b", "€");
const record = fc.oneof(
  fc.record({ op: fc.constant("set"), key, value: fc.string(), deadline: fc.constant(null) }),
  fc.record({ op: fc.constant("delete"), key }),
);
const history = fc.array(fc.array(record, { minLength: 1, maxLength: 3 }), { maxLength: 6 });
const harm = fc.record({
  kind: fc.constantFrom("overwrite", "insert", "zero", "truncate"),
  at: fc.nat(),
  noise: fc.uint8Array({ minLength: 1, maxLength: 40, size: "max" }),
});

function harmed(bytes, { kind, at, noise }) {
  const offset = at % (bytes.length + 1);
  const before = bytes.subarray(0, offset);
  if (kind === "truncate") return before;
  const after = bytes.subarray(kind === "insert" ? offset : offset + noise.length);
  return Buffer.concat([before, kind === "zero" ? Buffer.alloc(noise.length) : noise, after]);
}

const contentsOf = (store) => JSON.stringify([...store].sort());
const fileOn = (disk, path) => Buffer.from(disk.peek(path).bytes);

test("fuzz: a harmed log opens as a prefix of its history or is refused, and no byte is lost", () => {
  const holds = (changes, harms, repair) => {
    const first = new SimulatedDisk();
    const writer = DurableStore.open("log", { disk: first });
    const prefixes = [contentsOf(writer)];
    for (const records of changes) {
      writer.commit(records);
      prefixes.push(contentsOf(writer));
    }
    const bytes = harms.reduce(harmed, fileOn(first, "log"));
    fc.pre(bytes.length > 0); // An empty file is a new log.

    const disk = new SimulatedDisk();
    disk.plant("log", bytes);
    let store: DurableStore;
    try {
      store = DurableStore.open("log", { disk, repair });
    } catch (error) {
      expect(error.name).toMatch(repair ? /^LogFormatError$/ : /^Log(Format|Damaged)Error$/);
      expect(fileOn(disk, "log")).toEqual(bytes);
      return;
    }
    expect(prefixes).toContain(contentsOf(store));
    const cut = store.cut === null ? [] : [fileOn(disk, store.cut.keptIn)];
    expect(Buffer.concat([fileOn(disk, "log"), ...cut])).toEqual(bytes);
  };
  const harms = fc.array(harm, { minLength: 1, maxLength: 3 });
  fc.assert(fc.property(history, harms, fc.boolean(), holds), {
    seed: inject("kvbook").seed,
    numRuns: 500,
  });
});
