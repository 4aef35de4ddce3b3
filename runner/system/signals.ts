import { constants } from "node:os";

const ENDING = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Leaving by `process.exit` runs the hooks that stop child processes and remove scratch folders. */
export function exitOnSignals(): void {
  for (const signal of ENDING) {
    process.on(signal, () => process.exit(128 + constants.signals[signal]));
  }
}

/** Gives those signals their usual effect again. */
export function releaseSignals(): void {
  for (const signal of ENDING) process.removeAllListeners(signal);
}
