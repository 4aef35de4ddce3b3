import { existsSync, readdirSync } from "node:fs";
import { isAbsolute } from "node:path";
import { pathToFileURL } from "node:url";
import { CourseError, UsageError } from "./errors.ts";
import { inCourse, ROOT, relativeTo } from "./paths.ts";
import { print, showBusy } from "./terminal.ts";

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
  const folder = readdirSync(inCourse("solutions"))
    .sort()
    .find((name) => existsSync(inCourse("solutions", name, file)));
  if (folder === undefined) throw new CourseError(`No chapter has the ${file} that this runs.`);
  const load = (tree: string): Promise<Program> =>
    import(pathToFileURL(inCourse(tree, folder, file)).href);

  const reference = await load("solutions");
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
    const blocker = solutions ? undefined : await whatIsMissing(folder);
    if (blocker !== undefined) {
      reference.parse(launch); // Misuse is reported as misuse, whatever state the code is in.
      throw new CourseError(
        `${blocker}\nTo run the finished one: ${commandLine(cwd, command, words, true)}`,
      );
    }
    const program = solutions ? reference : await load("chapters");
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

/** Says which chapter keeps the learner's code in `folder` from running, if any does. */
async function whatIsMissing(folder: string): Promise<string | undefined> {
  // These are slow to load, and the reference needs none of them.
  const { findChapter } = await import("./course.ts");
  const { currentOf, survey } = await import("./gate.ts");
  const { withWorkbench } = await import("./workbench.ts");
  const until = findChapter(folder);
  const onCheck = ({ number }: { number: number }): void => showBusy(`Checking chapter ${number}…`);
  const current = currentOf(await withWorkbench((bench) => survey(bench, { until, onCheck })));
  showBusy("");
  if (current === undefined) return undefined;
  const { number, title } = current.chapter;
  return (
    `This needs your code up to chapter ${until.number}, and chapter ${number} (${title}) ` +
    "does not pass yet.\nTo work on it: npm start"
  );
}

/** `npm run serve --dir=x` hands the flag to npm, which only leaves a trace in the environment. */
function rejectFlagsKeptByNpm(command: string, flags: readonly string[]): void {
  if (process.env.npm_lifecycle_event !== command) return;
  const kept = flags.find((flag) => `npm_config_${flag.replaceAll("-", "_")}` in process.env);
  if (kept === undefined) return;
  throw new UsageError(
    `npm kept --${kept} for itself; put -- before it: npm run ${command} -- --${kept} ...`,
  );
}

/** A command that works when it is pasted into a shell in `cwd`. */
function commandLine(cwd: string, name: string, words: string[], solutions?: boolean): string {
  const way = relativeTo(ROOT, cwd);
  const isInCourse = way.split("/")[0] !== ".." && !isAbsolute(way);
  const start = isInCourse
    ? ["npm", "run", name, "--"]
    : ["node", inCourse("runner", "kvbook.js"), name];
  return [...start, ...(solutions ? ["--solutions"] : []), ...words].map(shellWord).join(" ");
}

function shellWord(word: string): string {
  if (/^[\w./:-]+$/.test(word)) return word;
  return process.platform === "win32" ? `"${word}"` : `'${word.replaceAll("'", "'\\''")}'`;
}
