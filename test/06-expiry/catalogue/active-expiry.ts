import { editing, type Mistake, mistake } from "../../harness/catalogue.ts";

const { swap, rewrite, append } = editing("keyspace.ts");

const SWEEP_STEP = "this.cursor = this.deadlines.scan(this.cursor, (key) => keys.push(key));";
const SWEEP_RESULT = "return keys.filter((key) => this.expireIfDead(key)).length;";

/** Mistakes in the sweep and the sampler. */
export const activeMistakes: Mistake[] = [
  mistake(
    "6.6",
    "walks everything",
    rewrite("sweep", `const keys = [...this.deadlines.keys()]; ${SWEEP_RESULT}`),
  ),
  mistake("6.6", "scans to the end every time", swap("keys.length >= SWEEP_CHECKS ||", "")),
  mistake(
    "6.6",
    "always starts from 0",
    swap(
      "for (let steps = 0; steps < SWEEP_CHECKS",
      "this.cursor = 0; for (let steps = 0; steps < SWEEP_CHECKS",
    ),
  ),
  mistake(
    "6.6",
    "shares one cursor among all stores",
    swap(
      SWEEP_STEP,
      "this.cursor = shared = this.deadlines.scan(shared, (key) => keys.push(key));",
    ),
    append("let shared = 0;"),
  ),
  mistake("6.6", "has no limit on steps", swap("steps < SWEEP_CHECKS * STEPS_PER_CHECK", "")),
  mistake(
    "6.6",
    "takes ten steps, not ten keys",
    swap("steps < SWEEP_CHECKS * STEPS_PER_CHECK", "steps < SWEEP_CHECKS"),
  ),
  mistake("6.6", "goes round and round", swap("|| this.cursor === 0", "")),
  mistake(
    "6.6",
    "skips the keys after the tenth",
    swap(SWEEP_RESULT, `keys.splice(SWEEP_CHECKS); ${SWEEP_RESULT}`),
  ),
  mistake(
    "6.6",
    "scans values",
    swap("this.deadlines.scan(this.cursor", "this.values.scan(this.cursor"),
  ),
  mistake(
    "6.6",
    "expires inside the scan step",
    swap(
      SWEEP_STEP,
      "this.cursor = this.deadlines.scan(this.cursor, (key) => this.expireIfDead(key));",
    ),
  ),
  mistake(
    "6.6",
    "starts again whenever the table has changed",
    swap(
      "sweep(): number {",
      `lastSize = 0;
      sweep(): number {
        if (this.deadlines.size !== this.lastSize) this.cursor = 0;
        this.lastSize = this.deadlines.size;`,
    ),
  ),
  mistake(
    "6.6",
    "holds on to the table from before a clear",
    swap(
      "sweep(): number {",
      "swept?: ScanTable<string, number>; sweep(): number { this.swept ??= this.deadlines;",
    ),
    swap("this.deadlines.scan(this.cursor", "this.swept.scan(this.cursor"),
  ),
  mistake("6.7", "ignores its budget", swap("&& this.clock.monotonic() < stopAt", "")),
  mistake(
    "6.7",
    "keeps its budget by the wall clock",
    swap("this.clock.monotonic() + budgetMs", "this.clock.now() + budgetMs"),
    swap("this.clock.monotonic() < stopAt", "this.clock.now() < stopAt"),
  ),
  mistake("6.7", "begins a round just as time is up", swap("< stopAt", "<= stopAt")),
  mistake("6.7", "runs one round only", swap("while (isWorthMore &&", "while (false &&")),
  mistake(
    "6.7",
    "uses up its budget whatever it finds",
    swap("&& dead * 100 >= keys.length * repeatPercent", ""),
  ),
  mistake("6.7", "wants more than a quarter", swap("dead * 100 >=", "dead * 100 >")),
  mistake("6.7", "spins on empty rounds", swap("keys.length > 0 &&", "")),
  mistake(
    "6.7",
    "takes the share of the keys that it asked for",
    swap("keys.length * repeatPercent", "keysPerRound * repeatPercent"),
  ),
  mistake("6.7", "judges a round by all the rounds", swap("dead * 100", "expired * 100")),
  mistake("6.7", "returns the last round's count", swap("expired += dead", "expired = dead")),
  mistake("6.7", "ignores repeatPercent", swap("keys.length * repeatPercent", "keys.length * 25")),
  mistake(
    "6.7",
    "picks from a list of every key",
    swap(
      "this.randomKeys(keysPerRound)",
      "[...this.deadlines.keys()].sort(() => this.random() - 0.5).slice(0, keysPerRound)",
    ),
  ),
];
