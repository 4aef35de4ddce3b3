import { type Catalogue, editing, mistake } from "../harness/catalogue.ts";
import { alternatives } from "./catalogue/alternatives.ts";

const size = editing("size-class.ts");
const page = editing("page.ts");
const arena = editing("arena.ts");
const text = editing("packed-text.ts");
const entry = editing("entry.ts");
const table = editing("address-table.ts");
const map = editing("off-heap-map.ts");

export default {
  mistakes: [
    mistake("12.1", "rounds to the nearest", size.swap("Math.ceil(", "Math.round(")),
    mistake(
      "12.1",
      "spaces the classes by the power above",
      size.swap("1 << (31 - Math.clz32(words))", "2 ** Math.ceil(Math.log2(words))"),
    ),
    mistake(
      "12.1",
      "moves an exact fit up a class",
      size.swap("Math.ceil(words / spacing)", "(Math.floor(words / spacing) + 1)"),
    ),

    mistake(
      "12.2",
      "takes offset 0 for the end of the list",
      page.swap("offset === NO_BLOCK", "offset <= 0"),
    ),
    mistake(
      "12.2",
      "links a free block to itself",
      page.swap(
        "this.words[offset] = this.firstFree; this.firstFree = offset;",
        "this.firstFree = offset; this.words[offset] = this.firstFree;",
      ),
    ),
    mistake("12.2", "never writes the link", page.swap("this.words[offset] = this.firstFree;", "")),
    mistake(
      "12.2",
      "drops the rest of the free list",
      page.swap("this.firstFree = this.words[offset];", "this.firstFree = NO_BLOCK;"),
    ),

    mistake(
      "12.3",
      "leaves a full page in roomy",
      arena.swap("if (page.live === page.capacity) roomy.pop();", ""),
    ),
    mistake(
      "12.3",
      "never puts a page back in roomy",
      arena.swap("if (page.live === page.capacity) roomy.push(page);", ""),
    ),
    mistake("12.3", "keeps no spare", arena.swap("page.live === 0 && !isSpare", "page.live === 0")),
    mistake("12.3", "keeps a page of one block", arena.swap("page.capacity > 1 && ", "")),
    mistake(
      "12.3",
      "searches every page for room",
      arena.swap(
        "roomy.at(-1) ??",
        "this.pages.find((each) => each !== null && each === roomy.at(-1)) ??",
      ),
    ),

    mistake("12.4", "takes 256 for narrow", text.swap("> 0xff", "> 0x100")),
    mistake(
      "12.4",
      "writes code points",
      text.swap(
        "for (let index = 0; index < text.length; index++) cells[start + index] = text.charCodeAt(index);",
        "[...text].forEach((letter, index) => { cells[start + index] = letter.charCodeAt(0); });",
      ),
    ),
    mistake(
      "12.4",
      "counts units from the byte",
      text.rewrite(
        "writeText",
        `const cells = isWide(shape) ? page.units : page.bytes;
        for (let index = 0; index < text.length; index++) cells[at + index] = text.charCodeAt(index);`,
      ),
    ),
    mistake(
      "12.4",
      "takes a prefix for the whole",
      text.swap("if (lengthOf(shape) !== text.length) return false;", ""),
    ),
    mistake(
      "12.4",
      "builds the string to compare it",
      text.rewrite("holdsText", "return readText(page, at, shape) === text;"),
    ),

    mistake("12.5", "adds where it should subtract", entry.swap("node - ENTRY", "node + ENTRY")),
    mistake(
      "12.5",
      "sizes the block by lengths",
      entry.swap(
        "allocate(entryWords(keyShape, valueShape))",
        "allocate(HEAD_WORDS + Math.ceil((key.length + value.length) / WORD_BYTES))",
      ),
    ),
    mistake(
      "12.5",
      "writes the shapes last",
      entry.swap("arena.write(entry + ENTRY.keyShape, keyShape);", ""),
      entry.swap(
        "return entry; }",
        "arena.write(entry + ENTRY.keyShape, keyShape); return entry; }",
      ),
    ),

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
  ],
  alternatives,
  bugs: [
    "12.3 keeps a page of one block",
    "12.8 never frees an entry that a new value has outgrown",
    "12.5 sizes the block by lengths",
    "12.2 drops the rest of the free list",
    "12.1 rounds to the nearest",
    "12.3 never puts a page back in roomy",
    "12.8 discards before it allocates",
  ],
} satisfies Catalogue;
