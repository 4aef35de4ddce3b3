import { createHash } from "node:crypto";
import { chmodSync, lstatSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { errorCode, renamePatiently } from "../system/files.ts";

/** The end of the name that a file has until it is whole. */
export const UNFINISHED = ".kvbook-part";

/** What is at `path`. A link or a folder is "blocked", and so is a path that leads through a file. */
export function look(path: string): Buffer | "nothing" | "blocked" {
  try {
    return lstatSync(path).isFile() ? readFileSync(path) : "blocked";
  } catch (error) {
    if (errorCode(error) === "ENOENT") return "nothing";
    if (errorCode(error) === "ENOTDIR") return "blocked";
    throw error;
  }
}

/**
 * Replaces a file in one move. The name that it is written under is always the same, so the run
 * after a kill takes over what the killed run left.
 */
export function put(path: string, bytes: Buffer | string, isProgram = false): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path + UNFINISHED, bytes);
  if (isProgram) chmodSync(path + UNFINISHED, 0o755);
  renamePatiently(path + UNFINISHED, path);
}

export function isText(bytes: Buffer): boolean {
  return !bytes.includes(0);
}

/** Text without a byte-order mark and with plain line ends, and anything else as it is. */
export function plain(bytes: Buffer): Buffer {
  if (!isText(bytes)) return bytes;
  // Latin-1 has a character for each byte, so text that is not UTF-8 comes through unharmed.
  const text = bytes.toString("latin1").replace(/^\xEF\xBB\xBF/, "");
  return Buffer.from(text.replace(/\r\n?/g, "\n"), "latin1");
}

/** Files have the same digest if they differ only in line ends or a byte-order mark. */
export function digest(bytes: Buffer | string): string {
  const hash = createHash("sha256").update(plain(Buffer.from(bytes)));
  return hash.digest("hex").slice(0, 32);
}
