import type { Catalogue } from "../harness/catalogue.ts";
import { activeMistakes } from "./catalogue/active-expiry.ts";
import { alternatives } from "./catalogue/alternatives.ts";
import { lazyMistakes } from "./catalogue/lazy-expiry.ts";

export default {
  mistakes: [...lazyMistakes, ...activeMistakes],
  alternatives,
} satisfies Catalogue;
