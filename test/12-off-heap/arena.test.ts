import fc from "fast-check";
import { Arena } from "#work/12-off-heap/arena.ts";
import { Page } from "#work/12-off-heap/page.ts";
import { sizeClass } from "#work/12-off-heap/size-class.ts";
import { budget, fail } from "../harness/failure.ts";
import { oneOf } from "../harness/keys.ts";
import { brief } from "../harness/literal.ts";
import { countLooks } from "../harness/looks.ts";
import { raw } from "../harness/steps.ts";
import { suite } from "../harness/suite.ts";
import { Held } from "./support/held-blocks.ts";
import { addressText, classOf } from "./support/layout.ts";
import { arenaView, blocksOf, checkedArena, pagesOf, pageView, raise } from "./support/page-rig.ts";

const { task, example, large, property } = suite({ sizeClass, Page, Arena });

function checkedClass(t, words) {
  const expected = classOf(words);
  const power = 2 ** (31 - Math.clz32(words));
  const headline =
    expected === words
      ? "A size that is a size class already must stay as it is."
      : `From ${power} to ${2 * power} the classes are ${power / 8} apart. Round up to one.`;
  t.expect`sizeClass(${words})`.toBe(expected, headline);
}

task("12.1", "sizeClass", () => {
  for (const words of [5, 17, 18, 33, 100]) {
    example(`${words} words take a block of ${classOf(words)}`, (t) => checkedClass(t, words));
  }

  const powers = Array.from({ length: 25 }, (_, index) => 2 ** (index + 6));
  const edges = powers.flatMap((power) => [power - 1, power, power + 1, power * 1.125 + 1]);
  property(
    "any size is rounded up to its class",
    fc.oneof(fc.integer({ min: 1, max: 2000 }), fc.integer({ min: 1, max: 2 ** 30 })),
    checkedClass,
    {
      runs: 30,
      pinned: [
        ...Array.from({ length: 40 }, (_, index) => index + 1),
        ...edges.filter((words) => words <= 2 ** 30),
      ],
    },
  );

  example("every class is one, and a word more takes the next", (t) => {
    for (let size = 1; size < 2 ** 30; size = classOf(size + 1)) {
      // Only a wrong answer becomes a step, so that a failure shows just that one.
      for (const words of [size, size + 1]) {
        if (sizeClass(words) !== classOf(words)) checkedClass(t, words);
      }
    }
  });
});

/** Plays `steps` on a page: "take", or a number that picks a block to give back. */
function playPage(t, { blockWords, capacity, steps }) {
  const page = t.run`const page = new Page(1, ${blockWords}, ${capacity})`;
  const held = new Held();
  t.watch({ views: () => [pageView(page, held.namer)] });
  for (const step of steps) {
    if (step === "take" && held.blocks.length < capacity) {
      const { free } = blocksOf(page);
      const choices = free.size > 0 ? [...free] : [page.fresh];
      const name = held.nextName();
      const offset = t.run`const ${raw(name)} = page.take()`;
      if (!choices.includes(offset)) {
        const headline =
          free.size > 0
            ? "take must return the offset of a free block, while there is one."
            : "With no free block, take must return the offset of the first fresh one.";
        fail(headline, `expected ${choices.join(" or ")}, got ${brief(offset, 30)}`);
      }
      raise(blocksOf(page).fault);
      held.add(name, page, offset);
    } else if (step !== "take" && held.blocks.length > 0) {
      const { name, offset } = held.release(step);
      t.run`page.giveBack(${raw(name)})`;
      const { fault, free, used } = blocksOf(page);
      raise(fault);
      if (!free.has(offset) && !used.includes(offset)) {
        fail("giveBack must put the block on the free list.", `${name} is fresh again`);
      }
    }
    held.check([page]);
  }
}

const takes = (count) => Array(count).fill("take");

task("12.2", "take and giveBack", () => {
  const small = (steps) => ({ blockWords: 5, capacity: 3, steps });
  example("fresh blocks go in order", (t) => playPage(t, small(takes(3))));
  example("a block that comes back is used again", (t) => playPage(t, small(["take", 0, "take"])));
  example("two blocks come back", (t) => playPage(t, small([...takes(3), 1, 1, ...takes(2)])));

  property(
    "no block is lost, and none is handed out twice",
    fc.record({
      blockWords: oneOf([5, 1, 2, 18]),
      capacity: oneOf([3, 1, 2, 6]),
      steps: fc.array(oneOf([...takes(5), 0, 1, 2, 3]), { maxLength: 30, size: "max" }),
    }),
    playPage,
    {
      runs: 30,
      pinned: [
        small([...takes(3), 0, 0, 0, ...takes(3), 2, 1, 0, "take", 0, ...takes(3)]),
        { blockWords: 1, capacity: 6, steps: [...takes(4), 2, 0, ...takes(4), 5, "take"] },
        { blockWords: 18, capacity: 1, steps: ["take", 0, "take", 0] },
      ],
    },
  );

  for (const word of [-1, 0]) {
    example(`a used block may hold anything, even ${word} in every word`, (t) => {
      t.run`const page = new Page(1, 5, 3)`;
      const offset = t.run`const offset = page.take()`;
      t.run`page.words.fill(${word}, ${offset}, ${offset + 5})`;
      t.run`page.giveBack(offset)`;
      t.expect`page.live`.toBe(0, "giveBack must free the block, whatever is in it.");
    });
  }

  example("neither walks the free list", (t) => {
    const page = t.run`const page = new Page(1, 2, 200)`;
    t.loop(200, () => t.run`page.take()`);
    t.loop(100, () => t.run`page.giveBack(4 * i)`);
    for (const step of ["page.giveBack(398)", "page.giveBack(202)", "page.take()"]) {
      const looks = countLooks(t, [[page, "words"]], () => t.run`${raw(step)}`);
      budget("Work at the head of the free list, and do not walk it.", "words looked at", looks, 8);
      raise(blocksOf(page).fault);
    }
  });

  example("two pages have nothing in common", (t) => {
    const pages = [t.run`const page = new Page(1, 5, 3)`, t.run`const other = new Page(2, 2, 3)`];
    t.watch({
      check: () => pages.map((page) => raise(blocksOf(page).fault)),
      views: () => pages.map((page) => pageView(page)),
    });
    for (const call of ["take()", "take()", "giveBack(0)", "take()", "take()"]) {
      for (const name of ["page", "other"]) t.run`${raw(name)}.${raw(call)}`;
    }
  });

  large("a page may have more words than 16 bits can number", (t) => {
    const count = 20_000;
    const page = t.run`const page = new Page(1, 4, ${count})`;
    t.watch({ check: () => raise(blocksOf(page).fault) });
    t.run`for (let i = 0; i < ${count}; i++) page.take()`;
    t.run`for (let i = 0; i < ${count}; i++) page.giveBack(4 * i)`;
    t.expect`page.live`.toBe(0, "giveBack must take any used block, whatever it holds.");
    const offsets = t.expect`new Set(Array.from({ length: ${count} }, () => page.take())).size`;
    offsets.toBe(count, "take must hand each free block out once.");
  });
});

/** The learner's arena, and the blocks that the test has from it. */
class HeldArena {
  held = new Held();

  constructor(t, options) {
    this.t = t;
    this.arena = t.run`const arena = new Arena(${options})`;
    const { arena, held } = this;
    t.watch({ check: () => checkedArena(arena), views: () => [arenaView(arena, held.namer)] });
  }

  roomyOf(blockWords) {
    return pagesOf(this.arena).filter((p) => p.blockWords === blockWords && p.live < p.capacity);
  }

  allocate(words) {
    const { t, arena, held } = this;
    const before = pagesOf(arena);
    const hasRoom = this.roomyOf(classOf(words)).length > 0;
    if (!hasRoom && before.length === arena.maxPages && before.every(({ live }) => live > 0)) {
      const headline = "With no room and no page left, let addPage's error through.";
      t.expect`arena.allocate(${words})`.toThrow(/^ArenaFullError/, headline);
      return;
    }
    const name = held.nextName();
    const address = t.run`const ${raw(name)} = arena.allocate(${words})`;
    const page = arena.pages[address >>> arena.offsetBits];
    const offset = address % 2 ** arena.offsetBits;
    const got = `got ${brief(address, 20)}, which is ${addressText(arena, address)}`;
    if (!page || !blocksOf(page).used.includes(offset) || held.at(page, offset)) {
      fail("allocate must return the address of the block that it took.", got);
    }
    if (page.blockWords !== classOf(words)) {
      const detail = `expected class ${classOf(words)}, got ${page.blockWords}`;
      fail("A block must come from a page of the right size class.", detail);
    }
    if (hasRoom && pagesOf(arena).some((other) => !before.includes(other))) {
      fail("Add a page only if none of that size class has room.", "got a new page");
    }
    held.add(name, page, offset);
  }

  free(pick) {
    const { name, page } = this.held.release(pick);
    const isAlone = this.roomyOf(page.blockWords).every((other) => other === page);
    const mustStay = page.live > 1 || (page.capacity > 1 && isAlone);
    const wasLast = page.live === 1;
    this.t.run`arena.free(${raw(name)})`;
    if (!wasLast || pagesOf(this.arena).includes(page) === mustStay) return;
    const [headline, state] = mustStay
      ? ["If no other page of its class has room, an empty page stays as the spare.", "gone"]
      : ["If another page of its class has room, an empty page is dropped.", "still there"];
    fail(headline, `page ${page.number} is ${state}`);
  }
}

/** A positive step allocates that many words. Any other picks a block to free. */
function playArena(t, { options, steps }) {
  const driver = new HeldArena(t, options);
  for (const step of steps) {
    if (step > 0) driver.allocate(step);
    else if (driver.held.blocks.length > 0) driver.free(-step);
    driver.held.check(pagesOf(driver.arena));
  }
}

task("12.3", "allocate and free", () => {
  const tiny = { offsetBits: 4 };
  const twoPages = { offsetBits: 4, maxPages: 2 };
  const stories = {
    "blocks of one class share a page, until it is full": [8, 8, 8],
    "each class has pages of its own": [5, 8, 5, 17],
    "a full page that gets a block back has room again": [8, 8, 0, 8],
    "the only page with room stays, even if it is empty": [8, 0, 8],
    "an empty page is dropped if another has room": [8, 8, 8, 0, 0],
    "a page of one block is never kept": [40, 0, 12, 0],
  };
  for (const [name, steps] of Object.entries(stories)) {
    example(name, (t) => playArena(t, { options: tiny, steps }));
  }

  example("a full arena throws, and works again after a free", (t) => {
    playArena(t, { options: twoPages, steps: [8, 8, 16, 8, 5, 0, 8] });
  });

  property(
    "any sequence reuses what it can, and gives back what it must",
    fc.record({
      options: oneOf([tiny, twoPages, { offsetBits: 6 }, { offsetBits: 3, maxPages: 4 }]),
      steps: fc.array(oneOf([8, 8, 8, 5, 5, 17, 1, 0, 0, -1, -2, -3, -5]), {
        maxLength: 30,
        size: "max",
      }),
    }),
    playArena,
    {
      runs: 25,
      pinned: [
        { options: tiny, steps: [8, 8, 8, 8, 8, 8, 0, -1, -2, 8, 8, 8, 8, -6, 0, 0, 0, 0, 0, 0] },
        { options: tiny, steps: [5, 5, 5, 5, -3, 0, 0, 0, 5, 5, 5, 5] },
        { options: tiny, steps: [8, 8, 8, -2, 0, 8, 8, 8, 8] },
        { options: { offsetBits: 6 }, steps: [17, 18, 17, 18, 0, 17, 1, 1] },
        { options: twoPages, steps: [8, 5, 0, 0, 6, 7, 8] },
        { options: {}, steps: [5, 5, 33, 0, 5, 0, 0, 0] },
        { options: {}, steps: [32_768, 32_769, 70_000, 0, 0, 0] },
        { options: { offsetBits: 2, maxPages: 1 }, steps: [1, 2, 0, 2, 2, 2, 0, 0, 9, 9, 0, 1] },
      ],
    },
  );

  example("neither searches the pages", (t) => {
    const arena = t.run`const arena = new Arena({ offsetBits: 4 })`;
    t.loop(100, () => t.run`arena.allocate(8)`);
    const steps = [
      ...["const a = arena.allocate(8)", "arena.free(a)", "const b = arena.allocate(8)"],
      ...["const c = arena.allocate(8)", "const d = arena.allocate(8)"],
      ...["arena.free(b)", "arena.free(c)", "arena.free(arena.allocate(40))"],
    ];
    for (const step of steps) {
      const looks = countLooks(t, [[arena, "pages"]], () => t.run`${raw(step)}`);
      budget("Ask `roomy`, and do not search `pages`.", "pages looked at", looks, 8);
    }
  });

  example("two arenas have nothing in common", (t) => {
    const driver = new HeldArena(t, tiny);
    t.run`const other = new Arena({ offsetBits: 6 })`;
    t.run`other.allocate(8)`;
    driver.allocate(8);
    t.run`other.free(other.allocate(8))`;
    driver.allocate(8);
    driver.free(0);
  });

  for (const [what, offsetBits, count] of [
    ["many pages", 4, 3000],
    ["large pages", 17, 17_000],
  ]) {
    large(`an arena may have ${what}`, (t) => {
      const arena = t.run`const arena = new Arena({ offsetBits: ${offsetBits} })`;
      const blocks = t.run`const blocks = Array.from({ length: ${count} }, () => arena.allocate(8))`;
      const used = checkedArena(arena);
      const wild = blocks.findIndex((address) => !used.delete(address));
      if (wild !== -1) {
        const got = `blocks[${wild}] is ${addressText(arena, blocks[wild])}`;
        fail("allocate must return the address of the block that it took.", got);
      }
      t.watch({ check: () => checkedArena(arena) });
      const { bytes } = arena;
      t.run`for (let i = 0; i < ${count}; i += 2) arena.free(blocks[i])`;
      t.run`for (let i = 0; i < ${count}; i += 2) blocks[i] = arena.allocate(8)`;
      t.expect`arena.bytes`.toBe(bytes, "Add a page only if none of that size class has room.");
      t.run`for (const address of blocks) arena.free(address)`;
      t.expect`arena.bytes`.toBe(4 * 2 ** offsetBits, "With every block freed, one spare stays.");
    });
  }
});
