import fs from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import type { Lock } from "./disk.ts";
import { errorCode, LogLockedError } from "./errors.ts";

/** What follows "NAME.lock." in the name of a lock file: a process id, and that process's birth. */
const OWNER = /^([1-9]\d{0,8})\.([\w-]+)$/;
/** Begins a birth that was not read from /proc, and so cannot be checked by another process. */
const UNCHECKED = "at-";

/**
 * Node has no `flock`, and with one shared lock file two processes could both find it stale and
 * both take it over. So each makes a file of its own first, and only then looks for others.
 * Whichever looks later must see the other's. At worst both give up; never do both go on.
 */
export function lock(givenPath: string): Lock {
  const path = realPath(givenPath);
  const prefix = `${basename(path)}.lock.`;
  const birth = inspect(process.pid)?.birth ?? UNCHECKED + Math.round(performance.timeOrigin);
  const ownName = `${prefix}${process.pid}.${birth}`;
  const beside = (name: string): string => join(dirname(path), name);
  try {
    fs.writeFileSync(beside(ownName), "", { flag: "wx" });
  } catch (error) {
    throw errorCode(error) === "EEXIST" ? new LogLockedError(path, process.pid) : error;
  }

  let isHeld = true;
  const release = (): void => {
    if (isHeld) removeIfThere(beside(ownName));
    isHeld = false;
  };
  try {
    for (const name of fs.readdirSync(dirname(path))) {
      const owner = name.startsWith(prefix) && OWNER.exec(name.slice(prefix.length));
      if (!owner || name === ownName) continue;
      if (isAlive(Number(owner[1]), owner[2])) throw new LogLockedError(path, Number(owner[1]));
      removeIfThere(beside(name));
    }
  } catch (error) {
    release();
    throw error;
  }
  return { path, release };
}

/** Not `rmSync`, which in some versions of Node on Windows skips a path that is not ASCII. */
function removeIfThere(path: string): void {
  try {
    fs.unlinkSync(path);
  } catch (error) {
    if (errorCode(error) !== "ENOENT") throw error;
  }
}

/** Follows symbolic links, even to a file that is not there yet. */
function realPath(path: string): string {
  try {
    return fs.realpathSync.native(path);
  } catch (error) {
    if (errorCode(error) !== "ENOENT") throw error;
  }
  const directory = fs.realpathSync.native(dirname(path));
  const isLink = fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
  if (isLink) return realPath(resolve(directory, fs.readlinkSync(path)));
  return join(directory, basename(path));
}

function isAlive(pid: number, birth: string): boolean {
  if (pid === process.pid) return false; // An earlier process had our id.
  const found = inspect(pid);
  if (found !== null) {
    return !found.hasEnded && (found.birth === birth || birth.startsWith(UNCHECKED));
  }
  try {
    return process.kill(pid, 0); // Signal 0 sends nothing. It asks whether the process exists.
  } catch (error) {
    return errorCode(error) !== "ESRCH";
  }
}

/**
 * What Linux says of a process, or `null`. Ids are used again, so its birth (which boot, and when
 * in that boot) tells it from an earlier one. One that has ended keeps its id, as a zombie, until
 * its parent asks after it.
 */
function inspect(pid: number): { birth: string; hasEnded: boolean } | null {
  try {
    const boot = fs.readFileSync("/proc/sys/kernel/random/boot_id", "latin1").slice(0, 8);
    const stat = fs.readFileSync(`/proc/${pid}/stat`, "latin1");
    // The program's name comes first, in brackets, and may hold anything.
    const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
    const [state, startTime] = [fields[0], fields[19]];
    return { birth: `${boot}-${startTime}`, hasEnded: state === "Z" || state === "X" };
  } catch {
    return null;
  }
}
