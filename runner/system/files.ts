import { mkdirSync, readdirSync, readFileSync, renameSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { remove } from "../../test/harness/remove.ts";

const RENAME_PAUSES_MS = [10, 30, 100, 300, 600];

/** A file's text with plain line ends and no byte-order mark, or `undefined` if it is missing. */
export function readText(path: string): string | undefined {
  try {
    return readFileSync(path, "utf8")
      .replace(/^\uFEFF+/, "")
      .replace(/\r\n?/g, "\n");
  } catch (error) {
    if (["ENOENT", "EISDIR", "ENOTDIR"].includes(errorCode(error))) return undefined;
    throw error;
  }
}

/** Replaces a file in one move, so that an interruption leaves the old text or the new. */
export function writeText(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  const temporary = `${path}.${process.pid}.tmp`;
  try {
    writeFileSync(temporary, text);
    renamePatiently(temporary, path);
  } catch (error) {
    remove(temporary);
    throw error;
  }
}

/** Windows will not replace a file that is open, as it is for a moment in a virus scanner. */
export function renamePatiently(from: string, to: string): void {
  for (const pauseMs of process.platform === "win32" ? RENAME_PAUSES_MS : []) {
    try {
      renameSync(from, to);
      return;
    } catch (error) {
      if (!["EPERM", "EACCES", "EBUSY"].includes(errorCode(error))) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pauseMs);
    }
  }
  renameSync(from, to);
}

/** The files in and below `folder`, sorted, without the hidden ones that editors leave about. */
export function listFiles(folder: string): string[] {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return [];
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !name.startsWith(".") && name !== "node_modules")
    .flatMap((entry) =>
      entry.isDirectory()
        ? listFiles(join(folder, entry.name)).map((name) => `${entry.name}/${name}`)
        : [entry.name],
    )
    .sort();
}

export function errorCode(error: unknown): string {
  return (error as NodeJS.ErrnoException | undefined)?.code ?? "";
}
