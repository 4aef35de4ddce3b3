import { alternative, type Catalogue, editing, mistake } from "../harness/catalogue.ts";

const { swap, rewrite, append } = editing("chained-map.ts");

const index = (expression: string) => rewrite("bucketIndex", `return ${expression};`);
const FIND_LOOP =
  "for (let node = this.buckets[this.bucketOf(key)]; node !== null; node = node.next)";
const FOUND = "if (node.key === key) return node;";
const PREPEND = "this.buckets[index] = { key, value, next: this.buckets[index] };";
const UNLINK_HEAD = "this.buckets[index] = node.next;";
const YIELD_LOOP = "for (let node = head; node !== null; node = node.next) yield";
const SIDE_MAP = swap("count = 0;", "count = 0; side = new Map<K, ChainNode<K, V>>();");

export default {
  mistakes: [
    mistake("2.1", "keeps a negative remainder", index("hash % bucketCount")),
    mistake("2.1", "lifts a remainder of 0 too", swap("remainder < 0", "remainder <= 0")),
    mistake("2.1", "adds the bucket count first", index("(hash + bucketCount) % bucketCount")),
    mistake("2.1", "masks, as if for a power of two", index("hash & (bucketCount - 1)")),
    mistake("2.1", "sends negative hashes to bucket 0", index("Math.max(0, hash % bucketCount)")),
    mistake("2.1", "cuts to 32 signed bits", index("(Math.abs(hash) | 0) % bucketCount")),
    mistake("2.2", "looks only at the head", swap(FOUND, "return node.key === key ? node : null;")),
    mistake(
      "2.2",
      "stops before the tail",
      swap(FIND_LOOP, FIND_LOOP.replace("node !== null", "node?.next")),
    ),
    mistake("2.2", "never moves on", swap(FIND_LOOP, FIND_LOOP.replace("node = node.next", ""))),
    mistake("2.2", "compares loosely", swap(FOUND, "if (node.key == key) return node;")),
    mistake(
      "2.2",
      "compares hashes and not keys",
      swap(FOUND, "if (this.hash(node.key) === this.hash(key)) return node;"),
    ),
    mistake("2.2", "gives a copy", swap(FOUND, "if (node.key === key) return { ...node };")),
    mistake(
      "2.2",
      "searches every bucket",
      swap(
        FIND_LOOP,
        "for (const head of this.buckets) for (let node = head; node; node = node.next)",
      ),
    ),
    mistake(
      "2.2",
      "remembers hits in a built-in Map",
      SIDE_MAP,
      swap(FIND_LOOP, `const hit = this.side.get(key); if (hit) return hit; ${FIND_LOOP}`),
      swap(FOUND, "if (node.key === key) { this.side.set(key, node); return node; }"),
    ),
    mistake(
      "2.3",
      "drops the old chain",
      swap(PREPEND, "this.buckets[index] = { key, value, next: null };"),
    ),
    mistake(
      "2.3",
      "always adds a node",
      swap("const node = this.find(key);", "const node = null;"),
    ),
    mistake(
      "2.3",
      "overwrites by replacing the head",
      swap(
        "node.value = value;",
        "this.buckets[this.bucketOf(key)] = { key, value, next: node.next };",
      ),
    ),
    mistake(
      "2.3",
      "counts an overwrite",
      swap("node.value = value;", "node.value = value; this.count++;"),
    ),
    mistake(
      "2.3",
      "links the new node to itself",
      swap(
        PREPEND,
        `const added: ChainNode<K, V> = { key, value, next: null };
        this.buckets[index] = added;
        added.next = this.buckets[index];`,
      ),
    ),
    mistake(
      "2.3",
      "takes a falsy value for a missing key",
      swap("if (node !== null) {", "if (node?.value) {"),
    ),
    mistake(
      "2.3",
      "works out its own index with %",
      swap(
        `const index = this.bucketOf(key); ${PREPEND}`,
        `const index = this.hash(key) % this.buckets.length; ${PREPEND}`,
      ),
    ),
    mistake(
      "2.3",
      "wraps a built-in Map",
      SIDE_MAP,
      rewrite("set", "this.side.set(key, { key, value, next: null }); return this;"),
      swap(FIND_LOOP, `const hit = this.side.get(key); if (hit) return hit; ${FIND_LOOP}`),
      swap("return this.count;", "return this.count + this.side.size;"),
    ),
    mistake(
      "2.3",
      "keeps a built-in Map beside honest buckets",
      SIDE_MAP,
      swap(PREPEND, `${PREPEND} this.side.set(key, this.buckets[index]);`),
      swap(FIND_LOOP, `const hit = this.side.get(key); if (hit) return hit; ${FIND_LOOP}`),
    ),
    mistake(
      "2.3",
      "counts by walking every bucket",
      swap(
        "this.count++;",
        `this.count = 0;
        for (const head of this.buckets) for (let at = head; at; at = at.next) this.count++;`,
      ),
    ),
    mistake(
      "2.4",
      "empties the bucket for a head",
      swap(UNLINK_HEAD, "this.buckets[index] = null;"),
    ),
    mistake("2.4", "never unlinks a head", swap(UNLINK_HEAD, "node = node.next;")),
    mistake(
      "2.4",
      "cuts off the rest",
      swap("previous.next = node.next;", "previous.next = null;"),
    ),
    mistake("2.4", "forgets the previous node", swap("previous = node;", "")),
    mistake(
      "2.4",
      "keeps the head as the previous node",
      swap("previous = node;", "previous ??= node;"),
    ),
    mistake("2.4", "compares loosely", swap("if (node.key === key) {", "if (node.key == key) {")),
    mistake("2.4", "forgets the count", swap("this.count--;", "")),
    mistake(
      "2.4",
      "splices out an emptied bucket",
      swap(UNLINK_HEAD, "this.buckets.splice(index, 1, ...(node.next ? [node.next] : []));"),
    ),
    mistake(
      "2.4",
      "searches every bucket",
      swap(
        "const index = this.bucketOf(key); let previous",
        `const holds = (at: ChainNode<K, V> | null): boolean =>
          at !== null && (at.key === key || holds(at.next));
        const index = Math.max(0, this.buckets.findIndex(holds));
        let previous`,
      ),
    ),
    mistake(
      "2.5",
      "gives only the heads",
      swap(YIELD_LOOP, "const node = head; if (node !== null) yield"),
    ),
    mistake(
      "2.5",
      "stops at an empty bucket",
      swap(YIELD_LOOP, `if (head === null) return; ${YIELD_LOOP}`),
    ),
    mistake(
      "2.5",
      "walks by moving the bucket",
      rewrite(
        "entries",
        `for (let at = 0; at < this.buckets.length; at++) {
          for (let node = this.buckets[at]; node; node = this.buckets[at] = node.next) {
            yield [node.key, node.value];
          }
        }`,
      ),
    ),
    mistake(
      "2.5",
      "yields one array again and again",
      rewrite(
        "entries",
        `const pair: unknown[] = [];
        for (const head of this.buckets) {
          ${YIELD_LOOP} Object.assign(pair, [node.key, node.value]) as [K, V];
        }`,
      ),
    ),
    mistake("2.6", "counts only the heads", swap("keys += length;", "if (head) keys++;")),
    mistake(
      "2.6",
      "keeps the last length",
      swap("Math.max(longestChain, length)", "length || longestChain"),
    ),
    mistake(
      "2.6",
      "leaves empty buckets out of the load",
      swap("keys / buckets.length", "keys / (buckets.filter(Boolean).length || 1)"),
    ),
    mistake(
      "2.6",
      "spreads every length into Math.max",
      swap("let longestChain = 0;", "const lengths: number[] = [];"),
      swap("longestChain = Math.max(longestChain, length);", "lengths.push(length);"),
      swap("longestChain };", "longestChain: Math.max(...lengths) };"),
    ),
    mistake(
      "2.1",
      "keeps 16 bits of a negative hash",
      index("(hash < 0 ? hash & 0xffff : hash) % bucketCount"),
    ),
    mistake(
      "2.2",
      "gives up after 1,000 nodes",
      swap(FIND_LOOP, `let steps = 0; ${FIND_LOOP} if (++steps > 1000) break; else`),
    ),
    mistake(
      "2.3",
      "skips a value that looks the same",
      swap("node.value = value;", "if (node.value != value) node.value = value;"),
    ),
    mistake(
      "2.5",
      "calls itself for each bucket",
      rewrite(
        "entries",
        `const all: [K, V][] = [];
      const gather = (at: number): void => {
        if (at === this.buckets.length) return;
        for (let node = this.buckets[at]; node; node = node.next) all.push([node.key, node.value]);
        gather(at + 1);
      };
      gather(0);
      yield* all;`,
      ),
    ),
    mistake(
      "2.6",
      "gives one object again and again",
      swap("return { keys,", "return Object.assign(report, { keys,"),
      swap("longestChain };", "longestChain });"),
      append("const report = {};"),
    ),
  ],
  alternatives: [
    alternative(
      "Math.abs, new nodes at the tail, and buckets in reverse",
      "Each chain stays in the order in which its keys came, but a new key walks its chain twice.",
      index("Math.abs(hash) % bucketCount"),
      swap(
        PREPEND,
        `let tail = this.buckets[index];
        while (tail?.next) tail = tail.next;
        if (tail) tail.next = { key, value, next: null };
        else this.buckets[index] = { key, value, next: null };`,
      ),
      swap("const head of this.buckets)", "const head of this.buckets.toReversed())"),
    ),
    alternative(
      ">>> 0, recursion, and chains rebuilt from copies",
      "The head needs no special case, but a delete makes garbage, and a very long chain would overflow the stack.",
      index("(hash >>> 0) % bucketCount"),
      rewrite("find", "return search(this.buckets[this.bucketOf(key)], key);"),
      rewrite(
        "set",
        `this.delete(key);
        const index = this.bucketOf(key);
        ${PREPEND}
        this.count += 1;
        return this;`,
      ),
      rewrite(
        "delete",
        `if (!this.has(key)) return false;
        this.buckets[this.bucketOf(key)] = without(this.buckets[this.bucketOf(key)], key);
        this.count -= 1;
        return true;`,
      ),
      append(`function search<K, V>(node: ChainNode<K, V> | null, key: K): ChainNode<K, V> | null {
        return node === null || node.key === key ? node : search(node.next, key);
      }
      function without<K, V>(node: ChainNode<K, V> | null, key: K): ChainNode<K, V> | null {
        if (node === null) return null;
        return node.key === key ? node.next : { ...node, next: without(node.next, key) };
      }`),
    ),
    alternative(
      "floor division, a dummy head, and entries gathered first",
      "A dummy node before the head gives delete one case, but a loop now needs memory for every entry.",
      index("hash - Math.floor(hash / bucketCount) * bucketCount"),
      rewrite(
        "delete",
        `const index = this.bucketOf(key);
        const dummy = { next: this.buckets[index] };
        let link = dummy;
        while (link.next && link.next.key !== key) link = link.next;
        if (!link.next) return false;
        link.next = link.next.next;
        this.buckets[index] = dummy.next;
        this.count--;
        return true;`,
      ),
      rewrite(
        "entries",
        `const all: [K, V][] = [];
        for (let node of this.buckets) for (; node; node = node.next) all.push([node.key, node.value]);
        yield* all;`,
      ),
    ),
    alternative(
      "clears the sign bit",
      "It needs no branch, but it ignores all but the low 31 bits of a hash.",
      index("(hash & 0x7fffffff) % bucketCount"),
    ),
  ],
  bugs: [
    "2.3 drops the old chain",
    "2.4 empties the bucket for a head",
    "2.4 keeps the head as the previous node",
    "2.2 compares hashes and not keys",
    "2.3 works out its own index with %",
    "2.1 cuts to 32 signed bits",
    "2.6 keeps the last length",
  ],
} satisfies Catalogue;
