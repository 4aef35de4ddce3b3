import { statSync } from "node:fs";
import { join, resolve } from "node:path";
import { Keyspace } from "../06-expiry/keyspace.ts";
import { HEADER_BYTES } from "../07-aof/header.ts";
import { openLog } from "../07-aof/open-log.ts";
import { LogReader } from "../07-aof/reader.ts";
import { realDisk } from "../07-aof/real-disk.ts";
import { type Cut, recover } from "../07-aof/recovery.ts";
import { loadSnapshotBeside, realLogPath } from "../08-rewrite/folder.ts";
import { isBefore, type Position, positionOf } from "../08-rewrite/position.ts";
import { type Launch, messageOf, ProgramError, takeFlag, UsageError } from "./command-line.ts";
import { DEFAULT_CONFIG } from "./config.ts";

export const FLAGS: readonly string[] = ["dir"];
export const HELP: string[] = [
  "Usage: kvbook repair [--solutions] [log or data folder]",
  "",
  "Cuts a damaged log at the damage, so that the server can start. What is cut is",
  "kept in a file beside the log. Stop the server first. See docs/server.md.",
  "",
  "  --solutions   run the reference, and not your code",
  `  --dir FOLDER  another way to name the data folder; ${DEFAULT_CONFIG.dir} if left out`,
];

/** The path of the log that the command line means. */
export function parse({ words, cwd, home }: Launch): string {
  const rest = [...words];
  const paths: string[] = [];
  while (rest.length > 0) {
    paths.push(rest[0].startsWith("-") ? takeFlag(rest, FLAGS)[1] : (rest.shift() as string));
  }
  if (paths.length > 1) throw new UsageError("give one log or folder; quote a path with spaces");
  const given = paths.length > 0 ? resolve(cwd, paths[0]) : resolve(home, DEFAULT_CONFIG.dir);
  const isFolder = statSync(given, { throwIfNoEntry: false })?.isDirectory();
  const path = isFolder ? join(given, DEFAULT_CONFIG["aof-filename"]) : given;
  // Opening a log that is missing or empty would make a new one.
  if (statSync(path, { throwIfNoEntry: false })?.size) return path;
  throw new UsageError(`there is no log at ${path}`);
}

export function run(path: string): number {
  try {
    repair(realLogPath(realDisk, path));
  } catch (error) {
    throw new ProgramError(messageOf(error));
  }
  return 0;
}

function repair(path: string): void {
  let saved: Position | null = null;
  const begin = (): void => {
    saved = loadSnapshotBeside(realDisk, path, new Keyspace());
  };
  const { log, cut } = openLog(path, { repair: true }, { begin, apply: () => {} });
  try {
    if (cut === null) {
      console.log(`${path} is not damaged. Nothing was changed.`);
      return;
    }
    reportCut(path, cut);
    // Replaying a log that now ends before the snapshot would put old values over newer ones.
    if (saved !== null && log.size > HEADER_BYTES && isBefore(positionOf(log), saved)) {
      console.log("The snapshot is newer than what is left, so the server will start from that.");
      const allButHeader = { wholeEnd: HEADER_BYTES, stoppedAt: log.size };
      reportCut(path, recover(log, new LogReader(log.file, path), allButHeader, true));
      log.file.sync(log.fsyncMode);
    }
    console.log("The server can start now.");
  } finally {
    log.close();
  }
}

function reportCut(path: string, { length, offset, keptIn }: Cut): void {
  console.log(`Cut ${length} bytes off ${path} at byte ${offset}.\nThey are kept in ${keptIn}`);
}
