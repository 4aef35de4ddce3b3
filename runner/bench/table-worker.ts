// To profile one pass on one table, give this worker the job:
//   node --cpu-prof --expose-gc --import tsx runner/bench/table-worker.ts \
//     '{"side":"OffHeapMap","pass":"costs","keys":100000}'
import { OffHeapMap } from "../../solutions/12-off-heap/off-heap-map.ts";
import { PASSES, type Size, type StringTable } from "./table-passes.ts";

export interface TableJob extends Size {
  side: "OffHeapMap" | "Map";
  pass: keyof typeof PASSES;
}

const job: TableJob = JSON.parse(process.argv[2]);
const make = (): StringTable => (job.side === "Map" ? new Map() : new OffHeapMap());
console.log(JSON.stringify(PASSES[job.pass](make, job)));
