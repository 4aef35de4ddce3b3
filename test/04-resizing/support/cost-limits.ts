// The cost gates that several tasks share. Each takes the call to be measured as source code.

import { sumOfCodes } from "#work/02-chaining/hash.ts";
import { ResizingMap } from "#work/04-resizing/resizing-map.ts";
import { bucketsTouched, emptyBuckets } from "../../02-chaining/support/bucket-access.ts";
import { budget } from "../../harness/failure.ts";
import { hashCalls } from "../../harness/hash-costs.ts";
import { steadyHash } from "../../harness/random.ts";
import { raw, type Scope } from "../../harness/steps.ts";
import type { Trace } from "../../harness/trace.ts";
import { keysRead, nodesCopied, plant } from "./node-access.ts";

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

export function copiesNoNode(t: Trace, call: string): void {
  const copied = t.run`nodesCopied(map, () => ${raw(call)})`;
  budget("A resize must relink the nodes that it has, and make none.", "nodes copied", copied, 0);
}
