import type { Scope } from "./steps.ts";
import type { TableRig } from "./table-model.ts";
import type { Trace } from "./trace.ts";

export interface PlayCommand {
  /**
   * The command's name and its arguments, such as "set KEY VALUE [MS]". KEY, VALUE, TEXT, NAME and
   * EMAIL are text. Any other argument is a whole number. One in brackets may be left out.
   */
  usage: string;
  about: string;
  /** Runs steps. What it returns is shown, unless that is `DONE`. */
  run(t: Trace, ...args: never[]): unknown;
}

/** What `npm run play` offers in a chapter: the default export of its `play.ts`. */
export interface Playground {
  imports: Scope;
  /** Runs the steps that build the structure, and calls `t.watch`. */
  setup(t: Trace): void;
  commands: PlayCommand[];
}

/** The result of a command that has nothing to say but the picture. */
export const DONE = Symbol("done");

const MOST_FILLED = 10_000;
const MOST_STEPS = 10_000;

/** Stops a command whose argument makes no sense. The prompt shows the message and goes on. */
export class BadInput extends Error {}

export function requireRange(name: string, value: number, least: number, most: number): void {
  if (value < least || value > most)
    throw new BadInput(`${name} must be from ${least} to ${most}.`);
}

const TABLE_COMMANDS: PlayCommand[] = [
  {
    usage: "set KEY VALUE",
    about: "store a value",
    run(t, key: string, value: string) {
      t.run`map.set(${key}, ${value})`;
      return DONE;
    },
  },
  { usage: "get KEY", about: "look a key up", run: (t, key: string) => t.run`map.get(${key})` },
  {
    usage: "has KEY",
    about: "ask if a key is there",
    run: (t, key: string) => t.run`map.has(${key})`,
  },
  {
    usage: "delete KEY",
    about: "remove a key",
    run: (t, key: string) => t.run`map.delete(${key})`,
  },
  { usage: "keys", about: "loop over the keys", run: (t) => t.run`[...map.keys()]` },
  {
    usage: "fill COUNT",
    about: "set k0, k1 and so on",
    run(t, count: number) {
      requireRange("COUNT", count, 0, MOST_FILLED);
      t.loop(count, () => t.run`map.set("k" + i, i)`);
      return DONE;
    },
  },
  {
    usage: "drain COUNT",
    about: "delete k0, k1 and so on",
    run(t, count: number) {
      requireRange("COUNT", count, 0, MOST_FILLED);
      t.loop(count, () => t.run`map.delete("k" + i)`);
      return DONE;
    },
  },
];

/** For a table that rehashes a step at a time. `scan` needs a step that declares `cursor`. */
export const REHASH_COMMANDS: Record<"step" | "scan" | "info", PlayCommand> = {
  step: {
    usage: "step [COUNT]",
    about: "take rehash steps",
    run(t, count: number = 1) {
      requireRange("COUNT", count, 1, MOST_STEPS);
      t.loop(count, () => t.run`map.table.rehashStep()`);
      return DONE;
    },
  },
  scan: {
    usage: "scan [CURSOR]",
    about: "take a scan step, from where the last one ended",
    run(t, from: number = t.scope.cursor) {
      requireRange("CURSOR", from, 0, 2 ** 32 - 1);
      const keys = t.run`const keys = []`;
      return { keys, next: t.run`cursor = map.scan(${from}, (key) => keys.push(key))` };
    },
  },
  info: { usage: "info", about: "show the statistics", run: (t) => t.run`map.info()` },
};

/** One of `moreCommands` that has the usage of a usual command takes its place. */
export function tablePlayground<Options>(
  imports: Scope,
  rig: TableRig<Options>,
  options: Options,
  moreCommands: PlayCommand[] = [],
): Playground {
  const commands = [...TABLE_COMMANDS, ...moreCommands];
  return {
    imports,
    setup(t) {
      rig.create(t, options);
      t.watch({ check: () => rig.stored(t.scope.map), views: () => rig.views(t.scope.map) });
    },
    commands: [...new Map(commands.map((command) => [command.usage, command])).values()],
  };
}
