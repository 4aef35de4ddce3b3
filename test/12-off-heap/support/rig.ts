// The rules of the table, read from the raw memory. No link is followed before it is checked.
import type { OffHeapMap } from "#work/12-off-heap/off-heap-map.ts";
import type { Page } from "#work/12-off-heap/page.ts";
import type { ScanRig } from "../../05-progressive-rehash/support/scan-rig.ts";
import { invariant } from "../../harness/failure.ts";
import { oneOf } from "../../harness/keys.ts";
import { brief } from "../../harness/literal.ts";
import { raw } from "../../harness/steps.ts";
import { type Chain, entryItem, type Item, keyText, type View } from "../../harness/views.ts";
import { addressIn, addressText, classOf, entryAt, FIELD, NULL, wordsFor } from "./layout.ts";
import {
  arenaView,
  blocksOf,
  checkedArena,
  type Fault,
  type Namer,
  pagesOf,
  pageView,
  RIGHT_CLASS,
  raise,
  TRUE_COUNT,
} from "./page-rig.ts";

const CHAINS_END = invariant("Every chain ends");
const TRUE_LINKS = invariant("Every link points at the node of a used block");
const AT_HOME = invariant("Each node is in its home chain");
const ONE_ENTRY_PER_KEY = invariant("One entry per key");
const NO_LEAK = invariant("No block leaks");

/** An entry that a chain leads to. */
export interface Linked {
  key: string;
  value: string;
  /** The address of its node. */
  node: number;
  fault?: Fault;
}

interface Walked {
  entries: Linked[];
  /** Set if the chain does not end in `NULL`. */
  fault?: Fault;
}

/** Every chain of a map, with all that is wrong in it. */
class Survey {
  /** `chains` has only the buckets that are not empty. */
  readonly tables: { name: string; length: number; chains: Map<number, Walked> }[] = [];
  /** The address of each block that a chain leads to. */
  readonly reached = new Set<number>();
  private readonly keys = new Set<string>();

  constructor(
    private readonly map: OffHeapMap,
    private readonly used: Set<number>,
  ) {
    const { old, current } = map.table;
    if (old !== null) this.add("old", old);
    this.add("current", current);
  }

  private add(name: string, buckets: Int32Array): void {
    const chains = new Map<number, Walked>();
    for (let index = 0; index < buckets.length; index++) {
      if (buckets[index] !== NULL) chains.set(index, this.walk(name, index, buckets[index]));
    }
    this.tables.push({ name, length: buckets.length, chains });
  }

  private walk(name: string, index: number, first: number): Walked {
    const { arena } = this.map;
    const entries: Linked[] = [];
    for (let node = first; node !== NULL; ) {
      const block = node - FIELD.next;
      const page = arena.pages[block >>> arena.offsetBits] as Page;
      const offset = block % 2 ** arena.offsetBits;
      const loops = this.reached.has(block) && entries.some((entry) => entry.node === node);
      if (loops || !this.used.has(block)) {
        const at = addressText(arena, node);
        const what = this.whatIs(node, page, offset);
        const note = loops ? `loops back to ${at}` : `leads to ${at}, ${what}`;
        const rule = loops ? CHAINS_END : TRUE_LINKS;
        return { entries, fault: { rule, note, detail: `the chain of ${name}[${index}] ${note}` } };
      }
      this.reached.add(block);
      const { key, value } = entryAt(page, offset) ?? { key: "?", value: "?" };
      const fault =
        classFault(page, offset) ??
        this.homeFault(name, index, key, page.words[offset + FIELD.hash]);
      entries.push({ key, value, node, fault });
      node = page.words[offset + FIELD.next];
    }
    return { entries };
  }

  private whatIs(node: number, page: Page | null, offset: number): string {
    if (this.used.has(node)) return "an entry and not its node";
    if (!page) return "in no page";
    return offset % page.blockWords === 0 ? "in a block that is not used" : "not a node";
  }

  private homeFault(name: string, index: number, key: string, kept: number): Fault | undefined {
    const { old, current, rehashIndex } = this.map.table;
    const hash = this.map.hash(key) | 0;

    if (kept !== hash) {
      const detail = `expected the hash ${hash} in the node of ${brief(key, 30)}, got ${kept}`;
      return { rule: AT_HOME, note: `has the hash ${kept}`, detail };
    }
    const isWaiting = old !== null && (hash & (old.length - 1)) >= rehashIndex;
    const homeName = isWaiting ? "old" : "current";
    const homeIndex = hash & ((isWaiting ? old : current).length - 1);
    if (homeName !== name || homeIndex !== index) {
      const home = `${homeName}[${homeIndex}]`;
      const detail = `expected ${brief(key, 30)} in ${home}, got it in ${name}[${index}]`;
      return { rule: AT_HOME, note: `belongs in ${home}`, detail };
    }
    if (this.keys.has(key)) {
      const detail = `expected one ${brief(key, 30)}, got two`;
      return { rule: ONE_ENTRY_PER_KEY, note: "again", detail };
    }
    this.keys.add(key);
    return undefined;
  }
}

/** An entry that is larger than its block overlaps the next one. */
export function classFault(page: Page, offset: number): Fault | undefined {
  const { words, blockWords, number } = page;
  const needed = classOf(
    wordsFor(words[offset + FIELD.keyShape], words[offset + FIELD.valueShape]),
  );
  if (needed === blockWords) return undefined;
  const detail = `by its shapes, ${number}:${offset} needs class ${needed}, but has ${blockWords}`;
  return { rule: RIGHT_CLASS, note: `needs class ${needed}`, detail };
}

/**
 * Checks every rule, and gives the entries in the chains. `unlinked` holds the nodes that a test
 * has taken out of the table and not freed.
 */
export function checkedEntries(map: OffHeapMap, unlinked: number[] = []): Linked[] {
  const { arena, table } = map;
  const used = checkedArena(arena);
  const { tables, reached } = new Survey(map, used);
  const found: Linked[] = [];
  for (const { chains } of tables) {
    chains.forEach(({ entries, fault }) => {
      for (const entry of entries) {
        raise(entry.fault);
        found.push(entry);
      }
      raise(fault);
    });
  }
  for (const block of reached.size === used.size ? [] : used) {
    if (reached.has(block) || unlinked.includes(block + FIELD.next)) continue;
    const page = arena.pages[block >>> arena.offsetBits] as Page;
    const key = entryAt(page, block % 2 ** arena.offsetBits)?.key;
    const what = `${addressText(arena, block)}${key === undefined ? "" : `, with ${brief(key, 30)},`}`;
    NO_LEAK.broken(`the block ${what} is used, but no chain leads to it`);
  }
  TRUE_COUNT.require(
    table.size === found.length,
    () => `expected ${found.length} in size, got ${brief(table.size)}`,
  );
  return found;
}

function surveyOf(map: OffHeapMap): Survey {
  const used = pagesOf(map.arena).flatMap((page) =>
    blocksOf(page).used.map((offset) => addressIn(map.arena, page, offset)),
  );
  return new Survey(map, new Set(used));
}

/** Both tables. Each entry is shown after the address of its node, which is what a link holds. */
export function chainViews(map: OffHeapMap, hasValues = true): View[] {
  const itemOf = (entry: Linked): Item => {
    const text = hasValues ? entryItem(entry).text : keyText(entry.key);
    const at = addressText(map.arena, entry.node);
    return { key: entry.key, text: `${at} ${text}`, fault: entry.fault?.note };
  };
  return surveyOf(map).tables.map(({ name, length, chains }) => ({
    kind: "buckets",
    title: `${name}, ${length} buckets`,
    chains: Array.from({ length }, (_, index): Chain => {
      const { entries = [], fault } = chains.get(index) ?? {};
      return { items: entries.map(itemOf), fault: fault?.note };
    }),
    markers: name === "old" ? [{ index: map.table.rehashIndex, text: "rehashIndex" }] : [],
  }));
}

function namerFor(map: OffHeapMap, hasValues: boolean): Namer {
  const { reached } = surveyOf(map);
  return (page, offset) => {
    const entry = entryAt(page, offset);
    const fault = reached.has(addressIn(map.arena, page, offset)) ? undefined : "leaked";
    if (entry === undefined) return { text: "?", fault };
    return { key: entry.key, text: hasValues ? entryItem(entry).text : keyText(entry.key), fault };
  };
}

/** The chains and the pages. Up to `mostPages` pages are drawn block by block. */
export function mapViews(map: OffHeapMap, mostPages = 0): View[] {
  const pages = pagesOf(map.arena);
  if (pages.length > mostPages)
    return [...chainViews(map), arenaView(map.arena, namerFor(map, false))];
  const name = namerFor(map, true);
  return [...chainViews(map), ...pages.map((page) => pageView(page, name))];
}

/** Options for the constructor, as source code. */
export const TINY = "{ hash: numberIn, offsetBits: 4 }";
export const COLLIDING = "{ hash: lengthOf, offsetBits: 5 }";
export const MIXED = "{ hash: steadyHash, offsetBits: 6 }";

export const offHeapRig: ScanRig<string> = {
  options: oneOf([TINY, COLLIDING, MIXED, "{ hash: steadyHash }"]),
  pinnedOptions: [COLLIDING],
  evenOptions: [MIXED],
  // With a short key, the first two need different size classes, so that an overwrite moves.
  values: ["1", "two", "six", "", "€", "\0ÿ", "\ud800", "x".repeat(70)],

  create(t, options) {
    t.run`const map = new OffHeapMap(${raw(options)})`;
  },

  stored: (map: OffHeapMap) => checkedEntries(map),
  views: (map: OffHeapMap) => mapViews(map),
  isRehashing: ({ table }: OffHeapMap) => table.old !== null,
};
