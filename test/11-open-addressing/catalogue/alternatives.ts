import { type Alternative, alternative, editing } from "../../harness/catalogue.ts";

const { rewrite } = editing("probing-map.ts");

export default [
  alternative(
    "takes out the rest of the run and places it again",
    "There are no distances to get wrong, but every later key of the run is probed for again, even one that could have stayed.",
    rewrite(
      "shiftBack",
      `const { hashes, keys, values } = this.slots;
      const taken: [K, V, number][] = [];
      for (let at = slot; hashes[at] !== EMPTY; at = (at + 1) % hashes.length) {
        if (at !== slot) taken.push([keys[at] as K, values[at] as V, hashes[at]]);
        hashes.fill(EMPTY, at, at + 1);
        keys[at] = values[at] = undefined;
        this.count--;
      }
      for (const entry of taken.reverse()) this.place(...entry);`,
    ),
  ),
  alternative(
    "recurses, and compares slot numbers case by case",
    "It keeps no gap and measures no distance, but the wrap needs a case of its own, and a very long run overflows the stack.",
    rewrite(
      "find",
      `const from = (slot: number): number => {
        if (this.slots.hashes.at(slot) === EMPTY) return -1;
        if (this.slots.hashes[slot] === hash && this.slots.keys[slot] === key) return slot;
        return from(slot === this.slotCount - 1 ? 0 : slot + 1);
      };
      return from(hash % this.slotCount);`,
    ),
    rewrite(
      "shiftBack",
      `const { hashes, keys, values } = this.slots;
      for (let at = this.wrap(slot + 1); !isFree(hashes[at]); at = this.wrap(at + 1)) {
        const home = this.wrap(hashes[at]);
        if (slot < at ? slot < home && home <= at : slot < home || home <= at) continue;
        [hashes[slot], keys[slot], values[slot]] = [hashes[at], keys[at], values[at]];
        return this.shiftBack(at);
      }
      [hashes[slot], keys[slot], values[slot]] = [EMPTY, undefined, undefined];
      this.count--;`,
    ),
  ),
  alternative(
    "rebuilds before it places the new key, and from the far end",
    "The key that causes a rebuild is placed only once, but set and rebuild each need a probing loop of their own.",
    rewrite(
      "set",
      `const hash = this.hashOf(key);
      const { hashes, keys, values } = this.slots;
      let willReuse = false;
      for (let slot = this.wrap(hash); hashes[slot] !== EMPTY; slot = this.wrap(slot + 1)) {
        if (hashes[slot] === TOMBSTONE) willReuse = true;
        else if (hashes[slot] === hash && keys[slot] === key) {
          values[slot] = value;
          return this;
        }
      }
      if (!willReuse && this.info().loadFactor >= MAX_LOAD) {
        this.rebuild(this.slotCount * (this.count / this.slotCount >= GROW_LOAD ? 2 : 1));
      }
      this.place(key, value, hash);
      return this;`,
    ),
    rewrite(
      "rebuild",
      `const old = this.slots;
      const fresh = emptySlots<K, V>(slotCount);
      for (let from = old.hashes.length - 1; from >= 0; from--) {
        if (old.hashes[from] < 0) continue;
        let to = fresh.hashes.indexOf(EMPTY, old.hashes[from] % slotCount);
        if (to === -1) to = fresh.hashes.indexOf(EMPTY);
        fresh.hashes[to] = old.hashes[from];
        fresh.keys[to] = old.keys[from];
        fresh.values[to] = old.values[from];
      }
      this.slots = fresh;
      this.tombstones = 0;
      this.rebuilds += 1;`,
    ),
  ),
] satisfies Alternative[];
