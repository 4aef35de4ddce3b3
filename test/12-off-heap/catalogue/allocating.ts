import { editing, type Mistake, mistake } from "../../harness/catalogue.ts";

const size = editing("size-class.ts");
const page = editing("page.ts");
const arena = editing("arena.ts");

/** Tasks 12.1 to 12.3. */
export const allocatingMistakes: Mistake[] = [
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

  mistake(
    "12.2",
    "keeps a link in 16 bits",
    page.swap(
      "this.words[offset] = this.firstFree;",
      "this.words[offset] = (this.firstFree << 16) >> 16;",
    ),
  ),
  mistake(
    "12.2",
    "makes the last block fresh again",
    page.swap(
      "this.words[offset] = this.firstFree;",
      `if (offset + this.blockWords === this.fresh) {
        this.fresh = offset;
        this.live--;
        return;
      }
      this.words[offset] = this.firstFree;`,
    ),
  ),
  mistake(
    "12.3",
    "keeps 16 bits of an offset",
    arena.swap("this.addressOf(page, offset)", "this.addressOf(page, offset & 0xffff)"),
  ),
  mistake(
    "12.3",
    "searches every page before it drops one",
    arena.swap(
      "this.dropPage(page); }",
      "this.dropPage(this.pages[this.pages.indexOf(page)] as Page); }",
    ),
  ),
  mistake(
    "12.3",
    "gives up without asking addPage",
    arena.swap(
      "const page = roomy.at(-1)",
      "if (roomy.length + this.pagesLeft === 0) throw new ArenaFullError(this.maxPages); const page = roomy.at(-1)",
    ),
  ),
];
