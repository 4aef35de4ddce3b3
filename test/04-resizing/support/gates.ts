// The cost gates that several tasks share. Each takes the call to be measured as source code.
import { sumOfCodes } from "#work/02-chaining/hash.ts";
import { ResizingMap } from "#work/04-resizing/resizing-map.ts";
import { bucketsTouched, emptyBuckets } from "../../02-chaining/support/probes.ts";
import { budget } from "../../harness/failure.ts";
import { steadyHash } from "../../harness/random.ts";
import { raw, type Scope } from "../../harness/steps.ts";
import type { Trace } from "../../harness/trace.ts";
import { hashCalls, keysRead, nodesCopied, plant } from "./probes.ts";

/** All that the steps of this chapter's cases can name. */
export const IMPORTS: Scope = {
  ResizingMap,
  sumOfCodes,
  steadyHash,
  plant,
  emptyBuckets,
  bucketsTouched,
  hashCalls,
  keysRead,
  nodesCopied,
};

export function hashesAtMost(t: Trace, limit: number, headline: string, call: string): void {
  budget(headline, "hash calls", t.run`hashCalls(map, () => ${raw(call)})`, limit);
}

export function copiesNoNode(t: Trace, call: string): void {
  const copied = t.run`nodesCopied(map, () => ${raw(call)})`;
  budget("A resize must relink the nodes that it has, and make none.", "nodes copied", copied, 0);
}

/** `call` searches for `key`, and may read the key of no node that has another hash. */
export function comparesHashesFirst(t: Trace, key: string, call: string): void {
  const { map } = t.scope;
  const read: unknown[] = t.run`keysRead(map, () => ${raw(call)})`;
  const needless = read.filter((other) => map.hash(other) !== map.hash(key));
  const headline = "Compare a node's hash first, and read its key only if that matches.";
  budget(headline, "keys read where the hash differs", needless.length, 0);
}
