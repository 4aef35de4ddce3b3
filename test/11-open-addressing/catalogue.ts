import { type Catalogue, editing, mistake } from "../harness/catalogue.ts";
import alternatives from "./catalogue/alternatives.ts";

const { swap, rewrite } = editing("probing-map.ts");

const FIND_LOOP = "let slot = this.wrap(hash); hashes[slot] !== EMPTY; slot = this.wrap(slot + 1)";
const MATCH = "hashes[slot] === hash && keys[slot] === key";
const PLACE_LOOP = "while (!isFree(hashes[slot])) slot = this.wrap(slot + 1);";
const REPLACE = "if (!isFree(hashes[slot])) this.place(";
const IS_DUE = "count + tombstones > MAX_LOAD * slotCount";
const NEW_SIZE = "count > GROW_LOAD * slotCount ? 2 * slotCount : slotCount";
const STAYS = "if (fromHome < fromGap) continue;";
const IS_SPARSE = "count < MIN_LOAD * slotCount";

export default {
  mistakes: [
    mistake(
      "11.1",
      "stops at a tombstone",
      swap("hashes[slot] !== EMPTY;", "!isFree(hashes[slot]);"),
    ),
    mistake(
      "11.1",
      "runs off the end",
      swap(FIND_LOOP, "let slot = this.wrap(hash); hashes[slot] !== EMPTY; slot++"),
    ),
    mistake("11.1", "trusts the hash alone", swap(MATCH, "hashes[slot] === hash")),
    mistake("11.1", "reads every key on the way", swap(MATCH, "keys[slot] === key")),
    mistake(
      "11.1",
      "searches the whole array",
      rewrite(
        "find",
        "return this.slots.hashes.findIndex((other, slot) => other === hash && this.slots.keys[slot] === key);",
      ),
    ),
    mistake(
      "11.2",
      "passes over tombstones",
      swap(PLACE_LOOP, "while (hashes[slot] !== EMPTY) slot = this.wrap(slot + 1);"),
    ),
    mistake(
      "11.2",
      "takes the hash 0 for a free slot",
      swap(PLACE_LOOP, "while (hashes[slot] > 0) slot = this.wrap(slot + 1);"),
    ),
    mistake(
      "11.2",
      "still counts the tombstone that it replaced",
      swap("if (hashes[slot] === TOMBSTONE) this.tombstones--;", ""),
    ),
    mistake(
      "11.2",
      "keeps the home for the hash",
      swap("hashes[slot] = hash;", "hashes[slot] = this.wrap(hash);"),
    ),
    mistake("11.3", "counts every key twice", swap("this.count = 0;", "")),
    mistake("11.3", "still counts the tombstones", swap("this.tombstones = 0;", "")),
    mistake(
      "11.3",
      "takes a tombstone for a key",
      swap(REPLACE, "if (hashes[slot] !== EMPTY) this.place("),
    ),
    mistake("11.3", "drops falsy keys", swap(REPLACE, "if (keys[slot]) this.place(")),
    mistake(
      "11.3",
      "takes the key undefined for a free slot",
      swap(REPLACE, "if (keys[slot] !== undefined) this.place("),
    ),
    mistake(
      "11.3",
      "hashes each key again",
      swap("values[slot] as V, hashes[slot])", "values[slot] as V, this.hashOf(keys[slot] as K))"),
    ),
    mistake(
      "11.4",
      "takes a tombstone before it has looked for the key",
      swap(
        "const slot = this.find(key, hash); if (slot !== -1) {",
        `let slot = this.wrap(hash);
        const { hashes, keys } = this.slots;
        while (!isFree(hashes[slot]) && !(${MATCH})) slot = this.wrap(slot + 1);
        if (!isFree(hashes[slot])) {`,
      ),
    ),
    mistake(
      "11.4",
      "leaves tombstones out of the load",
      swap(IS_DUE, "count > MAX_LOAD * slotCount"),
    ),
    mistake("11.4", "always doubles", swap(NEW_SIZE, "2 * slotCount")),
    mistake(
      "11.4",
      "doubles only when keys alone pass the limit",
      swap("count > GROW_LOAD * slotCount", "count > MAX_LOAD * slotCount"),
    ),
    mistake("11.4", "rebuilds a key too soon", swap(IS_DUE, IS_DUE.replace(">", ">="))),
    mistake(
      "11.4",
      "stores a negative hash",
      swap("const hash = this.hashOf(key);", "const hash = this.hash(key);"),
    ),
    mistake(
      "11.5",
      "empties the slot",
      swap("hashes[slot] = TOMBSTONE;", "hashes[slot] = EMPTY;"),
      swap("this.tombstones++;", ""),
    ),
    mistake("11.5", "holds on to the value", swap("values[slot] = undefined;", "")),
    mistake("11.5", "does not count the tombstone", swap("this.tombstones++;", "")),
    mistake("11.6", "moves every key of the run", swap(STAYS, "")),
    mistake(
      "11.6",
      "stops at the first key that stays",
      swap(STAYS, "if (fromHome < fromGap) break;"),
    ),
    mistake(
      "11.6",
      "moves every key that is not in its home",
      swap(STAYS, "if (fromHome === 0) continue;"),
    ),
    mistake(
      "11.6",
      "compares slot numbers",
      swap(STAYS, "if (this.wrap(hashes[next]) > gap) continue;"),
    ),
    mistake(
      "11.6",
      "leaves a key whose home is the gap",
      swap("fromHome < fromGap", "fromHome <= fromGap"),
    ),
    mistake(
      "11.6",
      "takes the key undefined for the end of the run",
      swap("hashes[next] !== EMPTY", "keys[next] !== undefined"),
    ),
    mistake("11.6", "leaves the value behind", swap("values[gap] = values[next];", "")),
    mistake(
      "11.6",
      "rebuilds the whole table",
      rewrite("shiftBack", "this.bury(slot); this.rebuild(this.slotCount); this.rebuilds--;"),
    ),
    mistake(
      "11.7",
      "always shifts",
      swap('if (this.deletion === "tombstone") this.bury(slot); else', ""),
    ),
    mistake(
      "11.7",
      "takes slot 0 for a miss",
      swap("if (slot === -1) return false;", "if (slot <= 0) return false;"),
    ),
    mistake(
      "11.7",
      "lets tombstones keep the table large",
      swap(IS_SPARSE, "count + this.tombstones < MIN_LOAD * slotCount"),
    ),
    mistake(
      "11.7",
      "searches with a negative hash",
      swap(
        "this.find(key, this.hashOf(key)); if (slot === -1) return false;",
        "this.find(key, this.hash(key)); if (slot === -1) return false;",
      ),
    ),
    mistake("11.7", "halves below 8 slots", swap("&& slotCount > MIN_SLOTS", "")),
  ],
  alternatives,
  bugs: [
    "11.2 takes the hash 0 for a free slot",
    "11.1 stops at a tombstone",
    "11.6 stops at the first key that stays",
    "11.6 compares slot numbers",
    "11.4 takes a tombstone before it has looked for the key",
    "11.3 takes a tombstone for a key",
    "11.5 holds on to the value",
    "11.7 lets tombstones keep the table large",
  ],
} satisfies Catalogue;
