import { isIP } from "node:net";
import { FSYNC_MODES } from "../07-aof/disk.ts";
import { MAX_KEY_BYTES, MAX_VALUE_BYTES } from "../07-aof/fields.ts";
import { SYNC_POLICIES } from "../07-aof/log.ts";
import { UsageError } from "./command-line.ts";
import { DEFAULT_CONFIG, type ServerConfig } from "./config.ts";

export type Key = keyof ServerConfig;

/** A kind of value. `read` gives `undefined` for a text that is not what is `wanted`. */
interface Kind<Value> {
  wanted: string;
  read(text: string): Value | undefined;
}

const GIB = 1024 ** 3;
/** As in Redis, "k" is 1,000 and "kb" is 1,024. */
const SIZE = /^(\d+(?:\.\d{1,2})?)\s*(?:([kmg])(i?b)?|b)?$/;
const LONGEST_QUOTE = 60;

const yesOrNo: Kind<boolean> = {
  wanted: "yes or no",
  read(text) {
    if (/^(yes|true|on|1)$/i.test(text)) return true;
    return /^(no|false|off|0)$/i.test(text) ? false : undefined;
  },
};

const address: Kind<string> = {
  wanted: "one IP address, or localhost",
  read: (text) => (isIP(text) || /^localhost$/i.test(text) ? text.toLowerCase() : undefined),
};

const folder: Kind<string> = { wanted: "a folder's path", read: (text) => text || undefined };

const fileName: Kind<string> = {
  wanted: "a file's name, with no folder",
  read: (text) => (/^\.{0,2}$|[\\/]/.test(text) ? undefined : text),
};

function oneOf<Choice extends string>(choices: readonly Choice[]): Kind<Choice> {
  return {
    wanted: `one of ${choices.join(", ")}`,
    read: (text) => choices.find((choice) => choice === text.toLowerCase()),
  };
}

function whole(least: number, most: number): Kind<number> {
  return {
    wanted: `a whole number from ${least} to ${most}`,
    read: (text) => (/^\d+$/.test(text) ? within(Number(text), least, most) : undefined),
  };
}

function percent(least: number, most: number): Kind<number> {
  const { wanted, read } = whole(least, most);
  return { wanted, read: (text) => read(text.replace(/ ?%$/, "")) };
}

function size(least: number, most: number): Kind<number> {
  return {
    wanted: `a size such as 4096 or 16kb, from ${least} to ${sizeText(most)}`,
    read(text) {
      const [, digits, prefix, binary] = SIZE.exec(text.toLowerCase()) ?? [];
      if (digits === undefined || (digits.includes(".") && !prefix)) return undefined;
      const unit = prefix ? (binary ? 1024 : 1000) ** ("kmg".indexOf(prefix) + 1) : 1;
      return within(Math.round(Number(digits) * unit), least, most);
    },
  };
}

function within(value: number, least: number, most: number): number | undefined {
  return value >= least && value <= most ? value : undefined;
}

function sizeText(bytes: number): string {
  const power = [3, 2, 1].find((power) => bytes > 0 && bytes % 1024 ** power === 0);
  return power === undefined ? String(bytes) : `${bytes / 1024 ** power}${"kmg"[power - 1]}b`;
}

const SETTINGS: { [K in Key]: [kind: Kind<ServerConfig[K]>, summary: string] } = {
  port: [whole(0, 65_535), "the port; with 0, any free one"],
  bind: [address, "the address to listen on"],
  "protected-mode": [yesOrNo, "allow only a loopback address"],
  "tcp-backlog": [whole(1, 65_535), "connections queued to be accepted"],
  "client-timeout": [whole(0, 1e9), "seconds a client may idle; 0 is for ever"],
  hz: [whole(1, 500), "ticks of the cron a second"],
  "active-expire-enabled": [yesOrNo, "look for dead keys at each tick"],
  "active-expire-percent": [percent(1, 100), "look again if this share was dead"],
  "active-expire-keys-per-round": [whole(1, 1e6), "keys to look at in one round"],
  dir: [folder, "the data folder"],
  "aof-enabled": [yesOrNo, "with no, only snapshots are kept"],
  "aof-filename": [fileName, "the log's name in the data folder"],
  appendfsync: [oneOf(SYNC_POLICIES), "when to sync: always, pertick or no"],
  "fsync-mode": [oneOf(FSYNC_MODES), "how to sync: data, meta or full"],
  "aof-rewrite-min-size": [size(0, 1024 * GIB), "leave a smaller log alone"],
  "aof-rewrite-growth": [percent(0, 1e6), "percent that starts a rewrite; 0 is never"],
  "max-key-bytes": [size(1, MAX_KEY_BYTES), "the longest key"],
  "max-value-bytes": [size(1, MAX_VALUE_BYTES), "the longest value, or other argument"],
  "max-arguments": [whole(1, 2 ** 24), "the most words in one command"],
  "max-line-bytes": [size(1, MAX_VALUE_BYTES), "the longest inline command"],
  "max-input-bytes": [size(1, GIB), "the most input held for one client"],
  "max-output-bytes": [size(1, GIB), "the largest reply"],
  "max-clients": [whole(1, 1e6), "the most clients at once"],
};

export const KEYS = Object.keys(SETTINGS) as Key[];

export function isKey(name: string): name is Key {
  return Object.hasOwn(SETTINGS, name);
}

/** The value that `text` gives `key`. If it gives none, the error begins with `place`. */
export function readValue<K extends Key>(key: K, text: string, place: string): ServerConfig[K] {
  const [{ read, wanted }] = SETTINGS[key];
  const value = read(text);
  if (value === undefined) throw new UsageError(`${place} must be ${wanted}, not ${quote(text)}`);
  return value;
}

export function quote(text: string): string {
  return `"${text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text}"`;
}

/** A key's default, as it would be typed. */
export function defaultText(key: Key): string {
  const value = DEFAULT_CONFIG[key];
  if (typeof value === "boolean") return value ? "yes" : "no";
  return typeof value === "number" && /-(bytes|size)$/.test(key) ? sizeText(value) : String(value);
}

export function summaryOf(key: Key): string {
  return SETTINGS[key][1];
}
