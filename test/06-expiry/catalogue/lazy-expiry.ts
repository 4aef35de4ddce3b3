import { editing, type Mistake, mistake } from "../../harness/catalogue.ts";

const { swap, rewrite, append } = editing("keyspace.ts");

const COLLECT_PAIRS = swap(
  "const next = this.values.scan(cursor, (key) => keys.push(key));",
  `const found = new Map<string, string>();
  const next = this.values.scan(cursor, (key, value) => found.set(key, value));
  keys.push(...found.keys());`,
);

/** Mistakes in the two tables and in lazy expiry. */
export const lazyMistakes: Mistake[] = [
  mistake(
    "6.1",
    "a plain set keeps the old deadline",
    swap(
      "this.values.set(key, value); this.putDeadline",
      "this.values.set(key, value); if (deadline !== null) this.putDeadline",
    ),
  ),
  mistake(
    "6.1",
    "keeps the first deadline",
    swap("if (this.values.has(key))", "if (this.values.has(key) && !this.deadlines.has(key))"),
  ),
  mistake("6.1", "gives a missing key a deadline", swap("if (this.values.has(key))", "")),
  mistake(
    "6.1",
    "takes an empty value for a missing key",
    swap("this.values.has(key)", "this.values.get(key)"),
  ),
  mistake(
    "6.1",
    "takes a deadline of 0 for none",
    swap("if (deadline === null)", "if (!deadline)"),
  ),
  mistake("6.1", "drop leaves the deadline", rewrite("drop", "return this.values.delete(key);")),
  mistake(
    "6.1",
    "stores null as a deadline",
    rewrite(
      "putDeadline",
      "if (this.values.has(key)) this.deadlines.set(key, deadline as number);",
    ),
  ),
  mistake(
    "6.1",
    "wraps a built-in Map",
    rewrite("put", "hidden.set(key, { value, deadline });"),
    rewrite("drop", "return hidden.delete(key);"),
    append("const hidden = new Map();"),
  ),
  mistake(
    "6.2",
    "lets a key live at its deadline",
    swap("this.clock.now() < deadline", "this.clock.now() <= deadline"),
  ),
  mistake(
    "6.2",
    "reads the real clock",
    swap("this.clock.now() < deadline", "Date.now() < deadline"),
  ),
  mistake(
    "6.2",
    "judges by the monotonic clock",
    swap("this.clock.now() < deadline", "this.clock.monotonic() < deadline"),
  ),
  mistake(
    "6.2",
    "takes a deadline of 0 for none",
    swap("deadline === undefined ||", "!deadline ||"),
  ),
  mistake("6.2", "does not count an expiry", swap("this.expiredKeys++;", "")),
  mistake(
    "6.2",
    "calls onExpire before the key has gone",
    swap(
      "this.drop(key); this.expiredKeys++; this.onExpire(key);",
      "this.onExpire(key); this.drop(key); this.expiredKeys++;",
    ),
  ),
  mistake(
    "6.2",
    "get hides a dead key and keeps it",
    rewrite(
      "get",
      `const isDead = this.clock.now() >= (this.deadlines.get(key) ?? Infinity);
      return isDead ? undefined : this.values.get(key);`,
    ),
  ),
  mistake("6.2", "delete finds a dead key", rewrite("delete", "return this.drop(key);")),
  mistake(
    "6.2",
    "get expires every dead key",
    rewrite(
      "get",
      "for (const [other] of this.deadlines) this.expireIfDead(other); return this.values.get(key);",
    ),
  ),
  mistake(
    "6.3",
    "expires with setTimeout",
    swap("else this.putDeadline(key, deadline);", "else setTimeout(() => this.drop(key), ms);"),
  ),
  mistake(
    "6.3",
    "stores the deadline and starts a timer too",
    swap(
      "else this.putDeadline(key, deadline);",
      "else { this.putDeadline(key, deadline); setTimeout(() => this.drop(key), ms).unref(); }",
    ),
  ),
  mistake(
    "6.3",
    "stores the time to live",
    swap("else this.putDeadline(key, deadline);", "else this.putDeadline(key, ms);"),
  ),
  mistake(
    "6.3",
    "pexpire brings a dead key back",
    swap("if (!this.has(key)) return false;", "if (!this.values.has(key)) return false;"),
  ),
  mistake("6.3", "pexpire with 0 does not delete", swap("deadline <= now", "deadline < now")),
  mistake("6.3", "checks nothing", swap("deadlineAfter(now, ms);", "now + Math.round(ms);")),
  mistake(
    "6.3",
    "persist brings a dead key back",
    rewrite("persist", "return this.deadlines.delete(key);"),
  ),
  mistake(
    "6.3",
    "persist says true for any live key",
    rewrite(
      "persist",
      "if (!this.has(key)) return false; this.putDeadline(key, null); return true;",
    ),
  ),
  mistake(
    "6.3",
    "pexpire asks twice whether the key is alive",
    swap(
      "else this.putDeadline(key, deadline);",
      "else this.put(key, this.get(key) as string, deadline);",
    ),
  ),
  mistake("6.4", "rounds down", swap("Math.round(ms / 1000)", "Math.floor(ms / 1000)")),
  mistake(
    "6.4",
    "rounds half a second down",
    swap("Math.round(ms / 1000)", "Math.floor((ms + 499) / 1000)"),
  ),
  mistake("6.4", "rounds up", swap("Math.round(ms / 1000)", "Math.ceil(ms / 1000)")),
  mistake("6.4", "divides -1 and -2 by 1000", swap("ms < 0 ? ms :", "")),
  mistake(
    "6.4",
    "ttl rounds in 32 bits",
    swap("Math.round(ms / 1000)", "Math.round((ms | 0) / 1000)"),
  ),
  mistake(
    "6.4",
    "pttl sees a dead key",
    swap(
      "if (!this.has(key)) return TTL_MISSING;",
      "if (!this.values.has(key)) return TTL_MISSING;",
    ),
  ),
  mistake(
    "6.4",
    "pttl reads the clock again after the check",
    swap("deadline - now;", "deadline - this.clock.now();"),
  ),
  mistake("6.5", "lists dead keys", rewrite("entries", "yield* this.values;")),
  mistake(
    "6.5",
    "copies the table first",
    swap("[key, value] of this.values)", "[key, value] of [...this.values])"),
  ),
  mistake(
    "6.5",
    "judges a whole loop by one reading of the clock",
    rewrite(
      "entries",
      `const now = this.clock.now();
      for (const [key, value] of this.values) {
        if (now < (this.deadlines.get(key) ?? Infinity)) yield [key, value];
        else this.expireIfDead(key);
      }`,
    ),
  ),
  mistake(
    "6.5",
    "loops with scan, which repeats keys after a shrink",
    rewrite(
      "entries",
      `let cursor = 0;
      do {
        const found: [string, string][] = [];
        cursor = this.scan(cursor, (key, value) => found.push([key, value]));
        for (const pair of found) if (this.has(pair[0])) yield pair;
      } while (cursor !== 0);`,
    ),
  ),
  mistake(
    "6.5",
    "expires inside the scan step",
    rewrite(
      "scan",
      `return this.values.scan(cursor, (key, value) => {
        if (!this.expireIfDead(key)) visit(key, value);
      });`,
    ),
  ),
  mistake(
    "6.5",
    "visits inside the scan step",
    rewrite(
      "scan",
      `const dead: string[] = [];
      const next = this.values.scan(cursor, (key, value) => {
        if (this.clock.now() >= (this.deadlines.get(key) ?? Infinity)) dead.push(key);
        else visit(key, value);
      });
      for (const key of dead) this.expireIfDead(key);
      return next;`,
    ),
  ),
  mistake(
    "6.5",
    "scan visits a key that an earlier visit deleted",
    swap(
      "const value = this.get(key);",
      "const value = this.expireIfDead(key) ? undefined : found.get(key);",
    ),
    COLLECT_PAIRS,
  ),
  mistake(
    "6.5",
    "scan gives a value that an earlier visit replaced",
    swap(
      "const value = this.get(key);",
      "const value = this.has(key) ? found.get(key) : undefined;",
    ),
    COLLECT_PAIRS,
  ),
  mistake(
    "6.5",
    "scan judges all its keys before the first visit",
    swap("for (const key of keys) {", "for (const key of keys.filter((key) => this.has(key))) {"),
    swap("const value = this.get(key);", "const value = this.values.get(key);"),
  ),
  mistake(
    "6.5",
    "scan shows dead keys",
    rewrite("scan", "return this.values.scan(cursor, visit);"),
  ),
  mistake(
    "6.5",
    "scan skips an empty value",
    swap("if (value !== undefined) visit", "if (value) visit"),
  ),
];
