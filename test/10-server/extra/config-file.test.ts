import { readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { afterAll, expect, inject, test } from "vitest";
import { DEFAULT_CONFIG } from "#work/10-server/config.ts";
import { configOf, parseConfig } from "#work/10-server/config-file.ts";
import { defaultText, KEYS } from "#work/10-server/config-file-keys.ts";
import { cleanUp, newFolder, ROOT } from "./server-process.ts";

const { seed } = inject("kvbook");
const read = (content) => parseConfig(Buffer.from(content), "kv.conf");
const CLEAN =
  "port 7000\naof-enabled no\nappendfsync pertick\nmax-value-bytes 1048576\ndir Zoë's data\n";
const MEANT = {
  port: 7000,
  "aof-enabled": false,
  appendfsync: "pertick",
  "max-value-bytes": 1024 * 1024,
  dir: "Zoë's data",
};
const eachLine = (change) => CLEAN.replace(/^(\S+) (.+)$/gm, (_, key, value) => change(key, value));

afterAll(cleanUp);

const SPELLINGS = {
  "a clean file": CLEAN,
  CRLF: CLEAN.replaceAll("\n", "\r\n"),
  "CR alone": CLEAN.replaceAll("\n", "\r"),
  "no last newline": CLEAN.trim(),
  capitals: eachLine(
    (key, value) => `${key.toUpperCase()} ${key === "dir" ? value : value.toUpperCase()}`,
  ),
  underscores: CLEAN.replaceAll("-", "_"),
  "key = value": eachLine((key, value) => `${key} = ${value}`),
  "key=value": eachLine((key, value) => `${key}=${value}`),
  "key: value": eachLine((key, value) => `${key}: ${value}`),
  "stray blanks": eachLine((key, value) => `\n \t${key}\t\u00a0${value}  `),
  comments: eachLine((key, value) => `# 设置 port 1\n; port 2\n${key} ${value} # it's "so"`),
  "quotes and comments": eachLine((key, value) => `${key} = "${value}" # so`),
  "curly quotes": eachLine((key, value) => `${key} “${value}”`),
  "1mb": CLEAN.replace("1048576", "1mb"),
  "1 MiB": CLEAN.replace("1048576", "'1 MiB'"),
  false: CLEAN.replace(" no", " False"),
  "a key given twice": `port 1\n${CLEAN}`,
};

test.each(Object.entries(SPELLINGS))("%s reads the same in every encoding", (_, text) => {
  for (const marked of [text, `\ufeff${text}`]) {
    expect(read(marked)).toEqual(MEANT);
    expect(read(Buffer.from(marked, "utf16le"))).toEqual(MEANT);
    expect(read(Buffer.from(marked, "utf16le").swap16())).toEqual(MEANT);
  }
});

test("sizes have Redis's units, and a path keeps its backslashes and its #", () => {
  const sizes = { "1k": 1000, "1kb": 1024, "2m": 2e6, "1.5kb": 1536, "1gb": 2 ** 30, "7b": 7 };
  for (const [text, bytes] of Object.entries(sizes)) {
    expect(read(`aof-rewrite-min-size ${text}`)).toEqual({ "aof-rewrite-min-size": bytes });
  }
  expect(read("dir C:\\new\\c#").dir).toBe("C:\\new\\c#");
  expect(read('dir "C:\\new #1"').dir).toBe("C:\\new #1");
});

test.each([
  ["prot 1", 'unknown key "prot"'],
  ["constructor 1", 'unknown key "constructor"'],
  ["appendonly yes", 'unknown key "appendonly"; here it is called aof-enabled'],
  ["port", 'port must be a whole number from 0 to 65535, not ""'],
  ["port 65536", "port must be"],
  ["port 80 81", "port must be"],
  ["hz 0", "hz must be"],
  ["hz 1e2", "hz must be"],
  ["max-clients 1,000", "max-clients must be"],
  ["max-value-bytes 1.024", "max-value-bytes must be a size"],
  ["max-key-bytes 64kb", "max-key-bytes must be a size"],
  ["appendfsync everysec", "appendfsync must be one of always, pertick, no"],
  ["protected-mode nope", "protected-mode must be yes or no"],
  ["bind 127.0.0.1 ::1", "bind must be one IP address"],
  ["aof-filename ../log", "aof-filename must be a file's name"],
  ["dir # none", "dir must be"],
  ['dir "open', "the quote is never closed"],
  ['dir "a" b', '"b" comes after the closing quote'],
  ["dir caf\xe9", "this is not UTF-8"],
])("%s is refused with its line", (line, words) => {
  const file = Buffer.from(`# caf\xe9\r\n\r\n${line}\r\nport 1\r\n`, "latin1");
  expect(() => read(file)).toThrow(`kv.conf, line 3: ${words}`);
});

test("any bytes give settings, or an error that names a line", () => {
  const piece = fc.constantFrom(...KEYS, ...` \n\r\0="'#1`, "mb", "\xff\xfe", "\xfe\xff", "no");
  const isSound = (pieces) => {
    try {
      return Object.keys(read(Buffer.from(pieces.join(""), "latin1"))).every((key) =>
        KEYS.includes(key),
      );
    } catch (error) {
      return error.name === "UsageError" && /^kv\.conf, line \d+: /.test(error.message);
    }
  };
  fc.assert(fc.property(fc.array(piece), isSound), { seed, numRuns: 500 });
});

test("the manual has each key with its default, and those read back as the defaults", () => {
  const manual = readFileSync(join(ROOT, "docs/server.md"), "utf8");
  for (const key of KEYS) expect(manual).toContain(`| \`${key}\` | \`${defaultText(key)}\` |`);
  expect(read(KEYS.map((key) => `${key} ${defaultText(key)}\n`).join(""))).toEqual(DEFAULT_CONFIG);
});

test("flags win over the file, and paths begin where the user is", () => {
  const [cwd, home] = [newFolder(), newFolder()];
  writeFileSync(join(cwd, "kv.conf"), CLEAN);
  const config = (line) => configOf({ words: line.match(/\S+/g) ?? [], cwd, home });
  const wanted = { ...DEFAULT_CONFIG, ...MEANT, port: 1, dir: join(cwd, MEANT.dir) };
  expect(config("--port 1 kv.conf")).toEqual(wanted);
  expect(config("--config kv.conf --port=1")).toEqual(wanted);
  expect(config("")).toEqual({ ...DEFAULT_CONFIG, dir: join(home, ".data") });
  expect(config("--dir=~/a=b").dir).toBe(join(homedir(), "a=b"));
  expect(() => config("--dir --port 1")).toThrow("--dir needs a value");
  expect(() => config("--hz fast")).toThrow("--hz must be a whole number");
  expect(() => config("kv.conf 7000")).toThrow("give one config file");
  expect(() => config("other.conf")).toThrow(`no config file ${join(cwd, "other.conf")}`);
  expect(() => config(".")).toThrow("cannot read the config file");
});
