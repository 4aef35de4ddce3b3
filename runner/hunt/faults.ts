// Reads a run of a hunt: which test failed, and what it means if the program was a right one.
import { stripVTControlCharacters } from "node:util";
import type { Thrown } from "../check/suite-host.ts";
import type { SuiteRun } from "../check/workbench.ts";
import type { Chapter } from "../course/chapters.ts";
import { outline } from "../course/outline.ts";
import type { Tree } from "../course/tree.ts";
import { unreadable } from "../course/unreadable.ts";
import { huntFile } from "./files.ts";
import type { Alarm, Fault } from "./score.ts";

const LONGEST_TEXT = 2000;
const COUNTEREXAMPLE = /^Counterexample: (.*?)\nShrunk \d+ time/ms;
/** These folders hold code that a hunt's programs are not made from. */
const FIXED_CODE = /(^|\/)(solutions|chapters)\//;

/** What is wrong with the hunt's files, found without running them. */
export function faultInText(chapter: Chapter, own: Tree): Fault | undefined {
  if (!own.has(huntFile(chapter))) {
    const message = `This file is missing. To get its starter: npm run reset ${chapter.number}.hunt`;
    return { kind: "file", message, place: { file: huntFile(chapter), line: 1 } };
  }
  for (const [file, text] of own) {
    const defect = unreadable(file, text);
    if (defect) return { ...defect, kind: defect.kind === "file" ? "file" : "syntax" };
    const fixed = outline(text).imports.find(({ from }) => FIXED_CODE.test(from));
    if (fixed === undefined) continue;
    const message = `No bug is ever put there, so none could be caught. Import from "#work/${chapter.name}/…".`;
    return { kind: "file", message, place: { file, line: fixed.line } };
  }
  return undefined;
}

export function alarmIn({ tests, errors, death }: SuiteRun): Alarm | undefined {
  if (death !== undefined) return { test: death.test, message: `The test ${death.how}.` };
  const failed = tests.find(({ state, isFlaky }) => state === "failed" || isFlaky);
  const thrown = failed?.thrown ?? errors[0];
  return thrown && { test: failed?.name, ...described(thrown) };
}

/** fast-check's error holds the input, and its cause holds the expectation that failed. */
function described({ message, place, cause }: Thrown): Alarm {
  const plain = (text: string): string => stripVTControlCharacters(text).slice(0, LONGEST_TEXT);
  const counterexample = COUNTEREXAMPLE.exec(message)?.[1];
  if (counterexample === undefined) return { message: plain(message), place };
  return {
    message: plain(cause?.message ?? "The property returned false."),
    counterexample: plain(counterexample),
    place: cause?.place ?? place,
  };
}

/** Why this run on a right program forbids a score. `way` names an alternative, or is empty. */
export function faultIn(run: SuiteRun, way: string): Fault | undefined {
  const alarm = alarmIn(run);
  const program = way === "" ? "the reference" : `another right program (${way})`;
  if (run.death !== undefined) {
    const what = alarm?.test === undefined ? "Code outside any test" : `The test "${alarm.test}"`;
    const advice = "Look for a loop or a wait that never ends, or give it less to do.";
    return { kind: "hang", message: `${what} ${run.death.how} on ${program}. ${advice}` };
  }
  if (run.tests.some(({ isFlaky }) => isFlaky)) {
    const message =
      "This test failed, and then passed on the same program and the same inputs. Does it read " +
      "the real clock, or keep something from one run to the next?";
    return { kind: "flaky", message, alarm, place: alarm?.place };
  }
  if (alarm?.test !== undefined) {
    const advice =
      way === ""
        ? "It expects something that the lesson does not promise, or has a bug of its own."
        : "It passes on the reference, so it may rely on a choice that the lesson leaves open.";
    const message = `This test fails on ${program}. ${advice}`;
    return { kind: "false-alarm", message, alarm, place: alarm.place };
  }
  if (alarm !== undefined && !/No test (suite )?found/.test(alarm.message)) {
    const message = `Something threw outside any test. ${alarm.message}`;
    return { kind: "crash", message, place: alarm.place };
  }
  if (run.tests.some(({ state }) => state === "passed")) return undefined;
  const message = 'No test ran. Write one as test("what must be true", () => { … }).';
  return { kind: "no-tests", message };
}
