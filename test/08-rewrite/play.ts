import {
  BadInput,
  DONE,
  type PlayCommand,
  type Playground,
  requireRange,
} from "../harness/playground.ts";
import type { Trace } from "../harness/trace.ts";
import { newDisk, TOOLS } from "./support/rig.ts";

const YEAR_MS = 365 * 24 * 3600 * 1000;

/** A command that needs the store to be running. */
function command<Args extends never[]>(
  usage: string,
  about: string,
  run: (t: Trace, ...args: Args) => unknown,
): PlayCommand {
  return {
    usage,
    about,
    run(t, ...args) {
      if (t.scope.store === undefined) throw new BadInput("The store is down. Try open.");
      const result = run(t, ...(args as Args));
      return result === undefined || result === t.scope.store ? DONE : result;
    },
  };
}

export default {
  imports: TOOLS,
  setup(t) {
    newDisk(t);
    t.run`const clock = new FakeClock()`;
    t.run`let store = storeOn(disk, { clock })`;
  },
  commands: [
    command("set KEY VALUE [MS]", "store a value, which dies after MS", (t, key, value, ttlMs) =>
      ttlMs === undefined
        ? t.run`store.set(${key}, ${value})`
        : t.run`store.set(${key}, ${value}, ${{ ttlMs }})`,
    ),
    command("get KEY", "look a key up", (t, key) => t.run`store.get(${key}) ?? "(missing)"`),
    command("delete KEY", "remove a key", (t, key) => t.run`store.delete(${key})`),
    command("clear", "remove every key", (t) => t.run`store.clear()`),
    command("save", "write a snapshot", (t) => t.run`store.save()`),
    command("rewrite", "begin a rewrite", (t) => t.run`store.startRewrite()`),
    command("tick", "do the housework, with a slice of one scan step", (t) => t.run`store.tick()`),
    command(
      "error",
      "say why the last rewrite failed",
      (t) => t.run`store.info().lastRewriteError`,
    ),
    {
      usage: "advance MS",
      about: "move the clock on",
      run(t, ms: number) {
        requireRange("MS", ms, 0, YEAR_MS);
        t.run`clock.advance(${ms})`;
        return DONE;
      },
    },
    {
      usage: "room [BYTES]",
      about: "leave room on the disk for BYTES more, or for any number",
      run(t, bytes?: number) {
        requireRange("BYTES", bytes ?? 0, 0, Number.MAX_SAFE_INTEGER);
        t.run`disk.room = ${bytes ?? Number.POSITIVE_INFINITY}`;
        return DONE;
      },
    },
    {
      usage: "crash",
      about: "cut the power",
      run(t) {
        t.run`store = undefined`;
        t.run`disk.powerCut()`;
        return DONE;
      },
    },
    {
      usage: "open [NAME]",
      about: "start the store again, with the log on or off",
      run(t, log = "on") {
        if (log !== "on" && log !== "off") throw new BadInput("NAME is on or off.");
        t.run`store?.close()`;
        t.run`store = undefined`;
        t.run`store = storeOn(disk, { clock, aofEnabled: ${log === "on"} })`;
        return DONE;
      },
    },
  ],
} satisfies Playground;
