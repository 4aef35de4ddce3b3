import type { Clock } from "../05-progressive-rehash/clock.ts";

/** A clock whose `now` can be held still. `monotonic` runs on, or no time budget would end. */
export class BatchClock implements Clock {
  /** What `now` answers while the clock is frozen. */
  frozenAt: number | null = null;

  constructor(private readonly source: Clock) {}

  freeze(): void {
    this.frozenAt = this.source.now();
  }

  thaw(): void {
    this.frozenAt = null;
  }

  now(): number {
    return this.frozenAt ?? this.source.now();
  }

  monotonic(): number {
    return this.source.monotonic();
  }
}
