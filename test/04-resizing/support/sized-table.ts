import { fail } from "../../harness/failure.ts";
import { brief } from "../../harness/literal.ts";
import { ModelledTable } from "../../harness/table-model.ts";
import type { Trace } from "../../harness/trace.ts";
import { GROW_ABOVE, LEAST_BUCKETS, resizingRig, SHRINK_BELOW, WELL_MIXED } from "./rig.ts";

const RULES = {
  set: "The table must double when a new key takes its load above 0.75, and only then.",
  delete: "The table must halve when losing a key takes its load below 0.125, and only then.",
};

/** The learner's table beside a model that also knows how many buckets there should be. */
export class SizedTable {
  private readonly model: Map<unknown, unknown>;
  private buckets = LEAST_BUCKETS;
  private resizes = 0;

  constructor(private readonly t: Trace) {
    this.model = new ModelledTable(t, resizingRig, WELL_MIXED).model;
  }

  /** Sets the keys k0, k1 and so on. Those that are there already are overwritten. */
  fill(count: number): void {
    this.t.loop(count, (index) => {
      this.model.set(`k${index}`, index);
      this.t.run`map.set("k" + i, i)`;
      if (this.model.size > GROW_ABOVE * this.buckets) this.resize(2);
      this.compare(RULES.set);
    });
  }

  /** Deletes the keys k0, k1 and so on, whether they are there or not. */
  drain(count: number): void {
    this.t.loop(count, (index) => {
      const wasThere = this.model.delete(`k${index}`);
      this.t.expect`map.delete("k" + i)`.toBe(
        wasThere,
        "delete must say whether the key was there.",
      );
      const isSparse = this.model.size < SHRINK_BELOW * this.buckets;
      if (isSparse && this.buckets > LEAST_BUCKETS) this.resize(1 / 2);
      this.compare(RULES.delete);
    });
  }

  private resize(factor: number): void {
    this.buckets *= factor;
    this.resizes++;
  }

  private compare(rule: string): void {
    const { buckets, resizes, count } = this.t.scope.map;
    if (count !== this.model.size) {
      fail(
        "size is not the number of keys.",
        `expected size to be ${this.model.size}, got ${brief(count)}`,
      );
    }
    if (buckets.length !== this.buckets) {
      fail(rule, `expected ${this.buckets} buckets, got ${buckets.length}`);
    }
    if (resizes !== this.resizes) {
      fail(
        "resizes must go up by one for each grow or shrink, and at no other time.",
        `expected resizes ${this.resizes}, got ${brief(resizes)}`,
      );
    }
  }
}
