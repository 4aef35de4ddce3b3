import { type Alternative, alternative, editing } from "../../harness/catalogue.ts";

const size = editing("size-class.ts");
const page = editing("page.ts");
const arena = editing("arena.ts");
const text = editing("packed-text.ts");
const entry = editing("entry.ts");
const table = editing("address-table.ts");
const map = editing("off-heap-map.ts");

export const alternatives: Alternative[] = [
  alternative(
    "counts up to a class, reuses the oldest block and page, and wipes what it frees",
    "No deleted value lingers in memory, but a free must write the whole block, and it searches the roomy list, which may be long.",
    size.rewrite(
      "sizeClass",
      `let size = 1;
      for (let spacing = 1; size < words; size += spacing) {
        if (size === 2 * CLASSES_PER_DOUBLING * spacing) spacing *= 2;
      }
      return size;`,
    ),
    page.swap("firstFree = NO_BLOCK;", "firstFree = NO_BLOCK; lastFree = NO_BLOCK;"),
    page.rewrite(
      "giveBack",
      `this.words.fill(NO_BLOCK, offset, offset + this.blockWords);
      if (this.firstFree === NO_BLOCK) this.firstFree = offset;
      else this.words[this.lastFree] = offset;
      this.lastFree = offset;
      this.live--;`,
    ),
    arena.rewrite(
      "allocate",
      `const roomy = this.roomyPages(sizeClass(words));
      if (roomy.length === 0) this.addPage(sizeClass(words));
      const [page] = roomy;
      if (page.live + 1 === page.capacity) roomy.shift();
      return this.addressOf(page, page.take());`,
    ),
    arena.rewrite(
      "free",
      `const page = this.pageOf(address);
      page.giveBack(this.offsetOf(address));
      const roomy = this.roomyPages(page.blockWords);
      if (page.live === 0 && (page.capacity === 1 || roomy.some((other) => other !== page))) {
        this.dropPage(page);
      } else if (!roomy.includes(page)) {
        roomy.unshift(page);
      }`,
    ),
  ),
  alternative(
    "matches a pattern, pads with zeros, recurses, and steps as Redis does",
    "Built-in methods take the place of most loops, but they make short-lived arrays, which is work for the collector.",
    text.rewrite("shapeOf", "return (text.length << 1) | (/[^\\0-\\xff]/.test(text) ? 1 : 0);"),
    text.rewrite(
      "writeText",
      `page.bytes.fill(0, at, at + bytesFor(shape));
      const units = text.split("").map((unit) => unit.charCodeAt(0));
      if (isWide(shape)) page.units.set(units, at >> 1);
      else page.bytes.set(units, at);`,
    ),
    text.rewrite(
      "holdsText",
      `if (shapeOf(text) !== shape) return false;
      const cells = isWide(shape) ? page.units.subarray(at / 2) : page.bytes.subarray(at);
      return cells.subarray(0, text.length).every((unit, index) => unit === text.charCodeAt(index));`,
    ),
    entry.swap(
      "arena.write(entry + ENTRY.keyShape, keyShape);",
      "page.words.set([keyShape, 0, 0, 0], arena.offsetOf(entry));",
    ),
    table.rewrite(
      "remove",
      `const without = (first: Address): Address => {
        if (first === node) return this.nextOf(node);
        this.arena.write(first + NODE.next, without(this.nextOf(first)));
        return first;
      };
      const buckets = this.homeOf(this.hashOf(node));
      const index = (this.hashOf(node) >>> 0) % buckets.length;
      buckets[index] = without(buckets[index]);
      this.arena.write(node + NODE.next, NULL);
      this.size--;`,
    ),
    table.rewrite(
      "rehashStep",
      `const { old } = this;
      if (old === null) return;
      for (let left = MAX_EMPTY_VISITS; left > 0 && old[this.rehashIndex] === NULL; left--) {
        this.rehashIndex++;
      }
      if (this.rehashIndex < old.length && old[this.rehashIndex] !== NULL) {
        const nodes: Address[] = [];
        for (let node = old[this.rehashIndex]; node; node = this.nextOf(node)) nodes.unshift(node);
        for (const node of nodes) this.prepend(this.current, node);
        old[this.rehashIndex++] = NULL;
      }
      if (this.rehashIndex < old.length) return;
      this.old = null;
      this.rehashIndex = 0;`,
    ),
    map.rewrite(
      "store",
      `const old = this.find(key, hash);
      if (old && replaceValue(this.arena, old, value)) return;
      this.table.insert(nodeOf(createEntry(this.arena, key, value)), this.hash(key));
      if (old) this.discard(old);`,
    ),
  ),
];
