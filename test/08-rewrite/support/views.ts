import type { Draft } from "#work/08-rewrite/draft.ts";
import type { Rewrite } from "#work/08-rewrite/rewrite.ts";
import { contentsText, recordText } from "../../07-aof/support/model.ts";
import { heldBy } from "../../07-aof/support/rig.ts";
import type { SimulatedDisk } from "../../harness/simulated-disk.ts";
import type { Scope } from "../../harness/steps.ts";
import type { View } from "../../harness/views.ts";
import { parseFile } from "./format.ts";

const COLUMNS = 56;

/** All that has been added to a draft, whether it is written or held back. */
export function draftBytes(draft: Draft): Buffer {
  const written = (draft.disk as SimulatedDisk).peek(draft.path)?.bytes ?? Buffer.of();
  return Buffer.concat([written, ...(draft as unknown as { batch: Uint8Array[] }).batch]);
}

/** Whether the case has a store that no crash or `close` has taken away. */
export function isRunning({ disk, store }: Scope): boolean {
  if (store === undefined || disk.isDead || store.isClosed) return false;
  return disk.openFiles > 0 || !store.aofEnabled;
}

/** The header, records and trailer in some bytes, each as a few words. */
export function partsText(bytes: Buffer): string[] {
  const { header, parts, count } = parseFile(bytes);
  return [
    ...(header.length > 0 ? ["header"] : []),
    ...parts.map((part) => (typeof part === "string" ? part : recordText(part))),
    ...(count === undefined ? [] : [`trailer ${count}`]),
  ];
}

/** One line for a file. A long one keeps its start and as much of its end as fits. */
function fileText(bytes: Buffer, note = ""): string {
  const [first = "(empty)", ...rest] = partsText(bytes);
  const line = (hidden: number): string =>
    [first, ...(hidden > 0 ? [`(${hidden} more)`] : []), ...rest.slice(hidden)].join(" | ") + note;
  let hidden = Math.max(0, rest.length - 8);
  while (hidden < rest.length && line(hidden).length > COLUMNS) hidden++;
  return line(hidden);
}

/** Memory, each file and the diff buffer, on a line each. */
export function views(scope: Scope): View[] {
  const disk: SimulatedDisk = scope.disk;
  const store = isRunning(scope) ? scope.store : undefined;
  const keyspace = store?.keyspace ?? scope.keyspace;
  const rewrite: Rewrite | undefined = store?.rewriter.rewrite ?? scope.rewrite;
  const draft: Draft | undefined = rewrite?.draft ?? scope.draft;
  const facts: [string, string][] = [];
  if (keyspace !== undefined) {
    const text = contentsText(heldBy(keyspace));
    facts.push(["memory", text.length > COLUMNS ? `${text.slice(0, COLUMNS)}…` : text]);
  }
  for (const path of disk.paths()) {
    const file = disk.peek(path);
    if (file === undefined) continue;
    const bytes = path === draft?.path ? draftBytes(draft) : file.bytes;
    facts.push([path, fileText(bytes, file.syncedSize < bytes.length ? " (unsynced)" : "")]);
  }
  if (rewrite?.diff.length) facts.push(["diff", fileText(Buffer.concat(rewrite.diff))]);
  const state = [store?.rewriteState, rewrite && `cursor ${rewrite.cursor}`].filter(Boolean);
  return [{ kind: "facts", title: state.length > 0 ? state.join(", ") : "files", facts }];
}
