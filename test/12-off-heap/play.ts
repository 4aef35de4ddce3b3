import { OffHeapMap } from "#work/12-off-heap/off-heap-map.ts";
import { numberIn } from "../05-progressive-rehash/support/nodes.ts";
import {
  BadInput,
  DONE,
  type PlayCommand,
  REHASH_COMMANDS,
  requireRange,
  tablePlayground,
} from "../harness/playground.ts";
import { raw } from "../harness/steps.ts";
import type { TableRig } from "../harness/table-model.ts";
import { mapViews, offHeapRig, TINY } from "./support/rig.ts";

const MOST = 10_000;
/** With more pages than this, each gets one line of the picture. */
const MOST_PAGES_DRAWN = 4;

const rig: TableRig<string> = {
  ...offHeapRig,
  create(t, options) {
    t.run`let map = new OffHeapMap(${raw(options)})`;
    t.run`let cursor = 0`;
  },
  views: (map) => mapViews(map, MOST_PAGES_DRAWN),
};

/** In place of the usual `fill`, whose values are numbers. */
const fill: PlayCommand = {
  usage: "fill COUNT",
  about: "set k0, k1 and so on",
  run(t, count: number) {
    requireRange("COUNT", count, 0, MOST);
    t.loop(count, () => t.run`map.set("k" + i, String(i))`);
    return DONE;
  },
};

const commands: PlayCommand[] = [
  fill,
  REHASH_COMMANDS.step,
  {
    usage: "idle",
    about: "finish every rehash that is due",
    run: (t) => t.run`map.rehashFor(Infinity)`,
  },
  REHASH_COMMANDS.scan,
  {
    usage: "words PAGE",
    about: "show the raw words of a page",
    run(t, page: number) {
      if (!t.scope.map.arena.pages[page]) throw new BadInput(`There is no page ${page}.`);
      return t.run`[...map.arena.pages[${page}].words]`;
    },
  },
  {
    usage: "new [PAGES]",
    about: "start again, with room for only so many pages",
    run(t, pages: number = MOST) {
      requireRange("PAGES", pages, 1, MOST);
      t.run`map = new OffHeapMap({ hash: numberIn, offsetBits: 4, maxPages: ${pages} })`;
      t.run`cursor = 0`;
      return DONE;
    },
  },
  REHASH_COMMANDS.info,
];

export default tablePlayground({ OffHeapMap, numberIn }, rig, TINY, commands);
