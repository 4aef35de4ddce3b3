import { type Edit, editing, type Mistake, mistake } from "../../harness/catalogue.ts";

const { swap, rewrite } = editing("progressive-table.ts");

const NEXT = "return nextCursor(cursor, smallest);";

/** A loop that stops the rehash, as Redis's safe iterators do. `ending` follows its `try`. */
function pausing(ending: string): Edit[] {
  return [
    swap("resizes = 0;", "resizes = 0; loops = 0;"),
    swap("maintain(): void {", "maintain(): void { if (this.loops > 0) return;"),
    swap("let cursor = 0; do {", "let cursor = 0; this.loops++; try { do {"),
    swap("} while (cursor !== 0);", `} while (cursor !== 0); } ${ending}`),
  ];
}

/** A loop that tells repeats by a collection of all that it has yielded. */
function remembering(collection: string, has: string, add: string): Edit[] {
  return [
    swap("let cursor = 0;", `let cursor = 0; const seen = ${collection};`),
    swap(
      "if (isBehind(node.hash, cursor)) continue;",
      `if (seen.${has}(node)) continue; seen.${add};`,
    ),
  ];
}

/** Tasks 5.6 and 5.7. */
export const scanningMistakes: Mistake[] = [
  mistake("5.6", "counts upwards", swap(NEXT, "return (first + 1) % smallest;")),
  mistake(
    "5.6",
    "returns everything in one call",
    rewrite(
      "scan",
      `for (let node of this.tables().flatMap(({ buckets }) => buckets)) {
        for (; node !== null; node = node.next) visit(node);
      }
      return 0;`,
    ),
  ),
  mistake(
    "5.6",
    "scans only the new table",
    swap("const tables = this.tables();", "const tables = [this.current];"),
  ),
  mistake(
    "5.6",
    "visits one bucket of the larger table",
    swap("index += smallest", "index = Infinity"),
  ),
  mistake(
    "5.6",
    "takes the old table for the smaller",
    swap("Math.min(...tables.map((table) => table.buckets.length))", "tables[0].buckets.length"),
  ),
  mistake("5.6", "uses the cursor as an index", swap("cursor & (smallest - 1)", "cursor")),
  mistake(
    "5.6",
    "finishes the rehash first",
    swap(
      "const tables = this.tables();",
      "while (this.old !== null) this.rehashStep(); const tables = this.tables();",
    ),
  ),
  mistake(
    "5.7",
    "copies the whole table",
    rewrite(
      "nodes",
      `const all: N[] = [];
      let cursor = 0;
      do cursor = this.scan(cursor, (node) => all.push(node));
      while (cursor !== 0);
      for (const node of all) if (this.contains(node)) yield node;`,
    ),
  ),
  mistake(
    "5.7",
    "walks the buckets as chapter 2 does",
    rewrite(
      "nodes",
      `for (const { buckets } of this.tables()) {
        for (const head of buckets) for (let node = head; node; node = node.next) yield node;
      }`,
    ),
  ),
  mistake("5.7", "yields removed nodes", swap("if (this.contains(node)) yield", "yield")),
  mistake(
    "5.7",
    "repeats nodes after a shrink",
    swap("if (isBehind(node.hash, cursor)) continue;", ""),
  ),
  mistake(
    "5.7",
    "remembers every node in a Set",
    ...remembering("new Set<N>()", "has", "add(node)"),
  ),
  mistake(
    "5.7",
    "remembers every node in a WeakMap",
    ...remembering("new WeakMap<N, true>()", "has", "set(node, true)"),
  ),
  mistake(
    "5.7",
    "remembers every node in an array",
    ...remembering("[] as N[]", "includes", "push(node)"),
  ),
  mistake(
    "5.7",
    "asks contains before the loop's body has run",
    swap(
      "for (const node of batch) {",
      "for (const node of batch.filter((it) => this.contains(it))) {",
    ),
    swap("if (this.contains(node)) yield", "yield"),
  ),
  mistake(
    "5.7",
    "asks isBehind about the next cursor",
    swap("isBehind(node.hash, cursor)", "isBehind(node.hash, next)"),
  ),
  mistake(
    "5.7",
    "keeps its cursor in the table",
    swap("resizes = 0;", "resizes = 0; place = 0;"),
    swap("for (const node of batch) {", "this.place = next; for (const node of batch) {"),
    swap("cursor = next;", "cursor = this.place;"),
  ),
  mistake(
    "5.7",
    "pauses the rehash, and a break never resumes it",
    ...pausing("finally {} this.loops--;"),
  ),
  mistake(
    "5.7",
    "pauses the rehash, and an abandoned loop never resumes it",
    ...pausing("finally { this.loops--; }"),
  ),
  mistake(
    "5.6",
    "keeps 16 bits of the cursor",
    swap("cursor & (smallest - 1)", "cursor & (smallest - 1) & 0xffff"),
  ),
  mistake(
    "5.6",
    "stops after 64 nodes of a chain",
    swap(
      "let node = buckets[index]; node !== null;",
      "let node = buckets[index], left = 64; node !== null && left-- > 0;",
    ),
  ),
  mistake(
    "5.6",
    "ends the scan of an empty table at once",
    swap(NEXT, `if (this.size === 0) return 0; ${NEXT}`),
  ),
  mistake(
    "5.7",
    "shares one batch between loops",
    swap("resizes = 0;", "resizes = 0; batch: N[] = [];"),
    swap("const batch: N[] = [];", "const { batch } = this; batch.length = 0;"),
  ),
  mistake(
    "5.7",
    "recurses for each scan step",
    swap(
      "*nodes(): IterableIterator<N> { let cursor = 0; do {",
      "*nodes(cursor = 0): IterableIterator<N> { {",
    ),
    swap("} while (cursor !== 0);", "} if (cursor !== 0) yield* this.nodes(cursor);"),
  ),
  mistake(
    "5.7",
    "asks isBehind only in a table that is smaller than at first",
    swap("let cursor = 0;", "let cursor = 0; const { length } = this.current.buckets;"),
    swap("if (isBehind(", "if (this.current.buckets.length < length && isBehind("),
  ),
  mistake(
    "5.7",
    "forbids a shrink during a loop",
    swap("resizes = 0;", "resizes = 0; loops = 0;"),
    swap("load < MIN_LOAD", "this.loops === 0 && load < MIN_LOAD"),
    swap("let cursor = 0; do {", "let cursor = 0; this.loops++; try { do {"),
    swap("} while (cursor !== 0);", "} while (cursor !== 0); } finally { this.loops--; }"),
  ),
  mistake(
    "5.7",
    "asks contains only if the size has changed",
    swap("const batch: N[] = [];", "const batch: N[] = []; const { size } = this;"),
    swap("if (this.contains(node))", "if (this.size === size || this.contains(node))"),
  ),
  mistake(
    "5.7",
    "collects two scan steps at a time",
    swap(
      "const next = this.scan(cursor, (node) => batch.push(node));",
      `let next = this.scan(cursor, (node) => batch.push(node));
      if (next !== 0) next = this.scan(next, (node) => batch.push(node));`,
    ),
  ),
];
