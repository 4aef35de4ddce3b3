import { Model } from "./model.ts";

const SEEN_DEAD = "A key is dead once now >= deadline, and no call may see it.";

/** The calls that name one key: what each must answer, and what it must do to the store. */
export class ModelledStore extends Model {
  put(key: string, value: string, deadline: number | null): void {
    this.entries.set(key, { value, deadline });
    this.call("put", key, value, deadline).run();
  }

  putDeadline(key: string, deadline: number | null): void {
    const entry = this.entries.get(key);
    if (entry !== undefined) entry.deadline = deadline;
    this.call("putDeadline", key, deadline).run();
  }

  drop(key: string): void {
    const headline = "drop must say whether the key was held, dead or alive.";
    this.call("drop", key).toBe(this.entries.delete(key), headline);
  }

  expireIfDead(key: string): void {
    const wasDead = this.meet(key);
    const headline = wasDead
      ? "A key is dead once clock.now() >= deadline, so expireIfDead must return true."
      : "This key is not dead by clock.now(), so expireIfDead must return false.";
    this.call("expireIfDead", key).toBe(wasDead, headline);
  }

  set(key: string, value: string, ttlMs: number | null = null): void {
    this.meet(key);
    this.entries.set(key, { value, deadline: ttlMs === null ? null : this.now + ttlMs });
    this.call("set", key, value, ...(ttlMs === null ? [] : [{ ttlMs }])).run();
  }

  get(key: string): void {
    const headline = this.meet(key)
      ? SEEN_DEAD
      : "get must give the value of a live key, and otherwise undefined.";
    this.call("get", key).toBe(this.entries.get(key)?.value, headline);
  }

  has(key: string): void {
    const headline = this.meet(key) ? SEEN_DEAD : "has must say whether the key is live.";
    this.call("has", key).toBe(this.entries.has(key), headline);
  }

  delete(key: string): void {
    const headline = this.meet(key) ? SEEN_DEAD : "delete must say whether there was a live key.";
    this.call("delete", key).toBe(this.entries.delete(key), headline);
  }

  pexpire(key: string, ms: number): void {
    this.giveTtl("pexpire", key, ms, ms);
  }

  expire(key: string, seconds: number): void {
    this.giveTtl("expire", key, seconds, seconds * 1000);
  }

  persist(key: string): void {
    const headline = this.meet(key)
      ? SEEN_DEAD
      : "persist must say whether it took a deadline off a live key.";
    const entry = this.entries.get(key);
    const hadOne = entry !== undefined && entry.deadline !== null;
    if (hadOne) entry.deadline = null;
    this.call("persist", key).toBe(hadOne, headline);
  }

  pttl(key: string): void {
    this.timeLeft("pttl", key, "the milliseconds left", (ms) => ms);
  }

  ttl(key: string): void {
    const what = "the seconds left, rounded to the nearest";
    this.timeLeft("ttl", key, what, (ms) => Math.floor((ms + 500) / 1000));
  }

  private giveTtl(method: string, key: string, argument: number, ms: number): void {
    const headline = this.meet(key) ? SEEN_DEAD : "pexpire must say whether there was a live key.";
    const entry = this.entries.get(key);
    if (ms <= 0) this.entries.delete(key);
    else if (entry !== undefined) entry.deadline = this.now + Math.round(ms);
    this.call(method, key, argument).toBe(entry !== undefined, headline);
  }

  private timeLeft(method: string, key: string, what: string, unit: (ms: number) => number): void {
    this.meet(key);
    const deadline = this.entries.get(key)?.deadline;
    const { toBe } = this.call(method, key);
    if (deadline === undefined) toBe(-2, `${method} must give -2 for a missing or dead key.`);
    else if (deadline === null) toBe(-1, `${method} must give -1 for a key with no deadline.`);
    else toBe(unit(deadline - this.now), `${method} must give ${what}.`);
  }
}
