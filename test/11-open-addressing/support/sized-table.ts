import { fail } from "../../harness/failure.ts";
import { brief } from "../../harness/literal.ts";
import type { ModelledTable } from "../../harness/table-model.ts";
import type { Trace } from "../../harness/trace.ts";
import { planted } from "./cases.ts";
import {
  type AnyMap,
  firstSlot,
  GROW_ABOVE,
  LEAST_SLOTS,
  probingRig,
  REBUILD_ABOVE,
  SHRINK_BELOW,
  storedHash,
  TOMBSTONE,
} from "./rig.ts";

/** What a table should be like after an operation, and the rule that says so. */
interface Outcome {
  rule: string;
  slots: number;
  tombstones: number;
  rebuilds: number;
}

/** The learner's table beside a model that also knows when it should rebuild, and to what size. */
export class SizedTable {
  readonly table: ModelledTable<string>;
  private readonly map: AnyMap;

  constructor(
    private readonly t: Trace,
    options: string,
    items: string[] = [],
  ) {
    this.table = planted(t, items, options, probingRig);
    this.map = t.scope.map;
  }

  set(key: string): void {
    this.setting(key, 9, () => this.table.set(key, 9));
  }

  delete(key: string): void {
    this.deleting(key, () => this.table.delete(key));
  }

  /** Sets the keys k0, k1 and so on. Those that are there already are overwritten. */
  fill(count: number): void {
    this.t.loop(count, (index) => {
      this.setting(`k${index}`, index, () => this.t.run`map.set("k" + i, i)`);
    });
  }

  /** Deletes the keys k0, k1 and so on, whether they are there or not. */
  drain(count: number): void {
    this.t.loop(count, (index) => {
      this.deleting(`k${index}`, () => this.t.run`map.delete("k" + i)`);
    });
  }

  private setting(key: string, value: unknown, step: () => void): void {
    const outcome = this.afterSet(key);
    step();
    this.table.model.set(key, value);
    this.compare(outcome);
  }

  private deleting(key: string, step: () => void): void {
    const outcome = this.afterDelete(key);
    step();
    this.table.model.delete(key);
    this.compare(outcome);
  }

  private afterSet(key: string): Outcome {
    const { map } = this;
    const { slotCount, count } = map;
    if (this.table.model.has(key)) return this.kept("An overwrite changes only the value.");
    const free = firstSlot(map, storedHash(map, key), (hash) => hash < 0);
    if (map.slots.hashes[free] === TOMBSTONE) {
      return this.kept("The new key must take a tombstone's slot, which adds no load.", -1);
    }
    if (count + 1 + map.tombstones <= REBUILD_ABOVE * slotCount) {
      return this.kept("set must not rebuild until the load factor is above 0.75.");
    }
    const due = "The load factor passed 0.75, and keys alone fill";
    return count + 1 > GROW_ABOVE * slotCount
      ? this.rebuilt(`${due} over half of the slots, so the table must double.`, 2)
      : this.rebuilt(`${due} at most half of the slots, so it must rebuild at the same size.`, 1);
  }

  private afterDelete(key: string): Outcome {
    const { slotCount, count, deletion } = this.map;
    if (!this.table.model.has(key)) return this.kept("A delete that misses changes nothing.");
    if (count - 1 < SHRINK_BELOW * slotCount && slotCount > LEAST_SLOTS) {
      return this.rebuilt(
        "Keys alone fill under an eighth of the slots, so the table must halve.",
        0.5,
      );
    }
    const unlessSparse = "It rebuilds only to halve a sparse table of more than 8 slots.";
    return deletion === "shift"
      ? this.kept(`delete must shift. ${unlessSparse}`)
      : this.kept(`delete must leave a tombstone. ${unlessSparse}`, 1);
  }

  private kept(rule: string, moreTombstones = 0): Outcome {
    const { slotCount, tombstones, rebuilds } = this.map;
    return { rule, slots: slotCount, tombstones: tombstones + moreTombstones, rebuilds };
  }

  private rebuilt(rule: string, factor: number): Outcome {
    const { slotCount, rebuilds } = this.map;
    return { rule, slots: factor * slotCount, tombstones: 0, rebuilds: rebuilds + 1 };
  }

  private compare({ rule, slots, ...counts }: Outcome): void {
    const { map } = this;
    const { size } = this.table.model;
    if (map.count !== size) {
      fail(
        "size is not the number of keys.",
        `expected size to be ${size}, got ${brief(map.count)}`,
      );
    }
    if (map.slotCount !== slots) fail(rule, `expected ${slots} slots, got ${map.slotCount}`);
    for (const name of ["rebuilds", "tombstones"] as const) {
      if (map[name] !== counts[name])
        fail(rule, `expected ${name} to be ${counts[name]}, got ${brief(map[name])}`);
    }
  }
}
