import { alternative, type Catalogue, editing, mistake } from "../harness/catalogue.ts";

const { swap, rewrite } = editing("resizing-map.ts");

const index = (expression: string) => rewrite("maskedIndex", `return ${expression};`);
const matchIf = (test: string) =>
  swap("if (node.hash === hash && node.key === key) return", `if (${test}) return`);
const HEAD = "const head = this.buckets[maskedIndex(hash, this.buckets.length)];";
const RELINK = "node.next = buckets[index]; buckets[index] = node;";
const NEW_INDEX = "maskedIndex(node.hash, bucketCount)";
const PREPEND = "this.buckets[index] = { key, value, hash, next: this.buckets[index] };";
const IS_FULL = "this.count / this.buckets.length > MAX_LOAD";
const GROW = `if (${IS_FULL}) this.resize(this.buckets.length * 2);`;
const GROW_FIRST = GROW.replace("this.count", "(this.count + 1)");
const SEARCH = "const node = this.find(key, hash);";
const HALVE = "this.resize(this.buckets.length / 2);";

export default {
  mistakes: [
    mistake("4.1", "masks with the bucket count", index("hash & bucketCount")),
    mistake("4.1", "keeps a negative remainder", index("hash % bucketCount")),
    mistake("4.1", "drops the sign", index("Math.abs(hash) % bucketCount")),
    mistake("4.2", "trusts the hash alone", matchIf("node.hash === hash")),
    mistake("4.2", "compares the key first", matchIf("node.key === key && node.hash === hash")),
    mistake("4.2", "hashes the key again", swap(HEAD, HEAD.replace("(hash", "(this.hash(key)"))),
    mistake(
      "4.2",
      "always masks for four buckets",
      swap(HEAD, HEAD.replace("this.buckets.length", "MIN_BUCKETS")),
    ),
    mistake(
      "4.3",
      "follows a link that it has overwritten",
      swap("node = rest;", "node = node.next;"),
    ),
    mistake(
      "4.3",
      "masks with the old size",
      swap(NEW_INDEX, "maskedIndex(node.hash, this.buckets.length)"),
    ),
    mistake("4.3", "leaves the old links in", swap(RELINK, "buckets[index] = node;")),
    mistake(
      "4.3",
      "keeps one node in each new bucket",
      swap(RELINK, "node.next = null; buckets[index] = node;"),
    ),
    mistake(
      "4.3",
      "leaves the new buckets unfilled",
      swap("Array(bucketCount).fill(null)", "Array(bucketCount)"),
    ),
    mistake(
      "4.3",
      "copies the nodes",
      swap(RELINK, "buckets[index] = { ...node, next: buckets[index] };"),
    ),
    mistake(
      "4.3",
      "hashes every key again",
      swap(NEW_INDEX, "maskedIndex(this.hash(node.key), bucketCount)"),
    ),
    mistake("4.3", "never puts the new buckets in place", swap("this.buckets = buckets;", "")),
    mistake("4.3", "does not count the resize", swap("this.resizes++;", "")),
    mistake("4.4", "never grows", swap(GROW, "")),
    mistake("4.4", "grows at the limit, not above it", swap("> MAX_LOAD", ">= MAX_LOAD")),
    mistake(
      "4.4",
      "grows by four buckets",
      swap("this.buckets.length * 2", "this.buckets.length + 4"),
    ),
    mistake(
      "4.4",
      "resizes to fit on every insert",
      swap(GROW, `this.resize(this.buckets.length * (${IS_FULL} ? 2 : 1));`),
    ),
    mistake(
      "4.4",
      "uses an index from before the resize",
      swap(GROW, ""),
      swap(PREPEND, `${GROW_FIRST} ${PREPEND}`),
    ),
    mistake(
      "4.4",
      "grows for an overwrite",
      swap(GROW, ""),
      swap(SEARCH, `${GROW_FIRST} ${SEARCH}`),
    ),
    mistake(
      "4.4",
      "keeps the index as the hash",
      swap("{ key, value, hash,", "{ key, value, hash: index,"),
    ),
    mistake("4.4", "hashes twice", swap(SEARCH, "const node = this.find(key, this.hash(key));")),
    mistake("4.4", "asks info() for the load", swap(IS_FULL, "this.info().loadFactor > MAX_LOAD")),
    mistake(
      "4.4",
      "keeps a built-in Map beside honest buckets",
      swap("count = 0;", "count = 0; side = new Map<K, HashedNode<K, V>>();"),
      swap(PREPEND, `${PREPEND} this.side.set(key, this.buckets[index]);`),
      swap(HEAD, `const hit = this.side.get(key); if (hit) return hit; ${HEAD}`),
    ),
    mistake("4.5", "never shrinks", swap(HALVE, "{}")),
    mistake("4.5", "shrinks as soon as the keys would fit", swap("< MIN_LOAD", "<= MAX_LOAD / 2")),
    mistake("4.5", "shrinks at the limit, not below it", swap("< MIN_LOAD", "<= MIN_LOAD")),
    mistake("4.5", "shrinks below four buckets", swap("> MIN_BUCKETS", ">= MIN_BUCKETS")),
    mistake(
      "4.5",
      "resizes four buckets to four",
      swap("isSparse && this.buckets.length > MIN_BUCKETS", "isSparse"),
      swap(HALVE, "this.resize(Math.max(MIN_BUCKETS, this.buckets.length / 2));"),
    ),
    mistake(
      "4.5",
      "asks info() for the load, if it has buckets to spare",
      swap(
        "this.count / this.buckets.length < MIN_LOAD",
        "this.buckets.length > MIN_BUCKETS && this.info().loadFactor < MIN_LOAD",
      ),
    ),
    mistake(
      "4.5",
      "shrinks only after unlinking a head",
      swap("if (isSparse &&", "if (previous === null && isSparse &&"),
    ),
    mistake(
      "4.5",
      "trusts the hash alone",
      swap("!(node.hash === hash && node.key === key)", "node.hash !== hash"),
    ),
    mistake(
      "4.5",
      "compares every key",
      swap("!(node.hash === hash && node.key === key)", "node.key !== key"),
    ),
    mistake(
      "4.5",
      "asks has first, and so hashes twice",
      swap("let previous:", "if (!this.has(key)) return false; let previous:"),
    ),
    mistake(
      "4.2",
      "compares 32 bits of the hash",
      matchIf("(node.hash | 0) === (hash | 0) && node.key === key"),
    ),
    mistake(
      "4.3",
      "spreads the buckets into a call",
      swap("this.buckets = buckets;", "this.buckets.splice(0, Infinity, ...buckets);"),
    ),
    mistake(
      "4.4",
      "stops growing at 65,536 buckets",
      swap(IS_FULL, `${IS_FULL} && this.buckets.length < 65_536`),
    ),
    mistake(
      "4.4",
      "checks the load after an overwrite too",
      swap("node.value = value;", `node.value = value; ${GROW}`),
    ),
    mistake(
      "4.5",
      "checks the load after a miss too",
      swap(
        "if (node === null) return false;",
        `if (node === null) {
      if (this.count < this.buckets.length * MIN_LOAD && this.buckets.length > MIN_BUCKETS) ${HALVE}
      return false;
    }`,
      ),
    ),
  ],
  alternatives: [
    alternative(
      "floor modulo, new nodes at the tail, and growing before the insert",
      "Chains keep their order through a resize, but that takes two more arrays while it lasts.",
      index("((hash % bucketCount) + bucketCount) % bucketCount"),
      rewrite(
        "resize",
        `const heads: (HashedNode<K, V> | null)[] = Array.from({ length: bucketCount }, () => null);
        const tails = [...heads];
        const nodes: HashedNode<K, V>[] = [];
        for (let node of this.buckets) for (; node; node = node.next) nodes.push(node);
        for (const node of nodes) {
          const index = ${NEW_INDEX};
          const tail = tails[index];
          node.next = null;
          if (tail) tail.next = node;
          else heads[index] = node;
          tails[index] = node;
        }
        this.buckets = heads;
        this.resizes += 1;`,
      ),
      swap(GROW, ""),
      swap(
        `const index = maskedIndex(hash, this.buckets.length); ${PREPEND}`,
        `${GROW_FIRST}
        const index = maskedIndex(hash, this.buckets.length);
        let tail = this.buckets[index];
        while (tail?.next) tail = tail.next;
        if (tail) tail.next = { key, value, hash, next: null };
        else this.buckets[index] = { key, value, hash, next: null };`,
      ),
    ),
    alternative(
      "one array resized in place, recursion, and a delete that calls find",
      "The search is written only once, but a delete walks its chain twice.",
      index("(hash >>> 0) % bucketCount"),
      rewrite(
        "resize",
        `const old = this.buckets.splice(0);
        while (this.buckets.length < bucketCount) this.buckets.push(null);
        const move = (node: HashedNode<K, V> | null): void => {
          if (node === null) return;
          move(node.next);
          const index = ${NEW_INDEX};
          node.next = this.buckets[index];
          this.buckets[index] = node;
        };
        old.forEach(move);
        this.resizes++;`,
      ),
      rewrite(
        "delete",
        `const target = this.find(key, this.hash(key));
        if (!target) return false;
        const without = (node: HashedNode<K, V> | null): HashedNode<K, V> | null => {
          if (node === null || node === target) return target.next;
          node.next = without(node.next);
          return node;
        };
        const index = maskedIndex(target.hash, this.buckets.length);
        this.buckets[index] = without(this.buckets[index]);
        this.count--;
        while (this.buckets.length > MIN_BUCKETS && this.count < this.buckets.length * MIN_LOAD) {
          ${HALVE}
        }
        return true;`,
      ),
    ),
  ],
  bugs: [
    "4.4 never grows",
    "4.5 never shrinks",
    "4.5 shrinks only after unlinking a head",
    "4.4 grows at the limit, not above it",
    "4.4 grows for an overwrite",
    "4.3 hashes every key again",
    "4.5 asks has first, and so hashes twice",
    "4.3 copies the nodes",
  ],
} satisfies Catalogue;
