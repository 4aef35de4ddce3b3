// The limits on a table that stores its hashes. Each takes the call to be measured as source code.
import { budget } from "./failure.ts";
import { raw } from "./steps.ts";
import type { Trace } from "./trace.ts";

/** How many times `work` calls the table's hash function. */
export function hashCalls(map: { hash(key: unknown): number }, work: () => void): number {
  const { hash } = map;
  let calls = 0;
  map.hash = (key) => {
    calls++;
    return hash(key);
  };
  try {
    work();
  } finally {
    map.hash = hash;
  }
  return calls;
}

export function hashesAtMost(t: Trace, limit: number, headline: string, call: string): void {
  budget(headline, "hash calls", t.run`hashCalls(map, () => ${raw(call)})`, limit);
}

/** `call` searches for `key`, and may read no key with another hash. The chapter gives `keysRead`. */
export function comparesHashesFirst(t: Trace, key: string, call: string, holder = "node"): void {
  const { map } = t.scope;
  const read: unknown[] = t.run`keysRead(map, () => ${raw(call)})`;
  const needless = read.filter((other) => other !== undefined && map.hash(other) !== map.hash(key));
  const headline = `Compare a ${holder}'s hash first, and read its key only if that matches.`;
  budget(headline, "keys read where the hash differs", needless.length, 0);
}
