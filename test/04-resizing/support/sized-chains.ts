import { fail } from "../../harness/failure.ts";
import { brief } from "../../harness/literal.ts";
import { type SizeCheck, SizedTable } from "../../harness/sized-table.ts";
import { ModelledTable } from "../../harness/table-model.ts";
import type { Trace } from "../../harness/trace.ts";
import { GROW_ABOVE, LEAST_BUCKETS, resizingRig, SHRINK_BELOW, WELL_MIXED } from "./rig.ts";

export const GROW =
  "The table must double when a new key takes its load above 0.75, and only then.";
export const SHRINK =
  "The table must halve when losing a key takes its load below 0.125, and only then.";
const COUNT = "resizes must go up by one for each grow or shrink, and at no other time.";

/** Knows how many buckets there should be. */
export class SizedChains extends SizedTable {
  private buckets = LEAST_BUCKETS;
  private resizes = 0;

  constructor(t: Trace) {
    super(t, new ModelledTable(t, resizingRig, WELL_MIXED));
  }

  protected afterSet(): SizeCheck {
    return () => this.compare(GROW, this.table.model.size > GROW_ABOVE * this.buckets ? 2 : 1);
  }

  protected afterDelete(): SizeCheck {
    return () => {
      const isSparse = this.table.model.size < SHRINK_BELOW * this.buckets;
      this.compare(SHRINK, isSparse && this.buckets > LEAST_BUCKETS ? 1 / 2 : 1);
    };
  }

  private compare(rule: string, factor: number): void {
    this.buckets *= factor;
    if (factor !== 1) this.resizes++;
    const { buckets, resizes } = this.t.scope.map;
    if (buckets.length !== this.buckets) {
      fail(rule, `expected ${this.buckets} buckets, got ${buckets.length}`);
    }
    if (resizes !== this.resizes) {
      fail(COUNT, `expected resizes ${this.resizes}, got ${brief(resizes)}`);
    }
  }
}
