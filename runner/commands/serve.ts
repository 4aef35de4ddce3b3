import { type ProgramOptions, runProgram } from "../serve/program.ts";
import { releaseSignals } from "../system/signals.ts";

export function run(words: string[], options: ProgramOptions): Promise<number> {
  return runProgram({ command: "serve", file: "main.ts", words, ...options, onStart: handOver });
}

/** The runner leaves at once on a signal, or if nobody reads its output. A server must not. */
function handOver(): void {
  releaseSignals();
  process.stdout.removeAllListeners("error").on("error", () => {});
}
