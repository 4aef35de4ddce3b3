import { mkdirSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { UsageError } from "./errors.ts";
import { readText } from "./files.ts";
import { typedPath } from "./npm.ts";

const REPORT = /^<\?xml .*\n<testsuites\b/;

/** Where `--junit file` writes. It may replace an earlier report, and nothing else. */
export function reportPath(file: string, command: string): string {
  const path = typedPath(file, command);
  const found = statSync(path, { throwIfNoEntry: false });
  const text = found?.isFile() ? readText(path) : undefined;
  if (found?.isDirectory() || (text && !REPORT.test(text))) {
    throw new UsageError(`--junit would overwrite ${JSON.stringify(file)}; name a new .xml file`);
  }
  return path;
}

/** It writes in place, as `path` may be a pipe or a device. */
export function writeReport(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}
