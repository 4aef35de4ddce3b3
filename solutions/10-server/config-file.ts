import { readFileSync } from "node:fs";
import { homedir } from "node:os";
import { resolve } from "node:path";
import { errorCode } from "../07-aof/errors.ts";
import { type Launch, messageOf, takeFlag, UsageError } from "./command-line.ts";
import { DEFAULT_CONFIG, type ServerConfig } from "./config.ts";
import { isKey, KEYS, type Key, quote, readValue } from "./config-file-keys.ts";

export const CONFIG_FLAGS: readonly string[] = ["config", ...KEYS];

/** Byte-order marks, zero-width spaces, and the Ctrl-Z with which DOS ended a file. */
const UNSEEN = ["\ufeff", "\u200b", "\x1a"];
const SETTING = /^([^\s=:]*)(?:\s*[=:])?(.*)$/s;
const COMMENT = /^(#|;|\/\/)/;
/** Each opening quote with its closing one. Word processors put in the curly ones. */
const QUOTES: Record<string, string> = { '"': '"', "'": "'", "“": "”", "‘": "’" };
const REDIS_NAMES = new Map<string, Key>([
  ["appendonly", "aof-enabled"],
  ["appendfilename", "aof-filename"],
  ["auto-aof-rewrite-min-size", "aof-rewrite-min-size"],
  ["auto-aof-rewrite-percentage", "aof-rewrite-growth"],
  ["maxclients", "max-clients"],
  ["timeout", "client-timeout"],
]);

/** The defaults, then the file that the command line names, if any, and then its flags. */
export function configOf({ words, cwd, home }: Omit<Launch, "commandLine">): ServerConfig {
  const rest = [...words];
  const files: string[] = [];
  const flags: Partial<ServerConfig> = {};
  while (rest.length > 0) {
    if (!rest[0].startsWith("-")) {
      files.push(rest.shift() as string);
      continue;
    }
    const [name, text] = takeFlag(rest, CONFIG_FLAGS);
    if (isKey(name)) Object.assign(flags, { [name]: readValue(name, text, `--${name}`) });
    else files.push(text);
  }
  if (files.length > 1) {
    throw new UsageError(`give one config file, not ${files.map(quote).join(" and ")}`);
  }
  const given = { ...(files.length > 0 ? readConfigFile(pathFrom(cwd, files[0])) : {}), ...flags };
  const dir =
    given.dir === undefined ? resolve(home, DEFAULT_CONFIG.dir) : pathFrom(cwd, given.dir);
  return { ...DEFAULT_CONFIG, ...given, dir };
}

/** No shell has seen a path in a file, so `~` is still there. */
function pathFrom(cwd: string, path: string): string {
  return resolve(cwd, path.replace(/^~(?=$|[\\/])/, homedir));
}

function readConfigFile(path: string): Partial<ServerConfig> {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    if (errorCode(error) === "ENOENT") throw new UsageError(`there is no config file ${path}`);
    throw new UsageError(`cannot read the config file ${path} (${messageOf(error)})`);
  }
  return parseConfig(bytes, path);
}

/** The settings in a file's bytes. If a key comes twice, the later line wins, as in Redis. */
export function parseConfig(bytes: Buffer, fileName: string): Partial<ServerConfig> {
  const settings: Partial<ServerConfig> = {};
  const text = UNSEEN.reduce((left, mark) => left.replaceAll(mark, ""), decode(bytes));
  for (const [index, typed] of text.split(/\r*\n|\r/).entries()) {
    const line = typed.trim();
    if (line === "" || COMMENT.test(line)) continue;
    const place = `${fileName}, line ${index + 1}:`;
    const [, name, rest] = SETTING.exec(line) as RegExpExecArray;
    const value = unquote(rest, place);
    if (/[\0\ufffd]/.test(name + value)) {
      throw new UsageError(`${place} this is not UTF-8 or UTF-16 text; save the file as UTF-8`);
    }
    const key = name.toLowerCase().replaceAll("_", "-");
    if (!isKey(key)) {
      const ours = REDIS_NAMES.get(key);
      const advice = ours === undefined ? "--help lists the keys" : `here it is called ${ours}`;
      throw new UsageError(`${place} unknown key ${quote(name)}; ${advice}`);
    }
    Object.assign(settings, { [key]: readValue(key, value, `${place} ${key}`) });
  }
  return settings;
}

function decode(bytes: Buffer): string {
  const mark = bytes.toString("hex", 0, 2);
  if (mark !== "fffe" && mark !== "feff" && !bytes.includes(0)) return bytes.toString();
  // UTF-16 gives each ASCII character a zero byte. With no mark, their places tell the byte order.
  const zeros = [0, 0];
  for (const [index, byte] of bytes.entries()) if (byte === 0) zeros[index % 2]++;
  const isHighFirst = mark === "feff" || (mark !== "fffe" && zeros[0] > zeros[1]);
  const units = Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % 2)));
  const text = (isHighFirst ? units.swap16() : units).toString("utf16le");
  return units.length < bytes.length ? `${text}\ufffd` : text;
}

/** A value without its quotes or a comment after it. There are no escapes: `C:\new` is a path. */
function unquote(rest: string, place: string): string {
  const text = rest.trim();
  const closer = QUOTES[text[0]];
  if (closer === undefined) return rest.split(/\s(?:#|;|\/\/\s)/)[0].trim();
  const end = text.indexOf(closer, 1);
  if (end === -1) throw new UsageError(`${place} the quote is never closed`);
  const after = text.slice(end + 1).trim();
  if (after === "" || COMMENT.test(after)) return text.slice(1, end);
  throw new UsageError(`${place} ${quote(after)} comes after the closing quote`);
}
