import { type Alternative, alternative, editing } from "../../harness/catalogue.ts";

const { rewrite } = editing("keyspace.ts");

export const alternatives: Alternative[] = [
  alternative(
    "looks before each change, and reads the clock again and again",
    "Each method reads like its rule, but makes more lookups, and pttl must guard against the time that passes between its readings.",
    rewrite(
      "putDeadline",
      `if (!this.values.has(key)) return;
      if (this.deadlines.has(key)) this.deadlines.delete(key);
      if (deadline !== null) this.deadlines.set(key, deadline);`,
    ),
    rewrite("put", "this.drop(key); this.values.set(key, value); this.putDeadline(key, deadline);"),
    rewrite(
      "drop",
      `if (!this.values.has(key)) return false;
      this.values.delete(key);
      this.deadlines.delete(key);
      return true;`,
    ),
    rewrite(
      "expireIfDead",
      `const now = this.clock.now();
      if (!this.deadlines.has(key) || (this.deadlines.get(key) as number) > now) return false;
      this.expiredKeys += 1;
      this.drop(key);
      this.onExpire(key);
      return true;`,
    ),
    rewrite(
      "get",
      "const value = this.values.get(key); return this.expireIfDead(key) ? undefined : value;",
    ),
    rewrite("delete", "return this.has(key) && this.drop(key);"),
    rewrite(
      "pexpire",
      `deadlineAfter(this.clock.now(), ms);
      if (ms <= 0) return this.delete(key);
      if (!this.has(key)) return false;
      this.putDeadline(key, deadlineAfter(this.clock.now(), ms));
      return true;`,
    ),
    rewrite(
      "persist",
      `if (!this.has(key) || !this.deadlines.has(key)) return false;
      this.putDeadline(key, null);
      return true;`,
    ),
    rewrite(
      "pttl",
      `if (!this.has(key)) return TTL_MISSING;
      if (!this.deadlines.has(key)) return TTL_NONE;
      return Math.max(0, (this.deadlines.get(key) as number) - this.clock.now());`,
    ),
    rewrite(
      "ttl",
      `if (!this.has(key)) return TTL_MISSING;
      const ms = this.pttl(key);
      return ms === TTL_NONE || ms === TTL_MISSING ? ms : Math.floor((ms + 500) / 1000);`,
    ),
  ),
  alternative(
    "expires after each step, skips empty tables, and samples by recursion",
    "It does no work on an empty table, but its loops look each key up again, and every round of sampling takes a frame of the stack.",
    rewrite(
      "entries",
      `for (const key of this.values.keys()) {
        const value = this.get(key);
        if (value !== undefined) yield [key, value];
      }`,
    ),
    rewrite(
      "scan",
      `if (this.size === 0) return 0;
      const found = new Map<string, string>();
      const next = this.values.scan(cursor, (key, value) => found.set(key, value));
      const live = [...found.keys()].filter((key) => !this.expireIfDead(key));
      for (const key of live.reverse()) {
        if (this.has(key)) visit(key, this.values.get(key) as string);
      }
      return next;`,
    ),
    rewrite(
      "sweep",
      `const before = this.expiredKeys;
      let keysLeft = SWEEP_CHECKS;
      let stepsLeft = SWEEP_CHECKS * STEPS_PER_CHECK;
      while (this.deadlines.size > 0 && keysLeft > 0 && stepsLeft-- > 0) {
        const dead: string[] = [];
        this.cursor = this.deadlines.scan(this.cursor, (key, deadline) => {
          keysLeft--;
          if (deadline <= this.clock.now()) dead.push(key);
        });
        for (const key of dead) this.get(key);
        if (this.cursor === 0) break;
      }
      if (this.deadlines.size === 0) this.cursor = 0;
      return this.expiredKeys - before;`,
    ),
    rewrite(
      "sample",
      `const start = this.clock.monotonic();
      const round = (): number => {
        if (this.deadlines.size === 0) return 0;
        const keys = this.randomKeys(keysPerRound);
        const checked = keys.length;
        let dead = 0;
        while (keys.length > 0) if (this.expireIfDead(keys.pop() as string)) dead++;
        if (this.clock.monotonic() - start >= budgetMs) return dead;
        return dead / checked >= repeatPercent / 100 ? dead + round() : dead;
      };
      return round();`,
    ),
  ),
];
