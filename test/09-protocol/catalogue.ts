import type { Catalogue } from "../harness/catalogue.ts";
import { alternatives } from "./catalogue/alternatives.ts";
import { commandMistakes } from "./catalogue/commands.ts";
import { parserMistakes } from "./catalogue/parsers.ts";

export default {
  mistakes: [...parserMistakes, ...commandMistakes],
  alternatives,
  bugs: [
    "9.2 reads half a length",
    "9.4 does not wait for the CRLF",
    "9.3 searches the rubbish past the end",
    "9.4 waits after a count of 0",
    "9.4 takes a length of 0 for none",
    "9.4 does not check the CRLF if it had to wait",
    "9.1 keeps the caller's chunk, and not a copy",
  ],
} satisfies Catalogue;
