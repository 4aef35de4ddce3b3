import { Dict, type DictOptions } from "#work/05-progressive-rehash/dict.ts";
import type { Keyspace } from "#work/06-expiry/keyspace.ts";
import type { TableFactory } from "#work/06-expiry/options.ts";
import { DurableStore, type StoreOptions } from "#work/07-aof/durable-store.ts";
import type { LogRecord } from "#work/07-aof/fields.ts";
import type { Log } from "#work/07-aof/log.ts";
import { type LogOptions, openLog } from "#work/07-aof/open-log.ts";
import { LogReader } from "#work/07-aof/reader.ts";
import { fail, invariant, problemFrom } from "../../harness/failure.ts";
import { FakeClock } from "../../harness/fake-clock.ts";
import { seededRandom, steadyHash } from "../../harness/random.ts";
import { type DiskCall, SimulatedDisk } from "../../harness/simulated-disk.ts";
import { raw, type Scope } from "../../harness/steps.ts";
import type { Trace } from "../../harness/trace.ts";
import { type DeadlinesView, entryItem, type LogView, type View } from "../../harness/views.ts";
import * as format from "./format.ts";
import { afterRecords, type Contents, contentsText, recordText, sameContents } from "./model.ts";

const WHOLE_CHANGES = invariant("The log holds only whole changes");
const SYNCED = invariant("Synced means synced");
const MEMORY_MATCHES = invariant("Memory matches the log");
const TITLE_COLUMNS = 60;

export function steadyTables(clock = new FakeClock()): TableFactory {
  const options: DictOptions<string> = { hash: steadyHash, clock };
  return { values: () => new Dict(options), deadlines: () => new Dict(options) };
}

/** Opens the store in the file "log", with nothing left to chance. */
export function openStore(disk: SimulatedDisk, options: StoreOptions = {}): DurableStore {
  const steady = { clock: new FakeClock(), random: seededRandom(1), tables: steadyTables() };
  return DurableStore.open("log", { disk, ...steady, ...options });
}

/** Opens the file "log", with no store on top. */
export function logOn(disk: SimulatedDisk, options: LogOptions = {}): Log {
  return openLog("log", { disk, clock: new FakeClock(), ...options }).log;
}

export function readerOn(disk: SimulatedDisk): LogReader {
  return new LogReader(disk.open("log"), "log");
}

/** What the steps of every test on a simulated disk can name. */
export const TOOLS: Scope = { ...format, SimulatedDisk, FakeClock, openStore, logOn, readerOn };

export function heldBy({ values, deadlines }: Keyspace): Contents {
  const deadlineOf = new Map(deadlines);
  return new Map(
    Array.from(values, ([key, value]) => [key, { value, deadline: deadlineOf.get(key) ?? null }]),
  );
}

export function logBytes(disk: SimulatedDisk): Buffer {
  return disk.peek("log")?.bytes ?? Buffer.of();
}

/** The records in the file, as the picture shows them. */
export function logged(disk: SimulatedDisk): string[] {
  return format.parseLog(logBytes(disk)).map(pieceText);
}

/** The log that a case has open, unless a crash has taken it away. */
function liveLog({ disk, log, store }: Scope): Log | undefined {
  return disk.openFiles > 0 && !disk.isDead ? (log ?? store?.log) : undefined;
}

export function checkInvariants(scope: Scope): void {
  const log = liveLog(scope);
  const file = (scope.disk as SimulatedDisk).peek("log");
  if (log === undefined || file === undefined || log.failure !== null) return;
  const pieces = format.parseLog(file.bytes);
  const flawed = pieces.find(({ flaw }) => flaw !== undefined);
  WHOLE_CHANGES.require(!flawed, () => `the record at byte ${flawed?.offset} is bad`);
  WHOLE_CHANGES.require(!pieces.at(-1)?.more, () => "the last change has no last record");
  WHOLE_CHANGES.require(
    log.size === file.bytes.length,
    () => `log.size is ${log.size}, but the file has ${file.bytes.length} bytes`,
  );
  SYNCED.require(
    log.syncedSize <= file.syncedSize,
    () => `syncedSize is ${log.syncedSize}, but only ${file.syncedSize} bytes are synced`,
  );
  if (scope.store === undefined) return;
  const records = pieces.map(({ record }) => record as LogRecord);
  const inLog = afterRecords(new Map(), [...records, ...log.owedDeletes.map(format.deleteOf)]);
  const inMemory = heldBy(scope.store.keyspace);
  MEMORY_MATCHES.require(
    sameContents(inLog, inMemory),
    () => `the log gives ${contentsText(inLog)}, memory has ${contentsText(inMemory)}`,
  );
}

function pieceText({ record, more, flaw }: format.Piece): string {
  return record === undefined ? `${flaw}` : recordText(record) + (more ? " (more)" : "");
}

/** The file "log", with how far it is synced and how far it had got when the power last failed. */
export function logView(disk: SimulatedDisk, title = "log"): LogView {
  const file = disk.peek("log");
  if (file === undefined) return { kind: "log", title, pieces: [] };
  const pieces = format.parseLog(file.bytes).map((piece) => ({
    offset: piece.offset,
    length: piece.length,
    key: piece.record && "key" in piece.record ? piece.record.key : undefined,
    text: piece.flaw === undefined ? pieceText(piece) : "?",
    fault: piece.flaw,
  }));
  const header = { offset: 0, length: Math.min(format.HEADER, file.bytes.length), text: "header" };
  const markers = [{ offset: file.syncedSize, text: "synced" }];
  const crash = disk.sizesAtCut.get("log");
  if (crash === file.syncedSize) markers[0].text = "synced, crash";
  else if (crash !== undefined) markers.push({ offset: crash, text: "crash" });
  return { kind: "log", title, pieces: [header, ...pieces], markers };
}

export function memoryView({ keyspace }: DurableStore, title = "memory"): DeadlinesView {
  const keys = Array.from(heldBy(keyspace), ([key, { value, deadline }]) => ({
    ...entryItem({ key, value }),
    deadline,
  }));
  return { kind: "deadlines", title, now: keyspace.clock.now(), keys };
}

/** The log, and above it the store's memory, unless there is no store or it is down. */
export function memoryAndLog({ disk, store }: Scope): View[] {
  return store && disk.openFiles > 0 ? [memoryView(store), logView(disk)] : [logView(disk)];
}

/** One view, so that the log gets all the rows. Memory is in its title. */
function views(scope: Scope): View[] {
  if (scope.store === undefined || liveLog(scope) === undefined) return [logView(scope.disk)];
  const memory = contentsText(heldBy(scope.store.keyspace)).slice(0, TITLE_COLUMNS);
  return [logView(scope.disk, `memory ${memory}, and log`)];
}

/** Declares `disk`. From here on, the invariants of `log` or `store` are checked and it is drawn. */
export function newDisk(t: Trace, { check = true } = {}): SimulatedDisk {
  const disk = t.run`const disk = new SimulatedDisk()`;
  t.watch({ check: () => check && checkInvariants(t.scope), views: () => views(t.scope) });
  return disk;
}

/** Declares `disk` and `log`. */
export function newLog(t: Trace, options?: LogOptions): SimulatedDisk {
  const disk = newDisk(t);
  if (options === undefined) t.run`const log = logOn(disk)`;
  else t.run`const log = logOn(disk, ${options})`;
  return disk;
}

/** How many calls of one kind `work` makes. */
export function callsIn(disk: SimulatedDisk, name: DiskCall, work: () => void): number {
  const before = disk.count(name);
  work();
  return disk.count(name) - before;
}

/** Declares `disk`, with a log that holds a header and then these pieces of source code. */
export function plantedDisk(t: Trace, ...pieces: string[]): SimulatedDisk {
  const disk = newDisk(t);
  t.run`disk.plant("log", ${raw(["header()", ...pieces].join(", "))})`;
  return disk;
}

/** These two blame the last step, and add none of their own. */
export function requireOpenFiles(disk: SimulatedDisk, count: number, headline: string): void {
  if (disk.openFiles !== count)
    fail(headline, `open files: expected ${count}, got ${disk.openFiles}`);
}

export function requireSyncMode(disk: SimulatedDisk, allowed: string[], headline: string): void {
  const mode = disk.calls.findLast(({ name }) => name === "sync")?.mode;
  if (!allowed.includes(String(mode)))
    fail(headline, `expected sync("${allowed[0]}"), got ${mode}`);
}

/** Runs a step. If it throws an error from the disk or the log, `headline` says what that means. */
export function mustNotThrow(headline: string, step: () => void): void {
  try {
    step();
  } catch (error) {
    const { kind, detail } = problemFrom(error, true);
    if (kind !== "threw" || !/^(Log\w+Error|Error: E[A-Z]+):/.test(detail)) throw error;
    fail(headline, detail.split(". ")[0]);
  }
}
