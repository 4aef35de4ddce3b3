import { ProbingMap } from "#work/11-open-addressing/probing-map.ts";
import { numberIn } from "../05-progressive-rehash/support/nodes.ts";
import {
  BadInput,
  DONE,
  type PlayCommand,
  requireRange,
  tablePlayground,
} from "../harness/playground.ts";
import { raw } from "../harness/steps.ts";
import type { TableRig } from "../harness/table-model.ts";
import { anyLoadRig, BURYING, LEAST_SLOTS, REBUILD_ABOVE, SHIFTING } from "./support/rig.ts";
import { slotsTouched } from "./support/slot-access.ts";

const MOST_SLOTS = 65_536;
const MOST_CHURNED = 1000;

const rig: TableRig<string> = {
  ...anyLoadRig,
  create(t, options) {
    t.run`let map = new ProbingMap(${raw(options)})`;
  },
};

const commands: PlayCommand[] = [
  {
    usage: "new NAME",
    about: "start again, deleting by tombstone (as at first) or by shift",
    run(t, name: string) {
      if (name !== "tombstone" && name !== "shift")
        throw new BadInput("NAME must be tombstone or shift.");
      t.run`map = new ProbingMap(${raw(name === "shift" ? SHIFTING : BURYING)})`;
      return DONE;
    },
  },
  {
    usage: "churn [COUNT]",
    about: "delete the lowest-numbered key, and set a higher one",
    run(t, count: number = 1) {
      requireRange("COUNT", count, 1, MOST_CHURNED);
      const keys: string[] = [...t.scope.map.keys()];
      if (keys.length === 0) throw new BadInput("There is no key to delete. Try fill 3 first.");
      keys.sort((left, right) => numberIn(left) - numberIn(right));
      const first = numberIn(keys[keys.length - 1]) + 1;
      for (let turn = 0; turn < count; turn++) {
        keys.push(`k${first + turn}`);
        t.run`map.delete(${keys[turn]})`;
        t.run`map.set(${keys.at(-1)}, ${first + turn})`;
      }
      return DONE;
    },
  },
  {
    usage: "probes KEY",
    about: "count the slots that a lookup touches",
    run: (t, key: string) => t.run`slotsTouched(map, () => map.has(${key}))`,
  },
  {
    usage: "rebuild [SLOTS]",
    about: "rebuild by hand",
    run(t, slots: number = t.scope.map.slotCount) {
      requireRange("SLOTS", slots, LEAST_SLOTS, MOST_SLOTS);
      if (!Number.isInteger(Math.log2(slots))) throw new BadInput("SLOTS must be a power of two.");
      const { size } = t.scope.map;
      if (size > REBUILD_ABOVE * slots)
        throw new BadInput(`${size} keys would fill more than three quarters of ${slots} slots.`);
      t.run`map.rebuild(${slots})`;
      return DONE;
    },
  },
  { usage: "info", about: "show the statistics", run: (t) => t.run`map.info()` },
];

export default tablePlayground({ ProbingMap, numberIn, slotsTouched }, rig, BURYING, commands);
