import { printable } from "../../test/harness/literal.ts";
import { COLUMNS, clip, padEnd, widest } from "../../test/harness/text.ts";
import { defectCase, type JUnitCase, jsonOf, junitOf } from "../check/reports.ts";
import { defectLines, placeText, progressBar, taskLines } from "../check/verdict-view.ts";
import { scoreText } from "../hunt/score.ts";
import { colors } from "../system/terminal.ts";
import {
  allPassed,
  type ChapterGrade,
  type Grades,
  type Mark,
  scoreOf,
  type TaskGrade,
} from "./grades.ts";

const LOOKS: Record<Mark, { sign: string; paint(text: string): string; reason: string }> = {
  passed: { sign: "✓", paint: colors.green, reason: "" },
  failed: { sign: "✗", paint: colors.red, reason: "Not all of its tests ran." },
  todo: { sign: "·", paint: colors.dim, reason: "It is not written yet." },
  skipped: { sign: "»", paint: colors.yellow, reason: "It was skipped." },
  missing: { sign: "?", paint: colors.red, reason: "The chapter's files are missing." },
};

/** A line for each chapter, and under one that was begun, a line for each task that earned nothing. */
export function gradeLines({ chapters, seed }: Grades): string[] {
  const width = widest(chapters.map(({ chapter }) => chapter.title));
  const lines = chapters.flatMap((graded) => {
    const { chapter, state } = graded;
    const { sign, paint } = LOOKS[state];
    const { earned, possible } = scoreOf([graded]);
    const name = `${sign} ${String(chapter.number).padStart(2)}  ${padEnd(chapter.title, width)}`;
    return [
      `${paint(`${name}  ${state.padEnd(7)}`)}  ${progressBar(earned, possible)}  ${earned} of ${possible} tasks`,
      ...remarksOn(graded).map((remark) => clip(`      ${printable(remark)}`, COLUMNS)),
    ];
  });
  const { earned, possible } = scoreOf(chapters);
  return [...lines, "", `${colors.bold(`${earned} of ${possible} tasks`)}, with seed ${seed}.`];
}

function remarksOn({ tasks, defect, standIns, sameAsReference, hunt }: ChapterGrade): string[] {
  // Tasks that were never run, or that all fell to the chapter's defect, need no line each.
  const lost = tasks.filter(
    (task) => task.state !== "passed" && task.place && !(defect && task.defect === defect),
  );
  const numbers = standIns.map((name) => Number.parseInt(name, 10)).join(", ");
  const chapters = standIns.length === 1 ? "chapter" : "chapters";
  return [
    ...(defect?.place ? [`✗ ${placeText(defect.place)}`] : []),
    ...(defect ? [`${defect.place ? " " : "✗"} ${defect.message}`] : []),
    ...lost.map((task) => `${LOOKS[task.state].sign} ${task.id} ${task.title}: ${reasonFor(task)}`),
    ...(standIns.length > 0 ? [`The reference stood in for ${chapters} ${numbers}.`] : []),
    ...(sameAsReference ? ["Its files are the reference's, to the letter."] : []),
    ...(hunt === undefined || hunt.state === "todo" ? [] : [scoreText(hunt)]),
  ];
}

function reasonFor({ state, failure, defect }: TaskGrade): string {
  return failure?.headline ?? defect?.message ?? LOOKS[state].reason;
}

/** The first thing that is wrong in a chapter, as `npm start` would show it. */
export function firstFailureLines(graded: ChapterGrade, seed: number): string[] {
  const task = graded.tasks.find(
    ({ state, defect }) => state === "failed" && !(defect && defect === graded.defect),
  );
  const defect = graded.defect === undefined ? [] : defectLines(graded.defect);
  return task === undefined ? defect : [...failureLines(graded, task, seed), "", ...defect];
}

function failureLines({ chapter }: ChapterGrade, task: TaskGrade, seed: number): string[] {
  const { state, place, defect } = task;
  if (defect !== undefined) return defectLines(defect);
  if (state !== "failed" || place === undefined) return [];
  return taskLines(chapter, { ...task, state, place }, { seed });
}

/** What `grade --json` prints. docs/teaching.md describes it. */
export function gradesJson(grades: Grades): string {
  const chapters = grades.chapters.map((graded) => {
    const { chapter, tasks, ...rest } = graded;
    return {
      number: chapter.number,
      name: chapter.name,
      ...rest,
      ...scoreOf([graded]),
      tasks: tasks.map((task) => ({ ...task, reason: reasonFor(task) || undefined })),
    };
  });
  const { seed } = grades;
  return jsonOf({
    version: 1,
    seed,
    passed: allPassed(grades),
    ...scoreOf(grades.chapters),
    chapters,
  });
}

/** A task that earned nothing is a failure. Many tools would count one that is "skipped" as fine. */
export function gradesJunit({ chapters, seed }: Grades): string {
  const suites = chapters.map((graded) => {
    const { chapter, state, tasks, defect, standIns, hunt } = graded;
    const cases = tasks.map((task): JUnitCase => {
      const name = `${task.id} ${task.title}`;
      if (task.state === "passed") return { name };
      const lines = failureLines(graded, task, seed);
      return { name, outcome: { tag: "failure", message: reasonFor(task), lines } };
    });
    return {
      name: chapter.name,
      properties: {
        seed: String(seed),
        state,
        standIns: standIns.join(" "),
        ...(hunt && { hunt: hunt.state, huntCaught: String(hunt.caught) }),
      },
      cases: defect === undefined ? cases : [defectCase(defect), ...cases],
    };
  });
  return junitOf(suites);
}
