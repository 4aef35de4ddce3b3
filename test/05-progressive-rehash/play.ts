import { Dict } from "#work/05-progressive-rehash/dict.ts";
import {
  type PlayCommand,
  REHASH_COMMANDS,
  requireRange,
  tablePlayground,
} from "../harness/playground.ts";
import { numberIn } from "./support/nodes.ts";
import { type DictSetup, dictRig } from "./support/rig.ts";
import type { ScanRig } from "./support/scan-rig.ts";
import { STEPS_PER_MS, WorkClock } from "./support/work-clock.ts";

const MOST_MS = 10_000;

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
  REHASH_COMMANDS.step,
  {
    usage: "idle [MS]",
    about: `rehash for a while, at ${STEPS_PER_MS} steps to the ms`,
    run(t, ms: number = 1) {
      requireRange("MS", ms, 0, MOST_MS);
      return t.run`map.rehashFor(${ms})`;
    },
  },
  REHASH_COMMANDS.scan,
  REHASH_COMMANDS.info,
];

const options: DictSetup = { hash: "numberIn", tuning: "clock" };

export default tablePlayground({ Dict, numberIn, WorkClock }, rig, options, commands);
