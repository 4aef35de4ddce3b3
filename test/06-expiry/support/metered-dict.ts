import { Dict } from "#work/05-progressive-rehash/dict.ts";
import type { ScanTableInfo } from "#work/05-progressive-rehash/scan-table.ts";
import { walkChain } from "../../harness/chains.ts";
import { invariant } from "../../harness/failure.ts";
import { steadyHash } from "../../harness/random.ts";

const LEFT_ALONE = invariant("A table is left alone during its own scan step");

export interface ScanStep {
  table: unknown;
  from: number;
  to: number;
  keys: string[];
}

/** One call of `randomKeys`. */
export interface Round {
  wanted: number;
  keys: string[];
  dead: string[];
}

/** What a store has done since the last `reset`, as its tables and its `onExpire` saw it. */
export class Meter {
  /** Calls of get, has, set and delete. */
  lookups = 0;
  /** Keys that were reached by a loop over a table, and not by a scan step. */
  walked = 0;
  steps: ScanStep[] = [];
  rounds: Round[] = [];
  reported: string[] = [];

  reset(): void {
    Object.assign(this, new Meter());
  }
}

/** The learner's own `Dict`, which notes all that is asked of it. */
export class MeteredDict<V> extends Dict<string, V> {
  private isInScanStep = false;

  constructor(
    private readonly name: string,
    private readonly meter: Meter,
  ) {
    super({ hash: steadyHash });
  }

  override get(key: string): V | undefined {
    this.noteLookup("get");
    return super.get(key);
  }

  override has(key: string): boolean {
    this.noteLookup("has");
    return super.has(key);
  }

  override set(key: string, value: V): this {
    this.noteLookup("set");
    return super.set(key, value);
  }

  override delete(key: string): boolean {
    this.noteLookup("delete");
    return super.delete(key);
  }

  override *entries(): IterableIterator<[string, V]> {
    for (const entry of super.entries()) {
      this.meter.walked++;
      yield entry;
    }
  }

  override info(): ScanTableInfo {
    this.meter.walked += this.size;
    return super.info();
  }

  override scan(from: number, visit: (key: string, value: V) => void): number {
    const keys: string[] = [];
    this.isInScanStep = true;
    try {
      const to = super.scan(from, (key, value) => {
        keys.push(key);
        visit(key, value);
      });
      this.meter.steps.push({ table: this, from, to, keys });
      return to;
    } finally {
      this.isInScanStep = false;
    }
  }

  /** Every entry, read from the buckets. Even `get` would move nodes, and this moves none. */
  snapshot(): Map<string, V> {
    const entries = new Map<string, V>();
    for (const { buckets } of this.table.tables()) {
      for (const head of buckets) {
        if (head === null) continue;
        for (const { key, value } of walkChain(head).nodes) entries.set(key, value);
      }
    }
    return entries;
  }

  /** The value of one key. Like `snapshot`, it moves nothing and is not counted. */
  peek(key: string): V | undefined {
    for (const table of this.table.tables()) {
      const { nodes } = walkChain(table.buckets[table.bucketOf(this.hash(key))]);
      const entry = nodes.find((node) => node.key === key);
      if (entry !== undefined) return entry.value;
    }
    return undefined;
  }

  private noteLookup(method: string): void {
    this.meter.lookups++;
    if (this.isInScanStep) LEFT_ALONE.broken(`${this.name}.${method} ran inside ${this.name}.scan`);
  }
}
