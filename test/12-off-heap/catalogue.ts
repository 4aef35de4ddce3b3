import type { Catalogue } from "../harness/catalogue.ts";
import { allocatingMistakes } from "./catalogue/allocating.ts";
import { alternatives } from "./catalogue/alternatives.ts";
import { linkingMistakes } from "./catalogue/linking.ts";
import { packingMistakes } from "./catalogue/packing.ts";

export default {
  mistakes: [...allocatingMistakes, ...packingMistakes, ...linkingMistakes],
  alternatives,
  bugs: [
    "12.3 keeps a page of one block",
    "12.8 never frees an entry that a new value has outgrown",
    "12.5 sizes the block by lengths",
    "12.2 drops the rest of the free list",
    "12.1 rounds to the nearest",
    "12.3 never puts a page back in roomy",
    "12.8 discards before it allocates",
  ],
} satisfies Catalogue;
