import { join } from "node:path";
import type { FsyncMode } from "../07-aof/disk.ts";
import type { SyncPolicy } from "../07-aof/log.ts";
import { DEFAULT_LIMITS, type Limits } from "../09-protocol/limits.ts";

/** Every setting, by the name that it has in a config file and as a flag. */
export interface ServerConfig {
  /** With 0, the system picks a free one. */
  port: number;
  bind: string;
  /** While it is on, `bind` must be a loopback address. */
  "protected-mode": boolean;
  /** How many connections the system queues before the server has accepted them. */
  "tcp-backlog": number;
  /** A client that is quiet for this many seconds is dropped. With 0, none is. */
  "client-timeout": number;
  /** How many times a second the cron ticks. */
  hz: number;
  "active-expire-enabled": boolean;
  /** Another round of sampling follows if at least this share of a round's keys were dead. */
  "active-expire-percent": number;
  "active-expire-keys-per-round": number;
  /** The data folder. It is made if it is missing. */
  dir: string;
  "aof-enabled": boolean;
  "aof-filename": string;
  appendfsync: SyncPolicy;
  "fsync-mode": FsyncMode;
  /** In bytes. */
  "aof-rewrite-min-size": number;
  /** In percent. With 0, no rewrite begins by itself. */
  "aof-rewrite-growth": number;
  "max-key-bytes": number;
  "max-value-bytes": number;
  "max-arguments": number;
  "max-line-bytes": number;
  /** What one client has sent and the server has not yet run. */
  "max-input-bytes": number;
  /** A batch ends once its replies come to this much, and one larger reply becomes an error. */
  "max-output-bytes": number;
  "max-clients": number;
}

const MIB = 1024 * 1024;

export const DEFAULT_CONFIG: Readonly<ServerConfig> = {
  port: 9999,
  bind: "127.0.0.1",
  "protected-mode": true,
  "tcp-backlog": 511,
  "client-timeout": 0,
  hz: 10,
  "active-expire-enabled": true,
  "active-expire-percent": 25,
  "active-expire-keys-per-round": 20,
  dir: ".data",
  "aof-enabled": true,
  "aof-filename": "appendonly.aof",
  appendfsync: "always",
  "fsync-mode": "data",
  "aof-rewrite-min-size": MIB,
  "aof-rewrite-growth": 100,
  "max-key-bytes": DEFAULT_LIMITS.maxKeyBytes,
  "max-value-bytes": DEFAULT_LIMITS.maxValueBytes,
  "max-arguments": DEFAULT_LIMITS.maxArguments,
  "max-line-bytes": DEFAULT_LIMITS.maxLineBytes,
  "max-input-bytes": DEFAULT_LIMITS.maxInputBytes,
  "max-output-bytes": 256 * MIB,
  "max-clients": 10_000,
};

export function logPathOf(config: ServerConfig): string {
  return join(config.dir, config["aof-filename"]);
}

/** The limits that chapter 9's parsers and commands keep. */
export function parserLimitsOf(config: ServerConfig): Limits {
  return {
    maxKeyBytes: config["max-key-bytes"],
    maxValueBytes: config["max-value-bytes"],
    maxArguments: config["max-arguments"],
    maxLineBytes: config["max-line-bytes"],
    maxInputBytes: config["max-input-bytes"],
  };
}
