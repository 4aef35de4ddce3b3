import type { Catalogue } from "../harness/catalogue.ts";
import { activeMistakes } from "./catalogue/active.ts";
import { alternatives } from "./catalogue/alternatives.ts";
import { lazyMistakes } from "./catalogue/lazy.ts";

export default {
  mistakes: [...lazyMistakes, ...activeMistakes],
  alternatives,
} satisfies Catalogue;
