import { sep } from "node:path";
import { Command, CommanderError, InvalidArgumentError } from "commander";
import { printable } from "../test/harness/literal.ts";
import { CourseError, UsageError } from "./system/errors.ts";
import { messageOf } from "./system/file-errors.ts";
import { errorCode } from "./system/files.ts";
import { rejectFlagsKeptByNpm } from "./system/npm.ts";
import { ROOT } from "./system/paths.ts";
import { exitOnSignals } from "./system/signals.ts";

const ANY_CHAPTER = ["[chapter]", "only this chapter"] as const;
const DONE_CHAPTER = ["[chapter]", "the chapter that you passed last if left out"] as const;
const POLL = [
  "--poll",
  "poll for saves, where they go unseen (WSL2, containers, network drives)",
] as const;
const WATCH = ["--watch", "keep watching even when there is no terminal"] as const;
const SEED = ["--seed <number>", "the seed for random cases", wholeNumber(0)] as const;
const SOLUTIONS = ["--solutions", "run the reference, and not your code"] as const;
const HELP = ["-h, --help", "list every flag"] as const;
const YES = ["-y, --yes", "do not ask first"] as const;

const program = new Command("kvbook")
  .description("Build a key-value store, a chapter at a time. Begin with: npm start")
  .showSuggestionAfterError(false)
  .exitOverride()
  .configureOutput({ outputError: (text, write) => write(`${printable(text.trim())}\n`) });

/** Each command lives in a file of its name, which is loaded only when it is run. */
function command(name: string, description: string): Command {
  const subcommand = program.command(name).description(description);
  return subcommand.action(async (...args: unknown[]) => {
    if (name !== "init" && name !== "update") requireCourse();
    const unset = subcommand.options.filter((it) => !(it.short && process.argv.includes(it.short)));
    rejectFlagsKeptByNpm(
      name,
      unset.map((option) => option.name()),
    );
    const { run } = await import(`./commands/${name}.ts`);
    process.exitCode = await run(...args.slice(0, -1));
  });
}

/** npm may replace an installed package at any time, and with it any work that was done there. */
function requireCourse(): void {
  if (!ROOT.split(sep).includes("node_modules")) return;
  throw new CourseError(
    "This kvbook is inside node_modules, where it can only make and update courses.\n" +
      "Run kvbook init DIR first. Then, in DIR: npm start",
  );
}

/** A command that runs a chapter's program, which reads its own flags and has its own help. */
function programCommand(name: string, description: string): Command {
  return command(name, description)
    .argument("[words...]", `see: kvbook ${name} --help`)
    .allowUnknownOption()
    .helpOption(false);
}

command("start", "show the next task, and check it each time you save")
  .option(...POLL)
  .option(...WATCH);
command("check", "test and type-check a chapter: exit 0 if it passes, 1 if not")
  .argument("[target]", "a chapter, or one task such as 2.3; the current chapter if left out")
  .option("--all", "check every chapter afresh")
  .option("--json", "print the verdict as JSON")
  .option("--junit <file>", "also write the verdict as JUnit XML")
  .option(...SEED);
command("hunt", "run your own tests on our bugs: exit 0 if they catch them all, 1 if not")
  .argument(...DONE_CHAPTER)
  .argument("[bug]", "show this one bug in full", wholeNumber(1))
  .option("--json", "print the result as JSON")
  .option(...POLL)
  .option(...WATCH);
command("alternatives", "once a chapter has passed, see other right ways to write it")
  .argument(...DONE_CHAPTER)
  .argument("[number]", "show the code of this one", wholeNumber(1));
command("status", "list the chapters: passed, current, skipped or locked");
command("hint", "show the next of a task's three hints").argument(
  "[task]",
  "such as 2.3, or 2.hunt; the current task if left out",
);
command("diff", "compare your code with the reference").argument(
  "[target]",
  "a chapter, one task such as 2.3, or 2.hunt; the current chapter if left out",
);
command("skip", "save your files, and put the reference in their place")
  .argument(
    "[target]",
    "2, a task such as 2.3, or a range such as 1-4; the current chapter if left out",
  )
  .option("--all", "every chapter")
  .option(...YES);
command("reset", "save your files, and put the starter in their place")
  .argument("[target]", "2, 2.3, 2.hunt, or a range such as 1-4; the current chapter if left out")
  .option("--all", "every chapter, and every hunt")
  .option(...YES)
  .option("--missing", "only put back the files that are gone");
command("debug", "run the last failing case with no hang guard; F5 in VS Code does this");
command("lab", "run a chapter's experiment on your code")
  .argument(...DONE_CHAPTER)
  .option(...SOLUTIONS)
  .option("--json", "print the figures as JSON");
command("play", "type commands at your structure, and watch it change")
  .argument("[chapter]", "the last chapter that you have worked on if left out")
  .option(...SOLUTIONS);
programCommand("serve", "run your server, for Redis clients to talk to")
  .option(...SOLUTIONS)
  .option(...HELP);
programCommand("client", "send commands to the server");
programCommand("repair", "cut a damaged log at the damage, and keep a copy of the rest")
  .option(...SOLUTIONS)
  .option(...HELP);
command("book", "read the lessons in a browser, with your own code moving on the page")
  .option("--port <number>", "the port on 127.0.0.1", wholeNumber(0))
  .option("--out <dir>", "build a static site that runs on the reference, and do not serve");
command("test", "test the course itself: the reference solutions and the runner")
  .argument(...ANY_CHAPTER)
  .option(...SEED);

program.commandsGroup("To install, update and teach:");
command("init", "make a course in a new or empty folder, and install what it needs").argument(
  "<dir>",
);
command("update", "bring a course up to this version, and keep every file you edited").argument(
  "<dir>",
);
command("grade", "grade a learner's chapters with this copy of the suites; it runs their code")
  .argument("<folder>", "the learner's chapters folder, or their course")
  .option("--json", "print the grades as JSON")
  .option("--junit <file>", "also write the grades as JUnit XML")
  .option(...SEED);

program.commandsGroup("For authors:");
command("verify", "prove the starters, task order, hints, lessons and catalogues")
  .argument(...ANY_CHAPTER)
  .option("--only <text>", "only the proofs whose names hold this text")
  .option("--show", "print what a learner sees for each mistake, and prove nothing");
command("generate", "write the starters, and the output that lessons show").argument(
  ...ANY_CHAPTER,
);
command("soak", "run the references under many fresh seeds")
  .argument(...ANY_CHAPTER)
  .option("--seeds <count>", "how many", wholeNumber(1), 100);
command("mutate", "measure the suites with Stryker's mutation testing").argument(...ANY_CHAPTER);
command("bench", "measure the reference against Map and Redis, or the time from save to verdict")
  .argument("[parts...]", "only these parts (see docs/performance.md), or: feedback [chapter]")
  .option("--quick", "small sizes and few rounds")
  .option("--rounds <count>", "how many times to measure each side", wholeNumber(1))
  .option("--json", "print the figures as JSON")
  .option("--write", "put the figures and charts in docs/performance.md");

function wholeNumber(least: number): (text: string) => number {
  return (text) => {
    if (/^\d{1,9}$/.test(text) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${least} to 999999999.`);
  };
}

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  if (error instanceof UsageError) {
    console.error(`error: ${printable(error.message)}`);
    return 2;
  }
  // An error from the system, such as a folder that cannot be written, is no bug and has no stack.
  if (!(error instanceof CourseError) && !/^E[A-Z]+$/.test(errorCode(error))) throw error;
  console.error(messageOf(error).split("\n").map(printable).join("\n"));
  return 1;
}

exitOnSignals();
process.stdout.on("error", () => process.exit());

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = report(error);
}
process.stdout.write("", () => process.exit());
