import type { Catalogue } from "../harness/catalogue.ts";
import { alternatives } from "./catalogue/alternatives.ts";
import { byteMistakes } from "./catalogue/bytes.ts";
import { diskMistakes } from "./catalogue/disk.ts";

export default {
  mistakes: [...byteMistakes, ...diskMistakes],
  alternatives,
  bugs: [
    "7.8 takes a torn head for damage",
    "7.2 counts characters and not bytes",
    "7.2 takes deadline 0 for none",
    "7.3 decodes with toString",
    "7.7 applies half a change",
    "7.8 leaves an unfinished change in the log",
    "7.8 takes a single stray byte for nothing",
    "7.8 finds a record inside a torn value",
  ],
} satisfies Catalogue;
