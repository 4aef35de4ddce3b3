import { fail } from "../../harness/failure.ts";
import { brief } from "../../harness/literal.ts";
import { type SizeCheck, SizedTable } from "../../harness/sized-table.ts";
import type { Trace } from "../../harness/trace.ts";
import { planted, slotOf } from "./cases.ts";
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

function both(first: SizeCheck, second: SizeCheck): SizeCheck {
  return () => {
    first();
    second();
  };
}

/** Knows when the table should rebuild, and how many slots and tombstones it should have. */
export class SizedSlots extends SizedTable {
  private readonly map: AnyMap;

  constructor(t: Trace, options: string, items: string[] = []) {
    super(t, planted(t, items, options, probingRig));
    this.map = t.scope.map;
  }

  protected afterSet(key: string): SizeCheck {
    const { map } = this;
    const { slotCount, count } = map;
    if (this.table.model.has(key)) {
      const rule = "An overwrite changes only the value.";
      return both(this.kept(rule), this.inPlace(rule));
    }
    const free = firstSlot(map, storedHash(map, key), (hash) => hash < 0);
    const takesFree = this.inPlace(
      "A new key must take the first free slot, and move no other.",
      free,
      key,
    );
    if (map.slots.hashes[free] === TOMBSTONE) {
      return both(
        this.kept("The new key must take a tombstone's slot, which adds no load.", -1),
        takesFree,
      );
    }
    if (count + 1 + map.tombstones <= REBUILD_ABOVE * slotCount) {
      return both(
        this.kept("set must not rebuild until the load factor is above 0.75."),
        takesFree,
      );
    }
    const due = "The load factor passed 0.75, and keys alone fill";
    return count + 1 > GROW_ABOVE * slotCount
      ? this.rebuilt(`${due} over half of the slots, so the table must double.`, 2)
      : this.rebuilt(`${due} at most half of the slots, so it must rebuild at the same size.`, 1);
  }

  protected afterDelete(key: string): SizeCheck {
    const { slotCount, count, deletion } = this.map;
    if (!this.table.model.has(key)) {
      const rule = "A delete that misses changes nothing.";
      return both(this.kept(rule), this.inPlace(rule));
    }
    if (count - 1 < SHRINK_BELOW * slotCount && slotCount > LEAST_SLOTS) {
      return this.rebuilt(
        "Keys alone fill under an eighth of the slots, so the table must halve.",
        0.5,
      );
    }
    const unlessSparse = "It rebuilds only to halve a sparse table of more than 8 slots.";
    return deletion === "shift"
      ? this.kept(`delete must shift. ${unlessSparse}`)
      : both(
          this.kept(`delete must leave a tombstone. ${unlessSparse}`, 1),
          this.inPlace("A delete that leaves a tombstone must move no key.", slotOf(this.map, key)),
        );
  }

  /** Every slot must keep its key, but for slot `changed`, which must then hold `key`. */
  private inPlace(rule: string, changed = -1, key?: string): SizeCheck {
    const expected = this.map.slots.keys.map((old, slot) => (slot === changed ? key : old));
    return () => {
      const { keys } = this.map.slots;
      const slot = expected.findIndex((wanted, at) => keys[at] !== wanted);
      if (slot === -1) return;
      fail(rule, `expected ${brief(expected[slot])} in keys[${slot}], got ${brief(keys[slot])}`);
    };
  }

  private kept(rule: string, moreTombstones = 0): SizeCheck {
    const { slotCount, tombstones, rebuilds } = this.map;
    return () => this.compare(rule, slotCount, rebuilds, tombstones + moreTombstones);
  }

  private rebuilt(rule: string, factor: number): SizeCheck {
    const { slotCount, rebuilds } = this.map;
    return () => this.compare(rule, factor * slotCount, rebuilds + 1, 0);
  }

  private compare(rule: string, slots: number, rebuilds: number, tombstones: number): void {
    const { map } = this;
    if (map.slotCount !== slots) fail(rule, `expected ${slots} slots, got ${map.slotCount}`);
    for (const [name, expected] of Object.entries({ rebuilds, tombstones })) {
      const actual = Reflect.get(map, name);
      if (actual !== expected)
        fail(rule, `expected ${name} to be ${expected}, got ${brief(actual)}`);
    }
  }
}
