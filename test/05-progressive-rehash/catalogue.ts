import { alternative, type Catalogue, editing } from "../harness/catalogue.ts";
import { linkingMistakes } from "./catalogue/linking.ts";
import { rehashingMistakes } from "./catalogue/rehashing.ts";
import { scanningMistakes } from "./catalogue/scanning.ts";

const intrusive = editing("intrusive-table.ts");
const directory = editing("directory.ts");
const { swap, rewrite } = editing("progressive-table.ts");

export default {
  mistakes: [...linkingMistakes, ...rehashingMistakes, ...scanningMistakes],
  alternatives: [
    alternative(
      "appends, recurses, and moves the tail of a chain first",
      "A chain keeps its nodes in the order of their arrival, but every insert and every move must walk to its end.",
      intrusive.rewrite(
        "insert",
        `let link: Link<N> = this.bucketOf(node.hash);
        for (let next = this.follow(link); next !== null; next = next.next) link = next;
        node.next = null;
        this.redirect(link, node);
        this.count++;`,
      ),
      intrusive.rewrite(
        "lookup",
        `const from = (link: Link<N>): Link<N> | null => {
          const node = this.follow(link);
          if (node === null) return null;
          return node.hash === hash && matches(node) ? link : from(node);
        };
        return from(this.bucketOf(hash));`,
      ),
      intrusive.swap("this.count--;", "this.count--; node.next = null;"),
      directory.rewrite(
        "remove",
        `const user = this.byName(name);
        if (user === undefined) return false;
        const { emails, names } = this;
        const isTheirs = (hook: Hook): boolean => hook.owner === user;
        emails.detach(emails.lookup(this.hash(user.email), isTheirs)!);
        names.detach(names.lookup(this.hash(user.name), isTheirs)!);
        return true;`,
      ),
      swap(
        "this.current.insert(old.detach(this.rehashIndex));",
        `let tail = old.buckets[this.rehashIndex] as N;
        while (tail.next !== null) tail = tail.next;
        this.current.insert(old.detach(old.lookup(tail.hash, (node) => node === tail)!));`,
      ),
    ),
    alternative(
      "steps past an emptied bucket at once, maintains last, and reads the clock at every step",
      "Idle rehashing overruns its budget by one step at most, but reading the clock can cost more than the step does.",
      rewrite(
        "rehashStep",
        `const { old } = this;
        if (old === null) return;
        const limit = Math.min(this.rehashIndex + MAX_EMPTY_VISITS, old.buckets.length - 1);
        while (this.rehashIndex < limit && !old.buckets[this.rehashIndex]) this.rehashIndex++;
        if (old.buckets[this.rehashIndex]) {
          this.current.insert(old.detach(this.rehashIndex));
          if (!old.buckets[this.rehashIndex]) this.rehashIndex++;
        }
        if (old.count > 0) return;
        this.old = null;
        this.rehashIndex = 0;`,
      ),
      rewrite(
        "rehashFor",
        `const start = this.clock.monotonic();
        while (this.clock.monotonic() - start < budgetMs) {
          this.resizeIfDue();
          if (this.old === null) break;
          this.rehashStep();
        }
        return this.old !== null;`,
      ),
      rewrite("insert", "this.current.insert(node); this.maintain();"),
      rewrite(
        "remove",
        `let removed: N | null = null;
        for (const table of this.tables().reverse()) {
          const link = table.lookup(hash, matches);
          if (link !== null) removed = table.detach(link);
        }
        this.maintain();
        return removed;`,
      ),
    ),
    alternative(
      "idles and scans as Redis does, and a loop asks find",
      "A loop helps the rehash along, and a scan step skips buckets of the larger table that are behind it, but a budget of 0 still costs 100 steps.",
      rewrite(
        "rehashFor",
        `const start = this.clock.monotonic();
        for (this.resizeIfDue(); this.old !== null; this.resizeIfDue()) {
          for (let left = IDLE_BATCH; left > 0; left--) this.rehashStep();
          if (this.clock.monotonic() - start > budgetMs) break;
        }
        return this.old !== null;`,
      ),
      rewrite(
        "scan",
        `const [small, large] = this.tables()
          .map(({ buckets }) => buckets)
          .sort((left, right) => left.length - right.length);
        const visitChain = (buckets: (N | null)[], at: number): void => {
          for (let node = buckets[at % buckets.length]; node; node = node.next) visit(node);
        };
        visitChain(small, cursor);
        if (large === undefined) return nextCursor(cursor, small.length);
        let at = cursor;
        do {
          visitChain(large, at);
          at = nextCursor(at, large.length);
        } while (at >= small.length);
        return at;`,
      ),
      swap("this.contains(node)", "this.find(node.hash, (other) => other === node)"),
    ),
    alternative(
      "scan itself leaves out what is behind the cursor, and a loop pops its batch",
      "Every caller of scan is spared the repeats after a shrink, but pays to reverse the bits of every node's hash.",
      swap(
        "node = node.next) visit(node);",
        "node = node.next) if (!isBehind(node.hash, cursor)) visit(node);",
      ),
      rewrite(
        "nodes",
        `const batch: N[] = [];
        for (let cursor = this.scan(0, (node) => batch.push(node)); ; ) {
          for (let node = batch.pop(); node; node = batch.pop()) if (this.contains(node)) yield node;
          if (cursor === 0) return;
          cursor = this.scan(cursor, (node) => batch.push(node));
        }`,
      ),
    ),
    alternative(
      "a loop keeps one step's nodes in a Set",
      "One Set serves the whole loop in place of an array for each step, but adding to it costs a hash lookup of its own.",
      rewrite(
        "nodes",
        `const batch = new Set<N>();
        let cursor = 0;
        do {
          const start = cursor;
          cursor = this.scan(start, (node) => batch.add(node));
          for (const node of batch) if (!isBehind(node.hash, start) && this.contains(node)) yield node;
          batch.clear();
        } while (cursor !== 0);`,
      ),
    ),
  ],
  bugs: [
    "5.5 finds only in the new table",
    "5.5 takes the link to bucket 0 for a miss",
    "5.6 scans only the new table",
    "5.7 yields removed nodes",
    "5.6 counts upwards",
    "5.7 repeats nodes after a shrink",
  ],
} satisfies Catalogue;
