import { editing, type Mistake, mistake } from "../../harness/catalogue.ts";

const { swap, rewrite, append } = editing("probing-map.ts");

const FIND_LOOP = "let slot = this.wrap(hash); hashes[slot] !== EMPTY; slot = this.wrap(slot + 1)";
const MATCH = "hashes[slot] === hash && keys[slot] === key";
const PLACE_LOOP = "while (!isFree(hashes[slot])) slot = this.wrap(slot + 1);";
const REPLACE = "if (!isFree(hashes[slot])) this.place(";
const IS_DUE = "count + tombstones > MAX_LOAD * slotCount";
const NEW_SIZE = "count > GROW_LOAD * slotCount ? 2 * slotCount : slotCount";
const STAYS = "if (fromHome < fromGap) continue;";
const IS_SPARSE = "count < MIN_LOAD * slotCount";

export default [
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
    "11.1",
    "gives up after 1,000 probes",
    swap(
      FIND_LOOP,
      "let slot = this.wrap(hash), left = 1000; left-- > 0 && hashes[slot] !== EMPTY; slot = this.wrap(slot + 1)",
    ),
  ),
  mistake(
    "11.1",
    "takes the value undefined for no key",
    swap(MATCH, `${MATCH} && this.slots.values[slot] !== undefined`),
  ),
  mistake(
    "11.1",
    "compares keys as JSON",
    swap(MATCH, "hashes[slot] === hash && JSON.stringify(keys[slot]) === JSON.stringify(key)"),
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
  mistake(
    "11.2",
    "takes the key undefined for a free slot",
    swap(PLACE_LOOP, "while (keys[slot] !== undefined) slot = this.wrap(slot + 1);"),
  ),
  mistake(
    "11.2",
    "keeps 16 bits of the home",
    swap(`this.wrap(hash); ${PLACE_LOOP}`, `this.wrap(hash & 0xffff); ${PLACE_LOOP}`),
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
    "11.3",
    "spreads the keys into a call",
    swap(
      "this.count = 0;",
      "this.count = 0; Array.of(...keys.filter((_, slot) => !isFree(hashes[slot])));",
    ),
  ),
  mistake(
    "11.3",
    "hands one table's arrays to the next",
    swap(
      "this.slots = emptySlots(slotCount);",
      `if (spare.hashes.length !== slotCount || spare === this.slots) spare = emptySlots(slotCount);
        spare.hashes.fill(EMPTY);
        spare.keys.fill(undefined);
        spare.values.fill(undefined);
        this.slots = spare as Slots<K, V>;`,
    ),
    append("let spare = emptySlots(0);"),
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
    "11.4",
    "moves an overwritten key to a tombstone",
    swap(
      "this.slots.values[slot] = value;",
      `if (this.tombstones === 0) this.slots.values[slot] = value;
        else {
          this.slots.hashes[slot] = TOMBSTONE;
          this.slots.keys[slot] = this.slots.values[slot] = undefined;
          this.tombstones++;
          this.count--;
          this.place(key, value, hash);
        }`,
    ),
  ),
  mistake(
    "11.4",
    "shrinks a sparse table as it rebuilds",
    swap(NEW_SIZE, `count < MIN_LOAD * slotCount ? slotCount / 2 : ${NEW_SIZE}`),
  ),
  mistake(
    "11.4",
    "lets a large table get fuller",
    swap(IS_DUE, "count + tombstones > (slotCount > 65536 ? 0.9 : MAX_LOAD) * slotCount"),
  ),
  mistake(
    "11.5",
    "empties the slot",
    swap("hashes[slot] = TOMBSTONE;", "hashes[slot] = EMPTY;"),
    swap("this.tombstones++;", ""),
  ),
  mistake("11.5", "holds on to the value", swap("values[slot] = undefined;", "")),
  mistake("11.5", "does not count the tombstone", swap("this.tombstones++;", "")),
  mistake(
    "11.5",
    "takes the key undefined for a free slot",
    swap(
      "hashes[slot] = TOMBSTONE;",
      "if (keys[slot] === undefined) return; hashes[slot] = TOMBSTONE;",
    ),
  ),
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
    "11.6",
    "looks only 256 slots past the gap",
    swap(STAYS, `if (fromGap > 256) break; ${STAYS}`),
  ),
  mistake(
    "11.6",
    "stops after 1,000 slots",
    swap(STAYS, `if (this.wrap(next - slot) > 1000) break; ${STAYS}`),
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
  mistake(
    "11.7",
    "halves until the table is dense",
    swap(
      "this.rebuild(slotCount / 2);",
      "this.rebuild(Math.max(MIN_SLOTS, 2 ** Math.floor(Math.log2(8 * count))));",
    ),
  ),
  mistake(
    "11.7",
    "never halves a large table",
    swap(IS_SPARSE, `slotCount <= 65536 && ${IS_SPARSE}`),
  ),
  mistake(
    "11.7",
    "refuses the key undefined",
    swap("if (slot === -1) return false;", "if (slot === -1 || key === undefined) return false;"),
  ),
] satisfies Mistake[];
