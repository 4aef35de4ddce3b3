import { IntrusiveTable, type Matcher } from "#work/05-progressive-rehash/intrusive-table.ts";
import {
  type ProgressiveOptions,
  ProgressiveTable,
} from "#work/05-progressive-rehash/progressive-table.ts";
import { fail } from "../../harness/failure.ts";
import { brief } from "../../harness/literal.ts";
import { noteLook } from "../../harness/looks.ts";
import { steadyHash } from "../../harness/random.ts";

/** A hash that can be read off the key: the number that it ends in, if it ends in one. */
export function numberIn(key: unknown): number {
  const digits = /-?\d{1,10}$/.exec(String(key));
  return digits === null ? steadyHash(key) : Number(digits[0]);
}

/** A hash under which most keys collide in all their bits. */
export function lengthOf(key: unknown): number {
  return String(key).length;
}

/** A node that belongs to the tests. It tells `countLooks` when it is looked at. */
export class TestNode {
  readonly #hash: number;
  #next: TestNode | null;

  constructor(
    readonly key: string,
    next: TestNode | null,
  ) {
    this.#hash = numberIn(key);
    this.#next = next;
  }

  /** No way of copying an object copies its private fields. */
  static isOriginal(value: object): boolean {
    return #next in value;
  }

  get hash(): number {
    noteLook(this);
    return this.#hash;
  }

  get next(): TestNode | null {
    noteLook(this);
    return this.#next;
  }

  set next(next: TestNode | null) {
    this.#next = next;
  }
}

/** `node("a5")` has the key "a5" and the hash 5. */
export function node(key: string, next: TestNode | null = null): TestNode {
  return new TestNode(key, next);
}

/** Matches the node with this key, and objects to being asked about one with another hash. */
export function named(key: string): Matcher<TestNode> {
  const hash = numberIn(key);
  return (other) => {
    if (other.hash !== hash) {
      fail(
        "Compare the hashes first, and ask `matches` only if they are equal.",
        `expected no question about ${brief(other.key)}, got one`,
      );
    }
    return other.key === key;
  };
}

/** k0, k1 and so on, or only every `stride`th of them. */
export function keysBelow(limit: number, stride = 1): string[] {
  return Array.from({ length: Math.ceil(limit / stride) }, (_, index) => `k${index * stride}`);
}

/** A table of any size and load, with no rehash under way. It needs only task 5.1. */
export function tableOf(
  bucketCount: number,
  keys: string[],
  options: ProgressiveOptions = {},
): ProgressiveTable<TestNode> {
  const table = new ProgressiveTable<TestNode>(options);
  table.current = new IntrusiveTable(bucketCount);
  for (const key of keys) table.current.insert(node(key));
  return table;
}
