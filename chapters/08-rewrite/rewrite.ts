import type { Keyspace } from "../06-expiry/keyspace.ts";
import { encodeRecord } from "../07-aof/record.ts";
import type { Draft } from "./draft.ts";
import type { RewriteLimits } from "./options.ts";
import { copyOf } from "./snapshot.ts";

/** One attempt at a new log: a walk over the keys, and the changes that are made meanwhile. */
export class Rewrite {
  /** The scan cursor at which the next slice begins. */
  cursor = 0;
  /** The diff buffer: the bytes of each change that is in the log and not yet in the draft. */
  diff: Buffer[] = [];
  /** How many bytes `diff` holds. */
  diffBytes = 0;

  constructor(
    readonly keyspace: Keyspace,
    readonly draft: Draft,
    readonly limits: RewriteLimits,
  ) {}

  /** Task 8.5. Begins the draft with a log's `header`, so that it owes nothing to any snapshot. */
  begin(header: Buffer): void {
    throw new Error("TODO 8.5");
  }

  /**
   * Task 8.5. Scans on from `cursor`, and adds a copy of each key it meets to the draft. It takes
   * one step, and more as far as the limits allow. Says whether the walk has reached its end.
   */
  copySlice(): boolean {
    throw new Error("TODO 8.5");
  }

  /**
   * Task 8.6. Keeps the bytes of one change in the diff buffer, and returns true. If that would
   * take it over its limit, it keeps nothing and returns false. It does not touch the disk.
   */
  remember(bytes: Buffer): boolean {
    throw new Error("TODO 8.6");
  }

  /** Task 8.6. Moves all that the diff buffer holds into the draft, oldest first. */
  drain(): void {
    throw new Error("TODO 8.6");
  }
}
