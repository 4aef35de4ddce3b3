import type { Page } from "#work/12-off-heap/page.ts";
import { fail } from "../../harness/failure.ts";
import { blocksOf, type Namer } from "./page-rig.ts";

interface HeldBlock {
  name: string;
  page: Page;
  offset: number;
  /** What each of its words was filled with. */
  mark: number;
}

/** The blocks that a test holds. It fills each, as a real owner would, and sees that they stay so. */
export class Held {
  blocks: HeldBlock[] = [];
  named = 0;
  /** Every block that has been held, so that a picture can name one as it is given back. */
  ever: HeldBlock[] = [];

  nextName(): string {
    const count = this.named++;
    return `${"abcdefgh"[count % 8]}${count < 8 ? "" : count >> 3}`;
  }

  add(name: string, page: Page, offset: number): void {
    const mark = 7000 + this.named;
    page.words.fill(mark, offset, offset + page.blockWords);
    this.blocks.push({ name, page, offset, mark });
    this.ever.unshift({ name, page, offset, mark });
  }

  /** Any number picks a block, if there is one. */
  release(pick: number): HeldBlock {
    return this.blocks.splice(pick % this.blocks.length, 1)[0];
  }

  at(page: Page, offset: number, among = this.blocks): HeldBlock | undefined {
    return among.find((block) => block.page === page && block.offset === offset);
  }

  namer: Namer = (page, offset) => ({ text: this.at(page, offset, this.ever)?.name ?? "used" });

  /** `pages` must have these blocks in use, untouched, and no others. */
  check(pages: Page[]): void {
    const used = new Map(pages.map((page) => [page, blocksOf(page).used]));
    for (const { name, page, offset, mark } of this.blocks) {
      if (!used.get(page)?.includes(offset)) {
        const state = used.has(page) ? "it is free or fresh" : "its page is dropped";
        fail("A block must stay in use until it is given back.", `${name} is in use, but ${state}`);
      }
      const spoiled = page.words.subarray(offset, offset + page.blockWords).some((w) => w !== mark);
      if (spoiled) fail("A used block belongs to its owner.", `something wrote into ${name}`);
    }
    for (const [page, offsets] of used) {
      const lost = offsets.find((offset) => !this.at(page, offset));
      if (lost === undefined) continue;
      const detail = `${page.number}:${lost} is neither held, nor free, nor fresh`;
      fail("A block is lost, and can never be used again.", detail);
    }
  }
}
