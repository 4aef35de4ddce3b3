import type { Catalogue } from "../harness/catalogue.ts";
import { alternatives } from "./catalogue/alternatives.ts";
import { mistakes } from "./catalogue/mistakes.ts";

export default {
  mistakes,
  alternatives,
  bugs: [
    "3.4 stops at a zero byte",
    "3.1 cuts to 32 bits only at the end",
    "3.1 hashes character codes",
    "3.1 takes seed 0 for no seed",
    "3.3 has no case for a rotation by 32",
    "3.3 carries too soon",
    "3.6 has no last block after whole blocks",
    "3.6 takes the length modulo 255",
  ],
} satisfies Catalogue;
