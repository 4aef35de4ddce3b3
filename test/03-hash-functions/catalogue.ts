import type { Catalogue } from "../harness/catalogue.ts";
import { alternatives } from "./alternatives.ts";
import { mistakes } from "./mistakes.ts";

export default { mistakes, alternatives } satisfies Catalogue;
