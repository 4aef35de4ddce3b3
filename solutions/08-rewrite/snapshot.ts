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
  const deadline = keyspace.deadlines.get(key) ?? null;
  return encodeRecord({ op: "set", key, value, deadline });
}

/** Task 8.1. Adds a whole snapshot to `draft`, a piece at a time: header, each key once, trailer. */
export function writeSnapshot(keyspace: Keyspace, position: Position, draft: Draft): void {
  draft.add(encodeSnapshotHeader(position));
  for (const [key, value] of keyspace.values) draft.add(copyOf(keyspace, key, value));
  draft.add(encodeTrailer(keyspace.size));
}

/**
 * Task 8.2. Puts every key of a snapshot into an empty `keyspace`, and returns the position in its
 * header. Nothing expires here. Unless the file is whole, it throws `SnapshotError`.
 */
export function loadSnapshot(reader: LogReader, keyspace: Keyspace): Position {
  const position = decodeSnapshotHeader(reader.bytes(0, SNAPSHOT_HEADER_BYTES), reader.path);
  let offset = SNAPSHOT_HEADER_BYTES;
  for (let found = reader.read(offset); found?.record.op === "set"; found = reader.read(offset)) {
    keyspace.put(found.record.key, found.record.value, found.record.deadline);
    offset += found.size;
  }
  // Asking for one byte too many shows whether anything follows the trailer.
  if (!reader.bytes(offset, TRAILER_BYTES + 1).equals(encodeTrailer(keyspace.size))) {
    throw new SnapshotError(reader.path, offset, "the snapshot is damaged or cut short");
  }
  return position;
}
