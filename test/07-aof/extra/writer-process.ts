// A store in a process of its own, for the tests on a real disk. Arguments: a job, a path, a policy.
import { writeSync } from "node:fs";
import { DurableStore } from "#work/07-aof/durable-store.ts";
import type { SyncPolicy } from "#work/07-aof/log.ts";

const MOST_WRITES = 100_000;
const HOLD_MS = 60_000;
const [job, path, policy] = process.argv.slice(2);
const store = DurableStore.open(path, { appendfsync: policy as SyncPolicy | undefined });

/** Not `console.log`, which may wait for a turn of the event loop that never comes. */
function say(line: unknown): void {
  for (;;) {
    try {
      writeSync(1, `${line}\n`);
      return;
    } catch (error) {
      // On Node 24 this pipe does not block when it is full.
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
    }
  }
}

if (job === "load") {
  const peakBytes = process.resourceUsage().maxRSS * 1024;
  say(JSON.stringify({ keys: [...store.keys()].sort(), cut: store.cut, peakBytes }));
  store.close();
} else {
  const first = Number(store.get("count") ?? 0) + 1;
  for (let count = first; job === "write" && count < first + MOST_WRITES; count++) {
    store.commit([
      { op: "set", key: `key${count}`, value: "v".repeat(count % 5000), deadline: null },
      { op: "set", key: "count", value: String(count), deadline: null },
    ]);
    say(count);
  }
  if (job === "hold") say("holding");
  setTimeout(() => {}, HOLD_MS);
}
