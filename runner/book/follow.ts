// Keeps the open pages in step with the learner's files and progress.

import { type ChildProcess, spawn } from "node:child_process";
import { CACHE, inCourse, ROOT } from "../system/paths.ts";
import { watchSaves } from "../system/saves.ts";
import { print } from "../system/terminal.ts";
import { CHECKED, SAVED } from "./messages.ts";
import type { Site } from "./site.ts";

/** The pages, the code, and the outcomes in the cache. */
const FOLLOWED = /^((chapters|docs)(\/|$)|\.kvbook(\/[^/]+\.json)?$)/;
/** By this time `npm start`, if it is running, has checked the save, and left nothing to do. */
const CHECK_AFTER_MS = 4000;

export async function followCourse(site: Site, tell: (event: string) => void): Promise<void> {
  const complain = (error: unknown): void =>
    print([`The book may be out of date: ${(error as Error).message}`]);
  const check = backgroundCheck(() => tell(CHECKED));
  const checkLater = setTimeout(check, CHECK_AFTER_MS);
  await watchSaves({
    paths: FOLLOWED,
    onError: complain,
    onSave(paths) {
      if (paths.some((path) => path.endsWith(".ts"))) {
        tell(SAVED);
        checkLater.refresh();
      }
      tell(CHECKED);
      try {
        if (!paths.every((path) => path.startsWith(CACHE))) site.update();
      } catch (error) {
        complain(error);
      }
    },
  });
}

/** Runs `kvbook status`, which checks whatever is stale and leaves the outcome in the cache. */
function backgroundCheck(onEnd: () => void): () => void {
  let child: ChildProcess | undefined;
  process.once("exit", () => child?.kill());
  return () => {
    child?.kill();
    const args = [inCourse("runner", "kvbook.js"), "status"];
    // Vite sets NODE_ENV, and the command would take npm's flags for its own.
    const env = { ...process.env, NODE_ENV: undefined, npm_lifecycle_event: undefined };
    child = spawn(process.execPath, args, { cwd: ROOT, env, stdio: "ignore" });
    child.once("error", onEnd).once("exit", onEnd);
  };
}
