// The rules of pages and of the arena, read from the raw memory, however broken that is.
import type { Arena } from "#work/12-off-heap/arena.ts";
import type { Page } from "#work/12-off-heap/page.ts";
import { type Invariant, invariant } from "../../harness/failure.ts";
import { brief } from "../../harness/literal.ts";
import { type FactsView, type Item, type ListView, VACANT } from "../../harness/views.ts";
import { addressIn, classOf, NO_BLOCK } from "./layout.ts";

const SOUND_LIST = invariant("Every free list is sound");
export const TRUE_COUNT: Invariant = invariant("Each count is true");
const ROOMY = invariant("The roomy lists hold just the pages that have room");
const ONE_SPARE = invariant("The only empty pages are spares");
export const RIGHT_CLASS: Invariant = invariant("Each block is of the size class that it needs");

/** A page with more blocks than this is drawn as three counts. */
const MOST_DRAWN = 6;

/** A broken rule. `note` goes beside the culprit in a picture, and `detail` beside the step. */
export interface Fault {
  rule: Invariant;
  note: string;
  detail: string;
}

export function raise(fault: Fault | undefined): void {
  fault?.rule.broken(fault.detail);
}

export interface Blocks {
  /** The offsets of the blocks before `fresh` that the free list does not lead to. */
  used: number[];
  free: Set<number>;
  fault?: Fault;
}

/** Names what a used block holds. */
export type Namer = (page: Page, offset: number) => Item;
const unnamed: Namer = () => ({ text: "used" });

export function blocksOf(page: Page): Blocks {
  const { blockWords, capacity, fresh, live, number } = page;
  const blocks: Blocks = { used: [], free: new Set() };
  const broken = (rule: Invariant, note: string, detail: string): void => {
    blocks.fault ??= { rule, note, detail: `in page ${number}, ${detail}` };
  };
  const isBlock = (offset: number, limit: number): boolean =>
    Number.isInteger(offset) && offset >= 0 && offset < limit && offset % blockWords === 0;

  if (!isBlock(fresh, capacity * blockWords + 1)) {
    const wanted = `a multiple of ${blockWords}, up to ${capacity * blockWords}`;
    broken(TRUE_COUNT, "bad fresh", `expected fresh to be ${wanted}, got ${brief(fresh)}`);
    return blocks;
  }
  let link = "firstFree";
  for (let offset = page.firstFree; offset !== NO_BLOCK; offset = page.words[offset]) {
    if (blocks.free.has(offset)) {
      broken(SOUND_LIST, "free list loops", `${link} leads back to ${offset}: the list loops`);
    } else if (!isBlock(offset, fresh)) {
      const what = isBlock(offset, capacity * blockWords) ? "is still fresh" : "is no block";
      broken(SOUND_LIST, "wild free list", `${link} is ${brief(offset)}, which ${what}`);
    }
    if (blocks.fault !== undefined) break;
    blocks.free.add(offset);
    link = `words[${offset}]`;
  }
  for (let offset = 0; offset < fresh; offset += blockWords) {
    if (!blocks.free.has(offset)) blocks.used.push(offset);
  }
  if (live !== blocks.used.length) {
    const why = `the blocks that are neither on the free list nor fresh number ${blocks.used.length}`;
    broken(TRUE_COUNT, `live is ${brief(live)}`, `live is ${brief(live)}, but ${why}`);
  }
  return blocks;
}

export function pagesOf(arena: Arena): Page[] {
  return arena.pages.filter((page): page is Page => typeof page === "object" && page !== null);
}

/** What is wrong with a page's place in the arena. `spares` has the classes seen to have one. */
function placeFault(arena: Arena, page: Page, spares: Set<number>): Fault | undefined {
  const { blockWords, capacity, live, number } = page;
  const fault = (rule: Invariant, note: string, detail: string): Fault => ({ rule, note, detail });
  if (blockWords !== classOf(blockWords)) {
    const detail = `page ${number} has blocks of ${brief(blockWords)} words, which is no size class`;
    return fault(RIGHT_CLASS, "no such class", detail);
  }
  const listed = (arena.roomy.get(blockWords) ?? []).filter((other) => other === page).length;
  if (listed !== Number(live < capacity)) {
    const note = ["not in roomy", "full, but in roomy"][listed] ?? `in roomy ${listed} times`;
    return fault(ROOMY, note, `page ${number} is ${note}, with ${live} of ${capacity} blocks used`);
  }
  if (live > 0) return undefined;
  if (capacity === 1 || spares.has(blockWords)) {
    const why = capacity === 1 ? "has only one block" : "its size class has a spare already";
    return fault(ONE_SPARE, "not dropped", `page ${number} is empty, and ${why}`);
  }
  spares.add(blockWords);
  return undefined;
}

/** Checks the rules of the arena and of each page, and gives the addresses of the used blocks. */
export function checkedArena(arena: Arena): Set<number> {
  const used = new Set<number>();
  const spares = new Set<number>();
  let bytes = 0;
  for (const page of pagesOf(arena)) {
    const blocks = blocksOf(page);
    raise(blocks.fault ?? placeFault(arena, page, spares));
    for (const offset of blocks.used) used.add(addressIn(arena, page, offset));
    bytes += page.bytes.length;
  }
  for (const [blockWords, pages] of arena.roomy) {
    for (const page of pages) {
      if (arena.pages[page?.number] === page && page?.blockWords === blockWords) continue;
      ROOMY.broken(
        `the list for class ${blockWords} has a page that is dropped, or of another class`,
      );
    }
  }
  TRUE_COUNT.require(
    arena.bytes === bytes,
    () => `expected ${bytes} in bytes, got ${brief(arena.bytes)}: use addPage and dropPage`,
  );
  return used;
}

function blockItems(page: Page, { used, free }: Blocks, name: Namer): [number, Item][] {
  return Array.from({ length: page.capacity }, (_, index) => {
    const offset = index * page.blockWords;
    if (used.includes(offset)) return [offset, name(page, offset)];
    if (!free.has(offset)) return [offset, { text: offset >= page.fresh ? "fresh" : "?" }];
    const next = page.words[offset];
    return [offset, { text: `free → ${next === NO_BLOCK ? "end" : next}` }];
  });
}

/** A small page, with a line for each block. */
export function pageView(page: Page, name: Namer = unnamed): FactsView {
  const blocks = blocksOf(page);
  const facts = blockItems(page, blocks, name).map(
    ([offset, { text, fault }]): [string, string] => {
      const marks = [fault && `✗ ${fault}`, offset === page.firstFree && "◂ firstFree"];
      return [`${page.number}:${offset}`, [text, ...marks.filter(Boolean)].join("  ")];
    },
  );
  if (blocks.fault !== undefined) facts.push(["✗", blocks.fault.note]);
  const title = `page ${page.number}, class ${page.blockWords}, live ${brief(page.live)}`;
  return { kind: "facts", title, facts };
}

/** The arena, with a line for each page. */
export function arenaView(arena: Arena, name: Namer = unnamed): ListView {
  const spares = new Set<number>();
  const items = Array.from(arena.pages, (page): Item => {
    if (typeof page !== "object" || page === null) return { text: VACANT };
    const blocks = blocksOf(page);
    const { used, free } = blocks;
    const culprit = used.map((offset) => name(page, offset)).find(({ fault }) => fault);
    const fresh = page.capacity - used.length - free.size;
    const cells =
      page.capacity <= MOST_DRAWN
        ? blockItems(page, blocks, name)
            .slice(0, page.capacity - fresh)
            .map(([offset, { text }]) => (free.has(offset) ? "free" : text))
        : [`${used.length} used`, `${free.size} free`];
    if (fresh > 0) cells.push(`${fresh} fresh`);
    return {
      text: `class ${page.blockWords}: ${cells.join(" │ ")}`,
      fault:
        (blocks.fault ?? placeFault(arena, page, spares))?.note ??
        (culprit && `${culprit.text} ${culprit.fault}`),
    };
  });
  return { kind: "list", title: "pages", items };
}
