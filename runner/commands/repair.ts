import { type ProgramOptions, runProgram } from "../serve/program.ts";

export function run(words: string[], options: ProgramOptions): Promise<number> {
  return runProgram({ command: "repair", file: "repair.ts", words, ...options });
}
