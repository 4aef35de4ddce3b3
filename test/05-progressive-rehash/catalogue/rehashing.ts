import { editing, type Mistake, mistake } from "../../harness/catalogue.ts";

const { swap, rewrite, append } = editing("progressive-table.ts");

const MOVE = "this.current.insert(old.detach(this.rehashIndex));";
const BATCH = "for (let taken = 0; taken < IDLE_BATCH; taken++) this.rehashStep();";

/** Tasks 5.3 to 5.5. */
export const rehashingMistakes: Mistake[] = [
  mistake(
    "5.3",
    "does it all at once",
    rewrite(
      "rehashStep",
      `const old = this.old;
      if (old === null) return;
      for (let at = 0; at < old.buckets.length; at++) {
        while (old.buckets[at] !== null) this.current.insert(old.detach(at));
      }
      this.old = null;`,
    ),
  ),
  mistake("5.3", "never ends", swap("if (old.count === 0) this.old = null;", "")),
  mistake("5.3", "leaves the rest of a chain behind", swap(MOVE, `${MOVE} this.rehashIndex++;`)),
  mistake(
    "5.3",
    "moves a whole chain",
    swap(MOVE, `while (old.buckets[this.rehashIndex]) ${MOVE}`),
  ),
  mistake("5.3", "passes any number of empty buckets", swap("empties < MAX_EMPTY_VISITS &&", "")),
  mistake("5.3", "passes only one empty bucket", swap("empties < MAX_EMPTY_VISITS", "empties < 1")),
  mistake("5.3", "expects a node in an empty old table", swap("&& old.count > 0", "")),
  mistake(
    "5.3",
    "walks the table to see if it is empty",
    swap("if (old.count === 0)", "if (old.buckets.every((head) => head === null))"),
  ),
  mistake("5.4", "grows only above maxLoad", swap("load >= this.maxLoad", "load > this.maxLoad")),
  mistake("5.4", "ignores maxLoad", swap("load >= this.maxLoad", "load >= 1")),
  mistake(
    "5.4",
    "shrinks straight to fit",
    swap("bucketCount / SHRINK_FACTOR", "2 ** Math.ceil(Math.log2(this.size))"),
  ),
  mistake(
    "5.4",
    "shrinks below four buckets",
    swap("Math.max(bucketCount / SHRINK_FACTOR, MIN_BUCKETS)", "bucketCount / SHRINK_FACTOR"),
  ),
  mistake("5.4", "rehashes four buckets into four", swap("&& bucketCount > MIN_BUCKETS", "")),
  mistake("5.4", "idles without a budget", swap("&& this.clock.monotonic() < stopAt", "")),
  mistake(
    "5.4",
    "idles by the wall clock",
    swap("this.clock.monotonic() + budgetMs", "this.clock.now() + budgetMs"),
    swap("this.clock.monotonic() < stopAt", "this.clock.now() < stopAt"),
  ),
  mistake(
    "5.4",
    "idles on with nothing to do",
    swap("while (this.old !== null && this.clock", "while (this.clock"),
  ),
  mistake("5.4", "idles through one rehash only", swap(`${BATCH} this.resizeIfDue();`, BATCH)),
  mistake(
    "5.4",
    "idles in batches of maintain",
    swap(BATCH, "for (let taken = 0; taken < IDLE_BATCH; taken++) this.maintain();"),
  ),
  mistake(
    "5.5",
    "wraps a built-in Map",
    rewrite(
      "insert",
      "hidden.set(node.hash, [...(hidden.get(node.hash) ?? []), node]); this.current.count++;",
    ),
    rewrite("find", "return hidden.get(hash)?.find(matches) ?? null;"),
    append("const hidden = new Map();"),
  ),
  mistake(
    "5.5",
    "inserts into the old table",
    swap("this.current.insert(node);", "(this.old ?? this.current).insert(node);"),
  ),
  mistake(
    "5.5",
    "finds only in the new table",
    rewrite(
      "find",
      `this.maintain();
      const link = this.current.lookup(hash, matches);
      return link === null ? null : this.current.follow(link);`,
    ),
  ),
  mistake(
    "5.5",
    "takes the link to bucket 0 for a miss",
    swap("if (link !== null) return table.detach", "if (link) return table.detach"),
  ),
  mistake(
    "5.5",
    "does not maintain on a find",
    swap(
      "find(hash: number, matches: Matcher<N>): N | null { this.maintain();",
      "find(hash: number, matches: Matcher<N>): N | null {",
    ),
  ),
  mistake(
    "5.5",
    "steps, but begins no rehash, on a remove",
    swap(
      "remove(hash: number, matches: Matcher<N>): N | null { this.maintain();",
      `remove(hash: number, matches: Matcher<N>): N | null {
      for (let taken = 0; taken < this.step; taken++) this.rehashStep();`,
    ),
  ),
  mistake(
    "5.5",
    "maintains between the lookup and the detach",
    rewrite(
      "remove",
      `for (const table of this.tables()) {
        const link = table.lookup(hash, matches);
        if (link === null) continue;
        this.maintain();
        return table.detach(link);
      }
      this.maintain();
      return null;`,
    ),
  ),
  mistake(
    "5.5",
    "searches every bucket",
    rewrite(
      "find",
      `this.maintain();
      for (let node of this.tables().flatMap(({ buckets }) => buckets)) {
        for (; node !== null; node = node.next) if (node.hash === hash && matches(node)) return node;
      }
      return null;`,
    ),
  ),
  mistake(
    "5.3",
    "passes more empty buckets at a larger step",
    swap("empties < MAX_EMPTY_VISITS", "empties < MAX_EMPTY_VISITS * this.step"),
  ),
  mistake(
    "5.4",
    "rounds the limit down",
    swap("load >= this.maxLoad", "this.size >= Math.floor(bucketCount * this.maxLoad)"),
  ),
  mistake(
    "5.4",
    "stops growing at 65,536 buckets",
    swap("load >= this.maxLoad", "load >= this.maxLoad && bucketCount < 2 ** 16"),
  ),
  mistake("5.4", "rounds the budget up", swap("+ budgetMs", "+ Math.ceil(budgetMs)")),
  mistake("5.4", "takes a budget of 0 for none given", swap("+ budgetMs", "+ (budgetMs || 1)")),
  mistake(
    "5.4",
    "keeps the time in 32 bits",
    swap("this.clock.monotonic() + budgetMs", "(this.clock.monotonic() | 0) + budgetMs"),
  ),
  mistake(
    "5.4",
    "idles for a thousand batches at most",
    swap(
      "while (this.old !== null && this.clock",
      "let left = 1000; while (left-- > 0 && this.old !== null && this.clock",
    ),
  ),
  mistake(
    "5.5",
    "does not maintain an empty table",
    swap(
      "remove(hash: number, matches: Matcher<N>): N | null {",
      "remove(hash: number, matches: Matcher<N>): N | null { if (this.size === 0) return null;",
    ),
  ),
  mistake(
    "5.5",
    "takes the bucket at the rehash position for moved",
    rewrite(
      "find",
      `this.maintain();
      for (const table of this.tables()) {
        if (table === this.old && table.bucketOf(hash) <= this.rehashIndex) continue;
        const link = table.lookup(hash, matches);
        if (link !== null) return table.follow(link);
      }
      return null;`,
    ),
  ),
];
