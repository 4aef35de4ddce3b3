import { ChainedMap } from "#work/02-chaining/chained-map.ts";
import { tablePlayground } from "../harness/playground.ts";
import { chainedRig, FOUR_BUCKETS } from "./support/rig.ts";

export default tablePlayground({ ChainedMap }, chainedRig, FOUR_BUCKETS, [
  {
    usage: "hash KEY",
    about: "show a key's hash and its bucket",
    run: (t, key: string) => t.run`({ hash: map.hash(${key}), bucket: map.bucketOf(${key}) })`,
  },
  { usage: "info", about: "measure the chains", run: (t) => t.run`map.info()` },
]);
