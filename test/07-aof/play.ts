import { BadInput, DONE, type Playground, requireRange } from "../harness/playground.ts";
import { raw } from "../harness/steps.ts";
import type { Trace } from "../harness/trace.ts";
import { checkInvariants, logBytes, memoryAndLog, TOOLS } from "./support/rig.ts";

const POLICIES = ["always", "pertick", "no"];
const YEAR_MS = 365 * 24 * 3600 * 1000;

/** Makes a command's steps refuse to run on a store that has crashed. */
function onStore<Args extends unknown[]>(run: (t: Trace, ...args: Args) => unknown) {
  return (t: Trace, ...args: Args): unknown => {
    if (t.scope.disk.openFiles === 0) throw new BadInput("The store is down. Try open.");
    return run(t, ...args) ?? DONE;
  };
}

function open(t: Trace, extra = ""): unknown {
  if (t.scope.disk.openFiles > 0) t.run`store.close()`;
  t.run`store = openStore(disk, { clock, appendfsync${raw(extra)} })`;
  return t.scope.store.cut ?? DONE;
}

export default {
  imports: TOOLS,
  setup(t) {
    t.run`const disk = new SimulatedDisk()`;
    t.run`const clock = new FakeClock()`;
    t.run`let appendfsync = "pertick"`;
    t.run`let store = openStore(disk, { clock, appendfsync })`;
    t.watch({ check: () => checkInvariants(t.scope), views: () => memoryAndLog(t.scope) });
  },
  commands: [
    {
      usage: "set KEY VALUE [MS]",
      about: "store a value, which dies after MS",
      run: onStore((t, key: string, value: string, ttlMs?: number) => {
        if (ttlMs === undefined) t.run`store.set(${key}, ${value})`;
        else t.run`store.set(${key}, ${value}, ${{ ttlMs }})`;
      }),
    },
    {
      usage: "get KEY",
      about: "look a key up",
      run: onStore((t, key: string) => t.run`store.get(${key}) ?? "(missing)"`),
    },
    {
      usage: "delete KEY",
      about: "remove a key",
      run: onStore((t, key: string) => t.run`store.delete(${key})`),
    },
    {
      usage: "expire KEY MS",
      about: "make a key die after MS",
      run: onStore((t, key: string, ms: number) => t.run`store.pexpire(${key}, ${ms})`),
    },
    {
      usage: "advance MS",
      about: "move the clock on",
      run(t, ms: number) {
        requireRange("MS", ms, 0, YEAR_MS);
        t.run`clock.advance(${ms})`;
        return DONE;
      },
    },
    { usage: "sync", about: "sync the log", run: onStore((t) => t.run`store.sync()`) },
    { usage: "tick", about: "do the housework", run: onStore((t) => t.run`store.tick()`) },
    {
      usage: "crash [BYTES]",
      about: "cut the power; BYTES unsynced bytes survive",
      run(t, keep: number = 0) {
        requireRange("BYTES", keep, 0, 1_000_000);
        t.run`disk.powerCut(${{ keep }})`;
        return DONE;
      },
    },
    {
      usage: "flip BYTE",
      about: "cut the power, and damage one bit of the log",
      run(t, offset: number) {
        requireRange("BYTE", offset, 0, logBytes(t.scope.disk).length - 1);
        t.run`disk.powerCut({ keep: Infinity })`;
        t.run`disk.flip("log", ${offset})`;
        return DONE;
      },
    },
    {
      usage: "open [NAME]",
      about: "start the store again, under the sync policy NAME",
      run(t, policy?: string) {
        if (policy === undefined) return open(t);
        if (!POLICIES.includes(policy))
          throw new BadInput(`NAME is one of ${POLICIES.join(", ")}.`);
        t.run`appendfsync = ${policy}`;
        return open(t);
      },
    },
    { usage: "repair", about: "open a damaged log", run: (t) => open(t, ", repair: true") },
  ],
} satisfies Playground;
