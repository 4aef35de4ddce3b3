import { editing, type Mistake, mistake } from "../../harness/catalogue.ts";

const table = editing("address-table.ts");
const map = editing("off-heap-map.ts");

/** Tasks 12.6 to 12.8. */
export const linkingMistakes: Mistake[] = [
  mistake(
    "12.6",
    "takes the bucket at the position for moved",
    table.swap(">= this.rehashIndex ?", "> this.rehashIndex ?"),
  ),
  mistake(
    "12.6",
    "masks with the new table's size",
    table.swap("(hash & (old.length - 1))", "(hash & (this.current.length - 1))"),
  ),
  mistake(
    "12.6",
    "removes the first node with that hash",
    table.swap("if (buckets[index] === node) {", "if (this.hashOf(buckets[index]) === hash) {"),
  ),
  mistake(
    "12.6",
    "cuts off the rest of the chain",
    table.swap("previous + NODE.next, this.nextOf(node)", "previous + NODE.next, NULL"),
  ),

  mistake(
    "12.7",
    "reads next after prepend",
    table.swap(
      "const next = this.nextOf(node); this.prepend(this.current, node); node = next;",
      "this.prepend(this.current, node); node = this.nextOf(node);",
    ),
  ),
  mistake(
    "12.7",
    "leaves the old bucket set",
    table.swap("old[this.rehashIndex++] = NULL;", "this.rehashIndex++;"),
  ),
  mistake(
    "12.7",
    "passes any number of empty buckets",
    table.swap("Math.min(this.rehashIndex + MAX_EMPTY_VISITS, old.length)", "old.length"),
  ),

  mistake("12.8", "trusts the hash alone", map.swap(" && hasKey(arena, entryOf(node), key)", "")),
  mistake("12.8", "never frees", map.swap("this.arena.free(entry);", "")),
  mistake(
    "12.8",
    "links the entry and not its node",
    map.swap("insert(nodeOf(entry), hash)", "insert(entry, hash)"),
  ),
  mistake(
    "12.8",
    "frees before it unlinks",
    map.rewrite("discard", "this.arena.free(entry); this.table.remove(nodeOf(entry));"),
  ),
  mistake(
    "12.8",
    "discards before it allocates",
    map.swap(
      "const entry = createEntry(this.arena, key, value); if (old !== NULL) this.discard(old);",
      "if (old !== NULL) this.discard(old); const entry = createEntry(this.arena, key, value);",
    ),
  ),
  mistake(
    "12.8",
    "never frees an entry that a new value has outgrown",
    map.swap("this.discard(old);", "this.table.remove(nodeOf(old));"),
  ),

  mistake(
    "12.6",
    "keeps 16 bits of a hash",
    table.swap("(hash & (old.length - 1))", "(hash & (old.length - 1) & 0xffff)"),
  ),
  mistake(
    "12.6",
    "begins a shrink",
    table.swap("this.size--;", "this.size--; this.resizeIfDue();"),
  ),
  mistake(
    "12.7",
    "does not end the rehash on a tenth empty bucket",
    table.swap("let node = NULL;", "let node = NULL; const start = this.rehashIndex;"),
    table.swap(
      "while (node !== NULL) {",
      "if (node === NULL && stop - start === MAX_EMPTY_VISITS) return; while (node !== NULL) {",
    ),
  ),
  mistake(
    "12.7",
    "moves a hundred nodes at most",
    table.swap(
      "while (node !== NULL) {",
      "for (let left = 100; node !== NULL && left > 0; left--) {",
    ),
  ),
  mistake(
    "12.8",
    "takes a second rehash step",
    map.swap("this.discard(old);", "this.delete(key);"),
  ),
  mistake(
    "12.8",
    "discards first if the new value is shorter",
    map.swap("const old = this.find", "let old = this.find"),
    map.swap(
      "const entry = createEntry(",
      `if (old !== NULL && value.length < readValue(this.arena, old).length) {
        this.discard(old);
        old = NULL;
      }
      const entry = createEntry(`,
    ),
  ),
  mistake(
    "12.8",
    "gives up on a long chain",
    map.swap(
      "let node = table.first(hash); node !== NULL;",
      "let node = table.first(hash), left = 100; node !== NULL && left-- > 0;",
    ),
  ),
];
