import type { SetOptions } from "./options.ts";

/** The moment `ms` after `now`, in whole milliseconds. Throws if there is no such moment. */
export function deadlineAfter(now: number, ms: number): number {
  const deadline = now + Math.round(ms);
  if (typeof ms !== "number" || !Number.isSafeInteger(deadline)) {
    throw new RangeError(`Invalid expire time: ${ms} ms is not a number, or is too far away`);
  }
  return deadline;
}

/** The deadline that a `set` asks for, or `null` for none. Throws if the key would be born dead. */
export function deadlineForSet(now: number, { ttlMs }: SetOptions): number | null {
  if (ttlMs === undefined) return null;
  const deadline = deadlineAfter(now, ttlMs);
  if (deadline <= now) throw new RangeError(`ttlMs must be at least 1, not ${ttlMs}`);
  return deadline;
}
