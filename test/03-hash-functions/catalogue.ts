import type { Catalogue } from "../harness/catalogue.ts";
import { alternatives } from "./catalogue/alternatives.ts";
import { mistakes } from "./catalogue/mistakes.ts";

export default { mistakes, alternatives } satisfies Catalogue;
