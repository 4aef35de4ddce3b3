import { COLUMNS, wrap } from "../../test/harness/text.ts";
import { UsageError } from "../system/errors.ts";
import { ROOT } from "../system/paths.ts";
import { print } from "../system/terminal.ts";
import { machineText, thisMachine } from "./machine.ts";
import { PAGE, requireRegions, writeOutcome } from "./page.ts";
import { type Outcome, type Part, runPart } from "./part.ts";
import { PARTS } from "./parts/all.ts";
import { outcomeLines, summaryLines } from "./report.ts";

export interface BenchOptions {
  quick?: boolean;
  rounds?: number;
  json?: boolean;
  write?: boolean;
}

const FEEDBACK = "feedback";
const FEEDBACK_ROUNDS = 5;

export async function runBenchmarks(words: string[], options: BenchOptions): Promise<number> {
  if (words.includes(FEEDBACK)) return runFeedback(words, options);
  const { quick = false, json, write } = options;
  const parts = chosenParts(words);
  if (write && quick) {
    throw new UsageError(`--write cannot go with --quick: ${PAGE} holds only full-size figures`);
  }
  const names = parts.map(({ name }) => name);
  if (write) requireRegions(ROOT, names);

  const machine = thisMachine();
  if (!json) print(wrap(`Each ratio is ours over the peer's. ${machineText(machine)}`, COLUMNS));
  const outcomes: Outcome[] = [];
  for (const [index, part] of parts.entries()) {
    const rounds = options.rounds ?? (quick ? 1 : part.rounds);
    const progress = (text: string): void =>
      showProgress(`[${index + 1}/${parts.length}] ${part.name}: ${text}…`);
    const outcome = await runPart(part, { quick, rounds, progress });
    outcomes.push(outcome);
    showProgress("");
    if (!json) print(["", ...outcomeLines(outcome)]);
    if (write) writeOutcome(ROOT, outcome, machine);
  }

  const written = write ? outcomes.filter(({ state }) => state === "measured") : [];
  const summary = [
    ...summaryLines(outcomes),
    ...(written.length > 0 ? [`The figures are in ${PAGE}.`] : []),
  ];
  if (json) print([JSON.stringify({ version: 1, quick, machine, parts: outcomes }, null, 2)]);
  else if (summary.length > 0) print(["", ...summary]);
  return outcomes.some(({ state }) => state === "failed") ? 1 : 0;
}

function chosenParts(words: string[]): Part[] {
  const names = PARTS.map(({ name }) => name);
  const unknown = words.find((word) => !names.includes(word));
  if (unknown !== undefined) {
    throw new UsageError(`there is no part "${unknown}"; try ${names.join(", ")} or ${FEEDBACK}`);
  }
  return PARTS.filter(({ name }) => words.length === 0 || words.includes(name));
}

async function runFeedback(words: string[], options: BenchOptions): Promise<number> {
  const [first, chapter, ...rest] = words;
  if (first !== FEEDBACK || rest.length > 0) {
    throw new UsageError(`${FEEDBACK} runs alone: kvbook bench ${FEEDBACK} [chapter]`);
  }
  if (options.json || options.write) {
    throw new UsageError(`${FEEDBACK} takes neither --json nor --write`);
  }
  const { benchFeedback } = await import("./feedback.ts");
  await benchFeedback(chapter, options.rounds ?? (options.quick ? 1 : FEEDBACK_ROUNDS));
  return 0;
}

/** On stderr, so that it is seen beside --json. A terminal gets one line that is written over. */
function showProgress(text: string): void {
  if (process.stderr.isTTY && process.env.TERM !== "dumb")
    process.stderr.write(`\r\x1b[K${text}\r`);
  else if (text !== "") process.stderr.write(`${text}\n`);
}
