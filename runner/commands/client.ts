import { runProgram } from "../serve/program.ts";

/** The client is given code, so the reference's copy serves whatever state the learner's is in. */
export function run(typed: string[]): Promise<number> {
  const words = typed[0] === "--solutions" ? typed.slice(1) : typed;
  // Further on, "--help" may be a value to store.
  const help = words[0] === "--help" || (words[0] === "-h" && words.length === 1);
  return runProgram({ command: "client", file: "client.ts", words, solutions: true, help });
}
