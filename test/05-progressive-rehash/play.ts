import { Dict } from "#work/05-progressive-rehash/dict.ts";
import { DONE, type PlayCommand, requireRange, tablePlayground } from "../harness/playground.ts";
import { numberIn } from "./support/nodes.ts";
import { type DictSetup, dictRig } from "./support/rig.ts";
import type { ScanRig } from "./support/scan-rig.ts";
import { STEPS_PER_MS, WorkClock } from "./support/work-clock.ts";

const MOST_STEPS = 10_000;

const rig: ScanRig<DictSetup> = {
  ...dictRig,
  create(t, options) {
    t.run`const clock = new WorkClock()`;
    dictRig.create(t, options);
    t.run`clock.follow(map.table)`;
    t.run`let cursor = 0`;
  },
};

const commands: PlayCommand[] = [
  {
    usage: "step [COUNT]",
    about: "take rehash steps",
    run(t, count: number = 1) {
      requireRange("COUNT", count, 1, MOST_STEPS);
      t.loop(count, () => t.run`map.table.rehashStep()`);
      return DONE;
    },
  },
  {
    usage: "idle [MS]",
    about: `rehash for a while, at ${STEPS_PER_MS} steps to the ms`,
    run(t, ms: number = 1) {
      requireRange("MS", ms, 0, MOST_STEPS);
      return t.run`map.rehashFor(${ms})`;
    },
  },
  {
    usage: "scan [CURSOR]",
    about: "take a scan step, from where the last one ended",
    run(t, from: number = t.scope.cursor) {
      requireRange("CURSOR", from, 0, 2 ** 32 - 1);
      const keys = t.run`const keys = []`;
      return { keys, next: t.run`cursor = map.scan(${from}, (key) => keys.push(key))` };
    },
  },
  { usage: "info", about: "show the statistics", run: (t) => t.run`map.info()` },
];

const options: DictSetup = { hash: "numberIn", tuning: "clock" };

export default tablePlayground({ Dict, numberIn, WorkClock }, rig, options, commands);
