import { fail } from "../../harness/failure.ts";
import { FakeClock } from "../../harness/fake-clock.ts";
import type { AnyProgressive } from "./rig.ts";

export const STEPS_PER_MS = 100;
/** Ten empty buckets, and the one that a step may leave empty. */
const BUCKETS_PER_STEP = 11;
const MOST_IDLE_READINGS = 10_000;

interface Progress {
  old: unknown;
  rehashIndex: number;
  moves: number;
}

/** A clock that moves as a table's rehash does. Reading it more often costs no time. */
export class WorkClock extends FakeClock {
  /** The fewest steps that can account for all the work so far. */
  steps = 0;
  /** The most steps between two readings. */
  longestBatch = 0;
  readings = 0;
  private idleReadings = 0;
  private followed?: { table: AnyProgressive; last: Progress };

  constructor(readonly stepsPerMs = STEPS_PER_MS) {
    super();
  }

  follow(table: AnyProgressive): void {
    this.followed = { table, last: progressOf(table) };
  }

  override monotonic(): number {
    this.readings++;
    this.idleReadings = this.catchUp() === 0 ? this.idleReadings + 1 : 0;
    if (this.idleReadings > MOST_IDLE_READINGS) {
      fail(
        "rehashFor keeps reading the clock and does no work. With nothing left to do, it must return at once.",
        "never returned",
      );
    }
    return this.elapsed + this.steps / this.stepsPerMs;
  }

  /** Accounts for the work since the last reading, and returns it in steps. */
  catchUp(): number {
    if (this.followed === undefined) return 0;
    const { table, last } = this.followed;
    const now = progressOf(table);
    const passed = now.rehashIndex - (now.old === last.old ? last.rehashIndex : 0);
    const steps = Math.max(0, now.moves - last.moves, Math.ceil(passed / BUCKETS_PER_STEP));
    this.followed.last = now;
    this.steps += steps;
    this.longestBatch = Math.max(this.longestBatch, steps);
    return steps;
  }
}

/** While no node comes or goes, each rehash moves all of them once. */
function progressOf({ old, rehashIndex, resizes, size }: AnyProgressive): Progress {
  const moves = resizes * size - (old?.count ?? 0);
  return { old, rehashIndex: old === null ? 0 : rehashIndex, moves };
}
