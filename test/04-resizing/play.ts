import { BadInput, DONE, requireRange, tablePlayground } from "../harness/playground.ts";
import { IMPORTS } from "./support/cost-limits.ts";
import { anyLoadRig, BY_HAND, LEAST_BUCKETS } from "./support/rig.ts";

const MOST_BUCKETS = 65_536;

export default tablePlayground(IMPORTS, anyLoadRig, BY_HAND, [
  {
    usage: "hash KEY",
    about: "show a key's hash in binary",
    run: (t, key: string) => t.run`map.hash(${key}).toString(2)`,
  },
  {
    usage: "resize BUCKETS",
    about: "resize by hand",
    run(t, buckets: number) {
      requireRange("BUCKETS", buckets, LEAST_BUCKETS, MOST_BUCKETS);
      if (!Number.isInteger(Math.log2(buckets)))
        throw new BadInput("BUCKETS must be a power of two.");
      t.run`map.resize(${buckets})`;
      return DONE;
    },
  },
  { usage: "info", about: "measure the chains", run: (t) => t.run`map.info()` },
]);
