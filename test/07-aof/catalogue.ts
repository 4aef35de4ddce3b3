import type { Catalogue } from "../harness/catalogue.ts";
import { alternatives } from "./catalogue/alternatives.ts";
import { byteMistakes } from "./catalogue/bytes.ts";
import { diskMistakes } from "./catalogue/disk.ts";

export default { mistakes: [...byteMistakes, ...diskMistakes], alternatives } satisfies Catalogue;
