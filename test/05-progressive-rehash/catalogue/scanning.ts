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
    swap("let cursor = 0;", "let cursor = 0; const seen = new Set<N>();"),
    swap(
      "if (isBehind(node.hash, cursor)) continue;",
      "if (seen.has(node)) continue; seen.add(node);",
    ),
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
];
