import type { Catalogue } from "../harness/catalogue.ts";
import { activeMistakes } from "./catalogue/active-expiry.ts";
import { alternatives } from "./catalogue/alternatives.ts";
import { lazyMistakes } from "./catalogue/lazy-expiry.ts";
import { unusualMistakes } from "./catalogue/unusual-use.ts";

export default {
  mistakes: [...lazyMistakes, ...activeMistakes, ...unusualMistakes],
  alternatives,
  bugs: [
    "6.4 rounds half a second down",
    "6.2 lets a key live at its deadline",
    "6.3 persist brings a dead key back",
    "6.3 pexpire with 0 does not delete",
    "6.4 ttl rounds in 32 bits",
    "6.5 judges a whole loop by one reading of the clock",
    "6.4 pttl reads the clock again after the check",
  ],
} satisfies Catalogue;
