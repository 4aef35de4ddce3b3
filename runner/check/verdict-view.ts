import { failureLines } from "../../test/harness/failure-text.ts";
import { printable } from "../../test/harness/literal.ts";
import { COLUMNS, clip, indent, widest, wrap } from "../../test/harness/text.ts";
import { type Chapter, chapterAfter, lessonLine, lessonPath } from "../course/chapters.ts";
import type { Defect, Place } from "../course/defect.ts";
import { huntTree } from "../course/tree.ts";
import { colors } from "../system/terminal.ts";
import { CASE_FILE } from "./case-file.ts";
import { failingTask, firstOpenTask, type TaskResult, type Verdict } from "./verdict.ts";

const BAR_CELLS = 10;
const DEFECT_TITLES: Record<Defect["kind"], string> = {
  file: "Unusable file",
  syntax: "Syntax error",
  import: "Bad import",
  export: "Missing export",
  type: "Type error",
  crash: "Crash",
};

export function placeText({ file, line }: Place): string {
  return printable(`chapters/${file}:${line}`);
}

export function progressBar(done: number, total: number): string {
  const filled = Math.floor((BAR_CELLS * done) / total);
  return colors.green("█".repeat(filled)) + colors.dim("░".repeat(BAR_CELLS - filled));
}

export function headerLine(chapter: Chapter, passedTasks: number): string {
  const total = chapter.tasks.length;
  const name = colors.bold(`Chapter ${chapter.number}  ${chapter.title}`);
  return `${name}   ${progressBar(passedTasks, total)}  ${passedTasks} of ${total} tasks`;
}

/** A chapter's progress, and the one thing to do next. */
export function verdictLines(chapter: Chapter, verdict: Verdict): string[] {
  const passedTasks = verdict.tasks.filter(({ state }) => state === "passed").map(({ id }) => id);
  const ending = faultLines(chapter, verdict) ?? passedLines(chapter, passedTasks);
  return [headerLine(chapter, passedTasks.length), "", ...ending];
}

/** The same for a verdict that is about one task. `passedTasks` are those known to pass before. */
export function oneTaskLines(chapter: Chapter, verdict: Verdict, passedTasks: string[]): string[] {
  const [task] = verdict.tasks;
  const count = passedTasks.filter((id) => id !== task.id).length + Number(task.state === "passed");
  return [headerLine(chapter, count), "", ...(faultLines(chapter, verdict) ?? [tickLine(task)])];
}

function tickLine({ id, title, state }: TaskResult): string {
  if (state === "passed") return colors.green(`✓ ${id} ${title}`);
  return colors.yellow(`» ${id} ${title} is skipped. To write it yourself: npm run reset ${id}`);
}

/** What is wrong, or still to write. A failing case comes first, and a type error with it. */
function faultLines(chapter: Chapter, verdict: Verdict): string[] | undefined {
  const { defect, tasks } = verdict;
  const failing = failingTask(verdict);
  if (failing !== undefined) {
    const typeError = defect === undefined ? [] : ["", ...defectLines(defect)];
    return [...taskLines(chapter, failing, verdict, CASE_FILE), ...typeError];
  }
  if (defect !== undefined) return defectLines(defect, verdict);
  const open = firstOpenTask(verdict);
  if (open === undefined) return undefined;
  const last = tasks[tasks.indexOf(open) - 1];
  const tick = open.state === "todo" && last?.state === "passed" ? [tickLine(last), ""] : [];
  return [...tick, ...taskLines(chapter, open, verdict)];
}

export function passedLines(chapter: Chapter, passedTasks: string[]): string[] {
  const next = chapterAfter(chapter);
  const readOn = next === undefined ? [] : [`  Read on:             ${lessonPath(next)}`];
  return [...praiseLines(chapter, passedTasks), ...readOn];
}

export function praiseLines(chapter: Chapter, passedTasks: string[]): string[] {
  const hasHunt = huntTree("solutions", chapter).size > 0;
  const skipped = chapter.tasks.map(({ id }) => id).filter((id) => !passedTasks.includes(id));
  return [
    skipped.length === 0
      ? colors.green(`✓ Chapter ${chapter.number} passes.`)
      : colors.yellow(`» Chapter ${chapter.number} is done, with ${skipped.join(", ")} skipped.`),
    `  See it at work:      npm run lab ${chapter.number}`,
    ...(hasHunt ? [`  Hunt our bugs:       npm run hunt ${chapter.number}`] : []),
    `  Compare with ours:   npm run diff ${chapter.number}`,
    `  Other ways to do it: npm run alternatives ${chapter.number}`,
  ];
}

/** A long case is cut short only if `caseFile` names a file that has all of it. */
export function taskLines(
  chapter: Chapter,
  task: TaskResult,
  verdict: Pick<Verdict, "seed" | "blame">,
  caseFile?: string,
): string[] {
  const { id, title, failure, thrownAt, place } = task;
  if (failure === undefined) {
    const text = "Not all of this task's tests ran, so it has not passed. Is one of them skipped?";
    return [...titleLines(colors.red(`✗ ${id} ${title}`), place), "", ...paragraph(text)];
  }
  if (task.state === "todo") {
    const line = lessonLine(chapter, id);
    const lesson = lessonPath(chapter) + (line === undefined ? "" : `:${line}`);
    const isOwn = failure.headline.includes(` ${id} `);
    return [
      colors.cyan(colors.bold(`▸ Next: task ${id}, ${title}`)),
      "",
      ...(isOwn ? [] : [...paragraph(`${failure.headline} These tests need it.`), ""]),
      `  Read   ${id.endsWith(".1") ? lessonPath(chapter) : lesson}`,
      `  Edit   ${placeText(isOwn ? place : (thrownAt ?? place))}`,
    ];
  }
  const names = failure.ran?.map((name) => name.replace(/.*\./, "")).join(", ") ?? title;
  const lines = [...titleLines(colors.red(`✗ ${id} ${names}`), place), "", ...blameLines(verdict)];
  lines.push(...indent(failureLines(failure, caseFile)));
  if (thrownAt !== undefined) {
    lines.push("", `  Thrown at ${placeText(thrownAt)}`, ...excerptLines(thrownAt.excerpt));
  }
  if (!failure.pinned) lines.push("", colors.dim(`  Found at random, with seed ${verdict.seed}.`));
  return lines;
}

export function defectLines(
  { kind, message, place, excerpt, task }: Defect,
  verdict: Pick<Verdict, "blame"> = {},
): string[] {
  const title = colors.red(
    `✗ ${DEFECT_TITLES[kind]}${task === undefined ? "" : ` in task ${task}`}`,
  );
  const lines = [...titleLines(title, place), "", ...blameLines(verdict), ...paragraph(message)];
  return excerpt ? [...lines, "", ...excerptLines(excerpt)] : lines;
}

export function titleLines(title: string, place: Place | undefined): string[] {
  if (place === undefined) return [colors.bold(title)];
  const joined = `${colors.bold(title)}   ${placeText(place)}`;
  return widest([joined]) <= COLUMNS ? [joined] : [colors.bold(title), `  ${placeText(place)}`];
}

function blameLines({ blame }: Pick<Verdict, "blame">): string[] {
  if (blame === undefined) return [];
  const names = blame.map((name) => `chapter ${Number.parseInt(name, 10)} (chapters/${name})`);
  const text = `Look in ${names.join(" and ")}. With the reference in place of your code there, this failure goes away.`;
  return [...paragraph(text).map(colors.yellow), ""];
}

export function excerptLines(excerpt: string | undefined): string[] {
  return excerpt ? [clip(`    ${printable(excerpt)}`, COLUMNS)] : [];
}

export function paragraph(text: string): string[] {
  return indent(wrap(printable(text), COLUMNS - 2));
}
