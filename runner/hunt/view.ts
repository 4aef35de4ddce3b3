import { printable } from "../../test/harness/literal.ts";
import { COLUMNS, clip, indent, wrap } from "../../test/harness/text.ts";
import { excerptLines, paragraph, progressBar, titleLines } from "../check/verdict-view.ts";
import { loadCatalogue } from "../course/catalogue.ts";
import { type Chapter, HUNT_HEADING, lessonPath } from "../course/chapters.ts";
import { hintLines } from "../course/hint-view.ts";
import { patchLines } from "../course/patch-view.ts";
import { colors } from "../system/terminal.ts";
import { huntFile } from "./files.ts";
import { bugsOf } from "./hunt.ts";
import { type Alarm, type Bug, type Fault, type HuntResult, scoreOfHunt } from "./score.ts";

const FAULT_TITLES: Record<Fault["kind"], string> = {
  file: "Unusable file",
  syntax: "Syntax error",
  type: "Type error",
  crash: "Crash",
  "no-tests": "No tests",
  hang: "Your hunt did not finish",
  flaky: "A test fails only sometimes",
  "false-alarm": "False alarm",
};

/** The whole hunt on one screen. It also shows one that is under way. */
export function huntLines(chapter: Chapter, result: HuntResult): string[] {
  const { right, fault, bugs } = result;
  const { caught } = scoreOfHunt(result);
  const title = colors.bold(`Hunt ${chapter.number}  ${chapter.title}`);
  if (fault !== undefined) return [`${title}   no score`, "", ...faultLines(chapter, fault)];
  const alarms =
    right.passed === right.total
      ? `No false alarm: your tests pass on all ${right.total} right programs.`
      : `Your tests pass on ${right.passed} of ${right.total} right programs so far.`;
  return [
    `${title}   ${progressBar(caught, bugs.length)}  ${caught} of ${bugs.length} bugs caught`,
    `  ${alarms}`,
    "",
    ...bugs.flatMap(bugSummary),
  ];
}

/** What to do next. In a terminal, the keys say the rest. */
export function adviceLines(chapter: Chapter, result: HuntResult, hasKeys: boolean): string[] {
  const { number } = chapter;
  const { state } = scoreOfHunt(result);
  const caught = result.bugs.find((bug) => bug.state === "caught");
  const next =
    state === "won"
      ? [colors.green(`✓ Every bug is caught. Compare with our hunt: npm run diff ${number}.hunt`)]
      : [
          `  Read   ${lessonPath(chapter)}, "${HUNT_HEADING}"`,
          `  Edit   chapters/${huntFile(chapter)}`,
        ];
  if (hasKeys) return ["", ...next];
  return [
    "",
    ...next,
    ...(state === "open" ? [`  Hint   npm run hint ${number}.hunt`] : []),
    ...(caught
      ? [`  See    npm run hunt ${number} ${caught.number}, for bug ${caught.number} in full`]
      : []),
  ];
}

function bugSummary(bug: Bug): string[] {
  const { number, state, alarm } = bug;
  if (state === "not-run") return [colors.dim(`· Bug ${number}`)];
  if (alarm === undefined) return [colors.yellow(`✗ Bug ${number} got away.`)];
  const evidence = (alarm.counterexample ?? alarm.message).replace(/\s*\n\s*/g, " ");
  return [clip(bugTitle(bug), COLUMNS), colors.dim(clip(`    ${printable(evidence)}`, COLUMNS))];
}

function bugTitle({ number, task, name }: Bug): string {
  return `${colors.green(`✓ Bug ${number}`)}, in task ${task}: ${name}`;
}

/** All that is known of one bug. Its patch shows the reference, so that waits for `isChapterDone`. */
export async function bugLines(
  chapter: Chapter,
  bug: Bug,
  isChapterDone: boolean,
): Promise<string[]> {
  if (bug.alarm === undefined) return [`Bug ${bug.number} is a secret until your tests catch it.`];
  const { edits } = bugsOf(await loadCatalogue(chapter))[bug.number - 1];
  const legend = `${colors.red("- the reference")}   ${colors.green("+ the bug")}`;
  const patch = isChapterDone
    ? [legend, ...patchLines(chapter, edits)]
    : [`Its code shows our answer, so it waits until chapter ${chapter.number} passes.`];
  return [bugTitle(bug), "", ...alarmLines(bug.alarm), "", ...patch];
}

/** One more hint about the first bug that got away. */
export function nextHintLines(chapter: Chapter, result: HuntResult): string[] {
  if (result.fault !== undefined) return huntLines(chapter, result);
  const bug = result.bugs.find(({ state }) => state === "escaped");
  if (bug === undefined) return ["No bug got away, so no hint is needed."];
  return hintLines(chapter, `Bug ${bug.number}`, `${chapter.number}.hunt`);
}

function faultLines(chapter: Chapter, { kind, message, place, excerpt, alarm }: Fault): string[] {
  // An error that the chapter threw has its place in our code, which is not the learner's to see.
  const where = excerpt === undefined ? { file: huntFile(chapter), line: 1 } : place;
  return [
    ...titleLines(colors.red(`✗ ${FAULT_TITLES[kind]}`), where),
    "",
    ...paragraph(message),
    ...(alarm ? ["", ...alarmLines(alarm)] : []),
    ...(excerpt ? ["", ...excerptLines(excerpt)] : []),
  ];
}

function alarmLines({ test, counterexample, message }: Alarm): string[] {
  const row = (label: string, text: string | undefined): string[] => {
    if (text === undefined) return [];
    const lines = text.trim().split("\n").slice(0, 8);
    const [first, ...rest] = lines.flatMap((line) => wrap(printable(line), COLUMNS - 10));
    return [`  ${label.padEnd(8)}${first}`, ...indent(rest, 10)];
  };
  return [...row("Test", test), ...row("Input", counterexample), ...row("Result", message)];
}
