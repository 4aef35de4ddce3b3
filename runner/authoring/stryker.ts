import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import type { Chapter } from "../course/chapters.ts";
import { lineAt, outline } from "../course/outline.ts";
import { referenceTree } from "../course/tree.ts";
import { CourseError } from "../system/errors.ts";
import { writeText } from "../system/files.ts";
import { runNpm } from "../system/npm.ts";
import { CACHE, inCourse, ROOT } from "../system/paths.ts";

export interface Mutant {
  /** The function that it is in, the code that was replaced, and what replaced it. */
  in: string;
  from: string;
  to: string;
  place: string;
  isCaught: boolean;
}

interface Position {
  line: number;
  column: number;
}

interface StrykerReport {
  files: Record<
    string,
    {
      source: string;
      mutants: {
        status: string;
        replacement: string;
        location: { start: Position; end: Position };
      }[];
    }
  >;
}

/** Stryker is large and only authors need it, so it is installed in the cache on first use. */
const VERSION = "9.6.1";
const HOME = `${CACHE}/stryker-${VERSION}`;
const PACKAGES = `${HOME}/node_modules/@stryker-mutator`;

/** Has Stryker mutate the bodies of a chapter's tasks, and try each mutant on the chapter's gate. */
export async function mutateChapter(chapter: Chapter): Promise<Mutant[]> {
  await install();
  const name = `${HOME}/${chapter.name}`;
  const config = {
    mutate: taskRanges(chapter),
    testRunner: "vitest",
    plugins: [inCourse(PACKAGES, "vitest-runner/dist/src/index.js")],
    vitest: { configFile: "runner/authoring/stryker-vitest.config.ts", related: false },
    ignorePatterns: [CACHE, ".backups", "chapters", "docs"],
    // Stryker would rewrite tsconfig.json through an API that TypeScript 7 does not have.
    tsconfigFile: "none",
    disableTypeChecks: false,
    tempDirName: `${name}-sandbox`,
    cleanTempDir: "always",
    concurrency: 2,
    timeoutMS: 60_000,
    reporters: process.stdout.isTTY ? ["json", "progress"] : ["json"],
    jsonReporter: { fileName: `${name}-report.json` },
    logLevel: "warn",
  };
  writeText(inCourse(`${name}.json`), JSON.stringify(config));
  const args = [inCourse(PACKAGES, "core/bin/stryker.js"), "run", `${name}.json`];
  const env = { ...process.env, KVBOOK_CHAPTER: chapter.name };
  if (spawnSync(process.execPath, args, { cwd: ROOT, env, stdio: "inherit" }).status !== 0) {
    throw new CourseError(`Stryker failed on ${chapter.name}.`);
  }
  return mutantsIn(JSON.parse(readFileSync(inCourse(`${name}-report.json`), "utf8")));
}

async function install(): Promise<void> {
  if (existsSync(inCourse(PACKAGES, "vitest-runner"))) return;
  const dependencies = {
    "@stryker-mutator/core": VERSION,
    "@stryker-mutator/vitest-runner": VERSION,
  };
  writeText(inCourse(HOME, "package.json"), JSON.stringify({ private: true, dependencies }));
  // Without its own copy of its peer, vitest, Stryker finds the course's.
  if ((await runNpm(["install", "--legacy-peer-deps", "--prefix", "."], inCourse(HOME))) !== 0) {
    throw new CourseError("Stryker could not be installed.");
  }
}

function taskRanges(chapter: Chapter): string[] {
  return [...referenceTree([chapter])].flatMap(([file, text]) =>
    outline(text)
      .functions.filter(({ task }) => task !== undefined)
      .map(
        ({ bodyStart, end }) => `solutions/${file}:${lineAt(text, bodyStart)}-${lineAt(text, end)}`,
      ),
  );
}

function mutantsIn({ files }: StrykerReport): Mutant[] {
  const oneLine = (code: string): string => code.replace(/\s+/g, " ");
  return Object.entries(files).flatMap(([path, { source, mutants }]) => {
    const offset = ({ line, column }: Position): number =>
      source.split("\n", line - 1).reduce((sum, text) => sum + text.length + 1, column - 1);
    return mutants.map(({ status, replacement, location: { start, end } }) => ({
      in: outline(source).functions.find((it) => offset(start) < it.end)?.name ?? "",
      from: oneLine(source.slice(offset(start), offset(end))),
      to: oneLine(replacement),
      place: `${path}:${start.line}`,
      isCaught: status === "Killed" || status === "Timeout",
    }));
  });
}
