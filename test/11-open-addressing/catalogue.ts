import type { Catalogue } from "../harness/catalogue.ts";
import alternatives from "./catalogue/alternatives.ts";
import mistakes from "./catalogue/mistakes.ts";

export default {
  mistakes,
  alternatives,
  bugs: [
    "11.2 takes the hash 0 for a free slot",
    "11.1 stops at a tombstone",
    "11.6 stops at the first key that stays",
    "11.6 compares slot numbers",
    "11.4 takes a tombstone before it has looked for the key",
    "11.3 takes a tombstone for a key",
    "11.5 holds on to the value",
    "11.7 lets tombstones keep the table large",
  ],
} satisfies Catalogue;
