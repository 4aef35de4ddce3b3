import { lstatSync, readdirSync, rmdirSync, unlinkSync } from "node:fs";
import { join } from "node:path";

const BUSY_PAUSES_MS = [100, 200, 300];

/**
 * Removes a file, or a folder and all in it, if it is there. It follows no link. `rmSync` will not
 * do: on Windows, from Node 23 to 24.13, it skips a path that is not ASCII (nodejs/node#61067).
 */
export function remove(path: string, pausesMs = BUSY_PAUSES_MS): void {
  const found = lstatSync(path, { throwIfNoEntry: false });
  try {
    if (found?.isDirectory()) {
      for (const name of readdirSync(path)) remove(join(path, name), []);
      rmdirSync(path);
    } else if (found !== undefined) {
      unlinkSync(path);
    }
  } catch (error) {
    const { code = "" } = error as NodeJS.ErrnoException;
    if (code === "ENOENT") return;
    // A process that is still dying may hold a file, or add one.
    if (pausesMs.length === 0 || !["EBUSY", "EPERM", "ENOTEMPTY"].includes(code)) throw error;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pausesMs[0]);
    remove(path, pausesMs.slice(1));
  }
}
