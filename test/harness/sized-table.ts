import { fail } from "./failure.ts";
import { brief } from "./literal.ts";
import type { ModelledTable } from "./table-model.ts";
import type { Trace } from "./trace.ts";

/** Worked out before an operation, and called after it. It fails if the table has the wrong size. */
export type SizeCheck = () => void;

/** The learner's table beside a model that also knows when it should resize, and to what size. */
export abstract class SizedTable {
  constructor(
    protected readonly t: Trace,
    readonly table: ModelledTable<string>,
  ) {}

  protected abstract afterSet(key: string): SizeCheck;
  protected abstract afterDelete(key: string): SizeCheck;

  set(key: string): void {
    this.checked(this.afterSet(key), () => this.table.set(key, 9));
  }

  delete(key: string): void {
    this.checked(this.afterDelete(key), () => this.table.delete(key));
  }

  /** Sets the keys k0, k1 and so on. Those that are there already are overwritten. */
  fill(count: number): void {
    this.t.loop(count, (index) => {
      this.checked(this.afterSet(`k${index}`), () => {
        this.table.model.set(`k${index}`, index);
        this.t.run`map.set("k" + i, i)`;
      });
    });
  }

  /** Deletes the keys k0, k1 and so on, whether they are there or not. */
  drain(count: number): void {
    this.t.loop(count, (index) => {
      this.checked(this.afterDelete(`k${index}`), () => {
        const wasThere = this.table.model.delete(`k${index}`);
        const headline = "delete must say whether the key was there.";
        this.t.expect`map.delete("k" + i)`.toBe(wasThere, headline);
      });
    });
  }

  private checked(check: SizeCheck, step: () => void): void {
    step();
    const { count } = this.t.scope.map;
    const { size } = this.table.model;
    if (count !== size) {
      fail("size is not the number of keys.", `expected size to be ${size}, got ${brief(count)}`);
    }
    check();
  }
}
