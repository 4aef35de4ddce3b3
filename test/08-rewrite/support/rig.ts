import { normalize } from "node:path";
import { Keyspace } from "#work/06-expiry/keyspace.ts";
import { applyRecord } from "#work/07-aof/durable-store.ts";
import type { LogRecord } from "#work/07-aof/fields.ts";
import { LogReader } from "#work/07-aof/reader.ts";
import { Draft } from "#work/08-rewrite/draft.ts";
import { limitsOf, type RewriteLimits, type RewritingOptions } from "#work/08-rewrite/options.ts";
import { Rewrite } from "#work/08-rewrite/rewrite.ts";
import { RewritingStore } from "#work/08-rewrite/rewriting-store.ts";
import { deleteOf } from "../../07-aof/support/format.ts";
import {
  afterRecords,
  type Contents,
  contentsText,
  sameContents,
} from "../../07-aof/support/model.ts";
import {
  checkInvariants,
  heldBy,
  TOOLS as LOG_TOOLS,
  steadyTables,
} from "../../07-aof/support/rig.ts";
import { fail, invariant } from "../../harness/failure.ts";
import { FakeClock } from "../../harness/fake-clock.ts";
import { seededRandom } from "../../harness/random.ts";
import type { SimulatedDisk } from "../../harness/simulated-disk.ts";
import type { Scope } from "../../harness/steps.ts";
import type { Trace } from "../../harness/trace.ts";
import * as format from "./format.ts";
import { draftBytes, isRunning, partsText, views } from "./views.ts";

const FILES_GIVE_MEMORY = invariant("The snapshot and the log give memory");
const NOTHING_STALE = invariant("A rewrite holds nothing stale");
const NO_DRAFT_LEFT = invariant("An idle store has no draft");
const MOST_TICKS = 200;

/** Opens the store in the file "log", with nothing left to chance and one scan step to a slice. */
export function storeOn(disk: SimulatedDisk, options: RewritingOptions = {}): RewritingStore {
  const steady = { clock: new FakeClock(), random: seededRandom(1), tables: steadyTables() };
  return RewritingStore.open("log", { disk, ...steady, rewriteSliceSteps: 1, ...options });
}

/** A keyspace that holds what these records say. Its clock is a `FakeClock`. */
export function keyspaceOf(...records: LogRecord[]): Keyspace {
  const keyspace = new Keyspace({ clock: new FakeClock(), tables: steadyTables() });
  for (const record of records) applyRecord(keyspace, record);
  return keyspace;
}

/** A rewrite of `keyspace` into the file "draft". */
export function rewriteOf(
  keyspace: Keyspace,
  disk: SimulatedDisk,
  limits: Partial<RewriteLimits> = {},
): Rewrite {
  return new Rewrite(keyspace, new Draft(disk, "draft"), limitsOf(limits));
}

/** From now on each scan step over the values takes `ms`, by the monotonic clock alone. */
export function eachStepTakes(ms: number, { values, clock }: Keyspace): { steps: number } {
  const meter = { steps: 0 };
  const scan = values.scan.bind(values);
  values.scan = (cursor, visit) => {
    meter.steps++;
    (clock as FakeClock).elapsed += ms;
    return scan(cursor, visit);
  };
  return meter;
}

export function snapshotReader(disk: SimulatedDisk, path = "log.snapshot"): LogReader {
  return new LogReader(disk.open(path), path);
}

export function tickUntilIdle(store: RewritingStore): void {
  for (let ticks = 0; store.rewriteState !== "idle"; ticks++) {
    if (ticks === MOST_TICKS) fail("The rewrite never ends.", `still going after ${ticks} ticks`);
    store.tick({ expiry: false });
  }
}

/** From now on a rename takes effect, and then reports an error, as a failing disk's may. */
export function renameAndThrow(disk: SimulatedDisk): void {
  const rename = disk.rename.bind(disk);
  disk.rename = (from, to) => {
    rename(from, to);
    throw new Error("EIO: i/o error, rename");
  };
}

/** What the steps of every test can name. */
export const TOOLS: Scope = {
  ...LOG_TOOLS,
  ...format,
  Draft,
  storeOn,
  keyspaceOf,
  rewriteOf,
  snapshotReader,
  tickUntilIdle,
  renameAndThrow,
  eachStepTakes,
};

export function recordsIn(disk: SimulatedDisk, path: string): LogRecord[] {
  return format.parseFile(disk.peek(path)?.bytes ?? Buffer.of()).records;
}

export function requireContents(actual: Contents, expected: Contents, headline: string): void {
  if (sameContents(actual, expected)) return;
  const [wanted, got] = [expected, actual].map((it) => contentsText(it).slice(0, 100));
  fail(headline, `expected ${wanted}, got ${got}`);
}

export function requireDraft({ draft }: Rewrite, expected: string[], headline: string): void {
  const [wanted, got] = [expected, partsText(draftBytes(draft))].map((it) => `[${it.join(" | ")}]`);
  if (wanted !== got) fail(headline, `expected the draft ${wanted}, got ${got}`);
}

/** Blames the last step, and adds none of its own. */
export function requireFiles(disk: SimulatedDisk, paths: string[], headline: string): void {
  const [wanted, got] = [paths.map(normalize), disk.paths()].map((it) => it.join(", "));
  if (wanted !== got) fail(headline, `expected the files [${wanted}], got [${got}]`);
}

/** Runs a step that must not throw an error of the disk, the log or the snapshot. */
export function mustWork(headline: string, step: () => void): void {
  try {
    step();
  } catch (error) {
    const isOurs = /^(\w*Log\w*Error|SnapshotError|Error: E[A-Z]+):/.test(String(error));
    if (!isOurs) throw error;
    fail(headline, String(error).split(". ")[0]);
  }
}

export function checkStore(scope: Scope): void {
  const { disk } = scope as { disk: SimulatedDisk };
  const store: RewritingStore | undefined = scope.store;
  if (store === undefined) checkInvariants(scope);
  if (!store?.aofEnabled || !isRunning(scope) || store.log.failure !== null) return;
  checkInvariants({ disk, log: store.log });

  const memory = heldBy(store.keyspace);
  const owed = store.log.owedDeletes.map(deleteOf);
  const given = (records: LogRecord[]): Contents => afterRecords(new Map(), [...records, ...owed]);
  const inFiles = given([...recordsIn(disk, "log.snapshot"), ...recordsIn(disk, "log")]);
  FILES_GIVE_MEMORY.require(
    sameContents(inFiles, memory),
    () => `they give ${contentsText(inFiles)}, memory has ${contentsText(memory)}`,
  );

  const { state, rewrite } = store.rewriter;
  const draft = disk.paths().find((path) => /\.(saving|rewriting)$/.test(path));
  NO_DRAFT_LEFT.require(state !== "idle" || !draft, () => `${draft} is still there`);
  if (state !== "active" || rewrite === null) return;
  const bytes = Buffer.concat([draftBytes(rewrite.draft), ...rewrite.diff]);
  const copied = given(format.parseFile(bytes).records);
  NOTHING_STALE.require(
    sameContents(copied, new Map([...memory].filter(([key]) => copied.has(key)))),
    () => `draft and diff give ${contentsText(copied)}, memory has ${contentsText(memory)}`,
  );
}

/** Declares `disk`. From here on, whatever the case has is checked and drawn. */
export function newDisk(t: Trace, { check = true } = {}): SimulatedDisk {
  const disk = t.run`const disk = new SimulatedDisk()`;
  t.watch({ check: () => check && checkStore(t.scope), views: () => views(t.scope) });
  return disk;
}
