import { existsSync, readdirSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { CourseError, UsageError } from "../system/errors.ts";
import { beforeFlags, rejectFlagsKeptByNpm } from "../system/npm.ts";
import { inCourse, isInCourse, ROOT } from "../system/paths.ts";
import { print, shellWord, showBusy } from "../system/terminal.ts";

/** What a program is told when it starts. */
interface Launch {
  words: string[];
  cwd: string;
  home: string;
  commandLine(name: string, words: string[]): string;
}

/** A file that a chapter offers to be run as a command. It reads its own command line. */
interface Program {
  FLAGS: readonly string[];
  HELP: string[];
  parse(launch: Launch): unknown;
  run(parsed: unknown, launch: Launch): number | Promise<number>;
}

export interface ProgramOptions {
  solutions?: boolean;
  help?: boolean;
}

interface ProgramRequest extends ProgramOptions {
  /** The name of the runner's command. */
  command: string;
  /** The file that a chapter must offer. */
  file: string;
  words: string[];
  /** Called just before the program runs. */
  onStart?(): void;
}

/** Runs a chapter's program in this very process, so that killing the command kills it. */
export async function runProgram(request: ProgramRequest): Promise<number> {
  const { command, file, words, solutions } = request;
  const offers = readdirSync(inCourse("solutions"))
    .sort()
    .filter((name) => existsSync(inCourse("solutions", name, file)));
  if (offers.length === 0) throw new CourseError(`No chapter has the ${file} that this runs.`);
  const load = (tree: string, folder: string): Promise<Program> =>
    import(pathToFileURL(inCourse(tree, folder, file)).href);

  const reference = await load("solutions", offers[offers.length - 1]);
  if (request.help) {
    print(reference.HELP);
    return 0;
  }
  rejectFlagsKeptByNpm(command, reference.FLAGS);
  const cwd = process.env.INIT_CWD ?? process.cwd();
  const launch: Launch = {
    words,
    cwd,
    home: ROOT,
    commandLine: (name, rest) => commandLine(cwd, name, rest, solutions),
  };

  try {
    const own = solutions ? undefined : await learnersOffer(offers);
    if (own?.blocker !== undefined) {
      reference.parse(launch); // Misuse is reported as misuse, whatever state the code is in.
      throw new CourseError(
        `${own.blocker}\nTo run the finished one: ${commandLine(cwd, command, words, true)}`,
      );
    }
    const program = own === undefined ? reference : await load("chapters", own.folder);
    const parsed = program.parse(launch);
    request.onStart?.();
    return await program.run(parsed, launch);
  } catch (error) {
    // A chapter cannot import the runner's errors, so it has its own, which are known by name.
    const { name, message } = error as Error;
    if (name === "UsageError") throw new UsageError(message);
    throw name === "ProgramError" ? new CourseError(message) : error;
  }
}

/**
 * Of the chapters that offer a program, the last that the learner has left behind. If there is
 * none, it is the first, with what keeps it from running.
 */
async function learnersOffer(offers: string[]): Promise<{ folder: string; blocker?: string }> {
  // These are slow to load, and the reference needs none of them.
  const { chapters } = await import("../course/chapters.ts");
  const { currentOf, survey } = await import("../check/gate.ts");
  const { withWorkbench } = await import("../check/workbench.ts");
  const offering = chapters().filter(({ name }) => offers.includes(name));
  const until = offering.at(-1);
  const onCheck = ({ number }: { number: number }): void => showBusy(`Checking chapter ${number}…`);
  const current = currentOf(await withWorkbench((bench) => survey(bench, { until, onCheck })));
  showBusy("");
  const done = offering.findLast(({ number }) => number < (current?.chapter.number ?? Infinity));
  if (done !== undefined) return { folder: done.name };
  const blocker =
    `This needs your code up to chapter ${offering[0].number}, and chapter ` +
    `${current?.chapter.number} (${current?.chapter.title}) does not pass yet.\n` +
    "To work on it: npm start";
  return { folder: offering[0].name, blocker };
}

/** A command that works when it is pasted into a shell in `cwd`. */
function commandLine(cwd: string, name: string, words: string[], solutions?: boolean): string {
  const start = isInCourse(cwd)
    ? `npm run ${name} ${beforeFlags()}`
    : `node ${shellWord(inCourse("runner", "kvbook.js"))} ${name}`;
  return [start, ...(solutions ? ["--solutions"] : []), ...words.map(shellWord)].join(" ");
}
