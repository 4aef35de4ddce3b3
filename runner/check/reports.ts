import { stripVTControlCharacters } from "node:util";
import { printable } from "../../test/harness/literal.ts";
import type { Defect, Place } from "../course/defect.ts";
import type { Standing, TaskResult, Verdict } from "./verdict.ts";
import { defectLines, placeText, taskLines } from "./verdict-view.ts";

/** What `check --json` prints. docs/commands.md describes it. */
export function jsonReport(standings: Standing[], passed: boolean): string {
  const chapters = standings.map(({ chapter, state, passedTasks, verdict }) => ({
    number: chapter.number,
    name: chapter.name,
    state,
    ...verdict,
    passed: state === "passed",
    tasks:
      verdict?.tasks ??
      chapter.tasks.map(({ id, title }) => ({
        id,
        title,
        state: passedTasks.includes(id) ? "passed" : "not-run",
      })),
  }));
  return jsonOf({ version: 1, passed, chapters });
}

/** JSON in which each `file` is a path from the top of the course. */
export function jsonOf(report: object): string {
  const fromRoot = (name: string, value: unknown): unknown =>
    name === "file" ? `chapters/${value as Place["file"]}` : value;
  return JSON.stringify(report, fromRoot, 2);
}

export interface JUnitCase {
  name: string;
  outcome?: { tag: "failure" | "skipped"; message: string; lines?: string[] };
}

export interface JUnitSuite {
  name: string;
  properties?: Record<string, string>;
  cases: JUnitCase[];
}

/** One test suite for each chapter, and one test case for each task. */
export function junitReport(standings: Standing[]): string {
  return junitOf(standings.map((it) => ({ name: it.chapter.name, cases: casesOf(it) })));
}

export function junitOf(all: JUnitSuite[]): string {
  const suites = all.flatMap(({ name, properties = {}, cases }) => {
    const count = (tag: string): number =>
      cases.filter(({ outcome }) => outcome?.tag === tag).length;
    const facts = Object.entries(properties).map(
      ([key, value]) => `<property name="${key}" value="${xml(value)}"/>`,
    );
    return [
      `  <testsuite name="${name}" tests="${cases.length}" failures="${count("failure")}" skipped="${count("skipped")}">`,
      ...(facts.length > 0 ? [`    <properties>${facts.join("")}</properties>`] : []),
      ...cases.map(
        (it) => `    <testcase classname="${name}" name="${xml(it.name)}">${inside(it)}</testcase>`,
      ),
      "  </testsuite>",
    ];
  });
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    "<testsuites>",
    ...suites,
    "</testsuites>",
    "",
  ].join("\n");
}

function casesOf({ chapter, state, passedTasks, verdict }: Standing): JUnitCase[] {
  if (verdict === undefined) {
    const outcome = { tag: "skipped", message: `The chapter is ${state}.` } as const;
    return chapter.tasks.map(({ id, title }) => ({
      name: `${id} ${title}`,
      outcome: passedTasks.includes(id) ? undefined : outcome,
    }));
  }
  const outcomeOf = (task: TaskResult): JUnitCase["outcome"] => {
    if (task.state === "passed") return undefined;
    if (task.state === "skipped") return { tag: "skipped", message: "The task is skipped." };
    if (task.failure === undefined) return { tag: "skipped", message: "Its tests did not run." };
    return {
      tag: "failure",
      message: task.failure.headline,
      lines: taskLines(chapter, task, verdict),
    };
  };
  const cases: JUnitCase[] = verdict.tasks.map((task) => ({
    name: `${task.id} ${task.title}`,
    outcome: outcomeOf(task),
  }));
  const { defect } = verdict;
  return defect === undefined ? cases : [defectCase(defect, verdict), ...cases];
}

export function defectCase(defect: Defect, verdict?: Verdict): JUnitCase {
  const message = defect.place ? `${placeText(defect.place)}: ${defect.message}` : defect.message;
  const lines = defectLines(defect, verdict);
  return { name: "loads and type-checks", outcome: { tag: "failure", message, lines } };
}

function inside({ outcome }: JUnitCase): string {
  if (outcome === undefined) return "";
  const { tag, message, lines = [] } = outcome;
  const body = lines.map((line) => xml(stripVTControlCharacters(line))).join("\n");
  return `<${tag} message="${xml(message)}">${body}</${tag}>`;
}

function xml(text: string): string {
  return printable(text).replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
