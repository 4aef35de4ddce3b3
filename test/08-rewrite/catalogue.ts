import type { Catalogue } from "../harness/catalogue.ts";
import { alternatives } from "./catalogue/alternatives.ts";
import { fileMistakes } from "./catalogue/files.ts";
import { rewriteMistakes } from "./catalogue/rewrites.ts";

export default {
  mistakes: [...fileMistakes, ...rewriteMistakes],
  alternatives,
  bugs: [
    "8.6 never gives the room back",
    "8.8 forgets the last tick's changes",
    "8.4 goes on in the old file",
    "8.6 drains newest first",
    "8.1 leaves the deadline out of a copy",
    "8.5 lets the snapshot show through",
    "8.5 holds on to a table that was cleared",
    "8.6 drops a change that does not fit, and does not say so",
  ],
} satisfies Catalogue;
