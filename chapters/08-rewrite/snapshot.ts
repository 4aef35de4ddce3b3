import type { Keyspace } from "../06-expiry/keyspace.ts";
import type { LogReader } from "../07-aof/reader.ts";
import { encodeRecord } from "../07-aof/record.ts";
import type { Draft } from "./draft.ts";
import { SnapshotError } from "./errors.ts";
import type { Position } from "./position.ts";
import {
  decodeSnapshotHeader,
  encodeSnapshotHeader,
  encodeTrailer,
  SNAPSHOT_HEADER_BYTES,
  TRAILER_BYTES,
} from "./snapshot-format.ts";

/** Task 8.1. The bytes of the "set" record that makes this key again, with its deadline or none. */
export function copyOf(keyspace: Keyspace, key: string, value: string): Buffer {
  throw new Error("TODO 8.1");
}

/** Task 8.1. Adds a whole snapshot to `draft`, a piece at a time: header, each key once, trailer. */
export function writeSnapshot(keyspace: Keyspace, position: Position, draft: Draft): void {
  throw new Error("TODO 8.1");
}

/**
 * Task 8.2. Puts every key of a snapshot into an empty `keyspace`, and returns the position in its
 * header. Nothing expires here. Unless the file is whole, it throws `SnapshotError`.
 */
export function loadSnapshot(reader: LogReader, keyspace: Keyspace): Position {
  throw new Error("TODO 8.2");
}
