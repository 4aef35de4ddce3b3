import { join } from "node:path";
import { CourseError } from "../system/errors.ts";
import { readText, writeText } from "../system/files.ts";
import { chartSvg, escaped } from "./chart.ts";
import { type Machine, machineText } from "./machine.ts";
import type { Measured, Outcome } from "./part.ts";
import { cellsOf, roundsText } from "./report.ts";

export const PAGE = "docs/performance.md";

/** `page`, with `body` between the marks of the part `name`. */
export function withRegion(page: string, name: string, body: string): string {
  const [open, close] = [`<!-- bench: ${name} -->`, `<!-- end: ${name} -->`];
  const [start, end] = [page.indexOf(open), page.indexOf(close)];
  if (start === -1 || end < start) {
    throw new CourseError(`${PAGE} needs the line ${open}, and after it ${close}.`);
  }
  return `${page.slice(0, start)}${open}\n\n${body}\n\n${page.slice(end)}`;
}

/** Throws now what would otherwise be thrown after minutes of measuring. */
export function requireRegions(root: string, names: string[]): void {
  for (const name of names) withRegion(readText(join(root, PAGE)) ?? "", name, "");
}

/** Writes one part's region and its chart. If it was not measured, the old ones stay. */
export function writeOutcome(root: string, outcome: Outcome, machine: Machine): void {
  if (outcome.state !== "measured") return;
  const chart = `performance-${outcome.name}.svg`;
  const body = regionText(outcome, chart, machine);
  const page = withRegion(readText(join(root, PAGE)) ?? "", outcome.name, body);
  writeText(join(root, "docs", chart), chartSvg(outcome.title, outcome));
  writeText(join(root, PAGE), page);
}

function regionText(outcome: Outcome & Measured, chart: string, machine: Machine): string {
  const { name, title, setting, rounds, notes = [] } = outcome;
  const [heading, ...rows] = cellsOf(outcome);
  const rule = heading.map((_, column) => (column >= 1 && column <= 3 ? "--:" : "---"));
  const line = (cells: string[]): string => `| ${cells.map(escaped).join(" | ")} |`;
  return [
    escaped([setting, ...notes].join(" ")),
    [heading, rule, ...rows].map(line).join("\n").replaceAll("MISSED", "**MISSED**"),
    `![${title}: the table above, as bars](${chart})`,
    `<sub>\`npm run bench ${name}\`. ${roundsText(rounds)} ${escaped(machineText(machine))}</sub>`,
  ].join("\n\n");
}
