import { editing, type Mistake, mistake } from "../../harness/catalogue.ts";

const { swap, rewrite, append } = editing("keyspace.ts");

const SHARE = "dead * 100 >= keys.length * repeatPercent";
const SWEEP_RESULT = "return keys.filter((key) => this.expireIfDead(key)).length;";

/** Mistakes that show only at size, with unusual arguments, or when a callback uses a store. */
export const unusualMistakes: Mistake[] = [
  mistake(
    "6.1",
    "keeps a deadline in 32 bits",
    swap("this.deadlines.set(key, deadline)", "this.deadlines.set(key, deadline | 0)"),
  ),
  mistake(
    "6.1",
    "put does nothing if the value is the same",
    swap(
      "this.values.set(key, value);",
      "if (this.values.get(key) === value) return; this.values.set(key, value);",
    ),
  ),
  mistake(
    "6.2",
    "counts an expiry after onExpire",
    swap("this.expiredKeys++; this.onExpire(key);", "this.onExpire(key); this.expiredKeys++;"),
  ),
  mistake(
    "6.2",
    "compares times in 32 bits",
    swap("this.clock.now() < deadline", "this.clock.now() >>> 0 < deadline"),
  ),
  mistake("6.3", "deletes for any time under 1 ms", swap("if (deadline <= now)", "if (ms < 1)")),
  mistake(
    "6.3",
    "checks the time only for a live key",
    swap(
      "const deadline = deadlineAfter(now, ms); if (!this.has(key)) return false;",
      "if (!this.has(key)) return false; const deadline = deadlineAfter(now, ms);",
    ),
  ),
  mistake(
    "6.3",
    "compares the new deadline with a later reading",
    swap("if (deadline <= now)", "if (deadline <= this.clock.now())"),
  ),
  mistake(
    "6.4",
    "rounds the deadline and the time apart",
    swap(
      "Math.round(ms / 1000)",
      "Math.round((this.clock.now() + ms) / 1000) - Math.round(this.clock.now() / 1000)",
    ),
  ),
  mistake(
    "6.4",
    "keeps seconds in 32 bits",
    swap("Math.round(ms / 1000)", "(ms / 1000 + 0.5) | 0"),
  ),
  mistake(
    "6.5",
    "expires only when the loop is over",
    rewrite(
      "entries",
      `const dead: string[] = [];
      for (const [key, value] of this.values) {
        if (this.clock.now() >= (this.deadlines.get(key) ?? Infinity)) dead.push(key);
        else yield [key, value];
      }
      for (const key of dead) this.expireIfDead(key);`,
    ),
  ),
  mistake(
    "6.5",
    "skips dead keys by recursion",
    rewrite(
      "entries",
      `const pairs = this.values.entries();
      const nextLive = (): [string, string] | undefined => {
        const { value: pair } = pairs.next();
        return pair !== undefined && this.expireIfDead(pair[0]) ? nextLive() : pair;
      };
      for (let pair = nextLive(); pair !== undefined; pair = nextLive()) yield pair;`,
    ),
  ),
  mistake(
    "6.5",
    "scans share one list of keys",
    swap(
      "const keys: string[] = []; const next",
      "const keys = scanned; keys.length = 0; const next",
    ),
    append("const scanned: string[] = [];"),
  ),
  mistake(
    "6.5",
    "scan moves the sweep's cursor",
    swap("return next;", "this.cursor = next; return next;"),
  ),
  mistake(
    "6.6",
    "stops at the empty key",
    swap(
      SWEEP_RESULT,
      `let expired = 0;
      for (let key = keys.pop(); key; key = keys.pop()) if (this.expireIfDead(key)) expired++;
      return expired;`,
    ),
  ),
  mistake(
    "6.6",
    "judges all its keys before the first expiry",
    swap(
      SWEEP_RESULT,
      `const dead = keys.filter((key) => (this.deadlines.get(key) as number) <= this.clock.now());
      for (const key of dead) {
        this.drop(key);
        this.expiredKeys++;
        this.onExpire(key);
      }
      return dead.length;`,
    ),
  ),
  mistake(
    "6.6",
    "sweeps share one list of keys",
    swap(
      "sweep(): number { const keys: string[] = [];",
      "sweep(): number { const keys = swept; keys.length = 0;",
    ),
    append("const swept: string[] = [];"),
  ),
  mistake(
    "6.6",
    "keeps the cursor in 16 bits",
    swap(
      "if (keys.length >= SWEEP_CHECKS",
      "this.cursor &= 0xffff; if (keys.length >= SWEEP_CHECKS",
    ),
  ),
  mistake(
    "6.7",
    "rounds the share to a whole per cent",
    swap(SHARE, "Math.round((dead * 100) / keys.length) >= repeatPercent"),
  ),
  mistake(
    "6.7",
    "rounds down the number of dead keys that it needs",
    swap(SHARE, "dead >= Math.floor((keys.length * repeatPercent) / 100)"),
  ),
  mistake(
    "6.7",
    "keeps its budget in whole milliseconds",
    swap("this.clock.monotonic() < stopAt", "Math.floor(this.clock.monotonic()) < stopAt"),
  ),
  mistake(
    "6.7",
    "gives up after 1,000 rounds",
    swap("let expired = 0;", "let expired = 0; let rounds = 0;"),
    swap("while (isWorthMore &&", "while (isWorthMore && ++rounds < 1000 &&"),
  ),
];
