import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { posix, resolve, win32 } from "node:path";
import { CourseError, UsageError } from "./errors.ts";

/** What decides how npm is started. Tests stand in for other systems with one of these. */
export interface System {
  platform: NodeJS.Platform;
  execPath: string;
  env: NodeJS.ProcessEnv;
  exists(path: string): boolean;
}

export interface Invocation {
  file: string;
  args: string[];
  shell: boolean;
}

/** Runs npm in `cwd` with its output shown, and gives its exit code. */
export function runNpm(args: string[], cwd: string): Promise<number> {
  const { platform, execPath, env } = process;
  const npm = npmInvocation(args, { platform, execPath, env, exists: existsSync });
  const child = spawn(npm.file, npm.args, { cwd, shell: npm.shell, stdio: "inherit" });
  const stop = (): boolean => child.kill();
  process.once("exit", stop);
  return new Promise<number>((resolve, reject) => {
    child.once("close", (code) => resolve(code ?? 1));
    child.once("error", ({ message }) =>
      reject(new CourseError(`npm could not be started in ${cwd} (${message}). Is it installed?`)),
    );
  }).finally(() => process.off("exit", stop));
}

/**
 * On Windows, `npm` is a batch file, which only a shell can run, and a shell splits and expands
 * its arguments. So npm's own script is run with this Node wherever it can be found.
 */
export function npmInvocation(args: string[], system: System): Invocation {
  const { platform, execPath, env, exists } = system;
  const { basename, dirname, join } = platform === "win32" ? win32 : posix;
  const script = "node_modules/npm/bin/npm-cli.js";
  // pnpm and Yarn set this variable too, to their own scripts.
  const starter = env.npm_execpath ?? "";
  const found = [
    ...(basename(starter) === "npm-cli.js" ? [starter] : []),
    join(dirname(execPath), platform === "win32" ? "." : "../lib", script),
  ].find((path) => exists(path));
  if (found !== undefined) return { file: execPath, args: [found, ...args], shell: false };
  if (platform !== "win32") return { file: "npm", args, shell: false };
  return { file: ["npm", ...args.map((word) => `"${word}"`)].join(" "), args: [], shell: true };
}

/** npm runs a script from the top of the course, but people mean a path from where they are. */
export function typedPath(path: string, command: string): string {
  const { npm_lifecycle_event, INIT_CWD = "." } = process.env;
  return resolve(npm_lifecycle_event === command ? INIT_CWD : ".", path);
}

/** `npm run lab --json` hands the flag to npm, which leaves only a trace in the environment. */
export function rejectFlagsKeptByNpm(command: string, flags: readonly string[]): void {
  if (process.env.npm_lifecycle_event !== command) return;
  const reachedUs = (flag: string): boolean =>
    process.argv.some((word) => word.split("=")[0] === `--${flag}`);
  const kept = flags.find(
    (flag) => process.env[`npm_config_${flag.replaceAll("-", "_")}`] && !reachedUs(flag),
  );
  if (kept === undefined) return;
  throw new UsageError(
    `npm kept --${kept} for itself; put ${beforeFlags()} before it: npm run ${command} ${beforeFlags()} --${kept}`,
  );
}

/** What goes before the flags of an npm script. PowerShell drops it unless it is quoted (npm/cli#7375). */
export function beforeFlags(): string {
  return process.platform === "win32" ? '"--"' : "--";
}
