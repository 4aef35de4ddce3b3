import { join } from "node:path";
import { CourseError } from "../system/errors.ts";
import { readText, writeText } from "../system/files.ts";
import { chartSvg, escaped } from "./chart.ts";
import { type Machine, machineText } from "./machine.ts";
import type { Measured, Outcome } from "./part.ts";
import { cellsOf, roundsText } from "./report.ts";

export const PAGE = "docs/performance.md";

/** The region that says where each part was measured, with one line for each machine. */
const MACHINES = "machines";
const PARTS_LEAD = " Parts: ";

/** What comes before the region `name`, what is in it, and what follows. The marks are outside. */
function splitAtRegion(page: string, name: string): [string, string, string] {
  const [open, close] = [`<!-- bench: ${name} -->`, `<!-- end: ${name} -->`];
  const [start, end] = [page.indexOf(open), page.indexOf(close)];
  if (start === -1 || end < start) {
    throw new CourseError(`${PAGE} needs the line ${open}, and after it ${close}.`);
  }
  const inside = start + open.length;
  return [page.slice(0, inside), page.slice(inside, end), page.slice(end)];
}

/** `page`, with `body` between the marks of the region `name`. */
export function withRegion(page: string, name: string, body: string): string {
  const [before, , after] = splitAtRegion(page, name);
  return `${before}\n\n${body}\n\n${after}`;
}

/** Throws now what would otherwise be thrown after minutes of measuring. */
export function requireRegions(root: string, names: string[]): void {
  const page = readText(join(root, PAGE)) ?? "";
  for (const name of [...names, MACHINES]) splitAtRegion(page, name);
}

/** Writes one part's region, chart and machine. If it was not measured, the old ones stay. */
export function writeOutcome(root: string, outcome: Outcome, machine: Machine): void {
  if (outcome.state !== "measured") return;
  const { name, title } = outcome;
  // The page says what was measured. Targets are for whoever runs the benchmarks.
  const figures = { ...outcome, rows: outcome.rows.map(({ target, verdict, ...row }) => row) };
  const chart = `performance-${name}.svg`;
  const body = `${figuresText(figures)}\n\n![${title}](${chart})`;
  const page = withMachine(withRegion(readText(join(root, PAGE)) ?? "", name, body), name, machine);
  writeText(join(root, "docs", chart), chartSvg(title, figures));
  writeText(join(root, PAGE), page);
}

function figuresText(measured: Measured): string {
  const { setting, rounds, notes = [] } = measured;
  const [heading, ...rows] = cellsOf(measured);
  const rule = heading.map((_, column) => (column >= 1 && column <= 3 ? "--:" : "---"));
  const line = (cells: string[]): string => `| ${cells.map(escaped).join(" | ")} |`;
  const table = [line(heading), `|${rule.join("|")}|`, ...rows.map(line)];
  return `${escaped([setting, ...notes, roundsText(rounds)].join(" "))}\n\n${table.join("\n")}`;
}

/** Moves `part` to the line of `machine`. Every other part stays with the machine that it ran on. */
function withMachine(page: string, part: string, machine: Machine): string {
  const partsByMachine = new Map<string, string[]>();
  for (const line of splitAtRegion(page, MACHINES)[1].split("\n")) {
    const [text, names] = line.trim().split(PARTS_LEAD);
    const others = names?.match(/[\w-]+/g)?.filter((name) => name !== part) ?? [];
    if (others.length > 0) partsByMachine.set(text, others);
  }
  const here = escaped(machineText(machine));
  partsByMachine.set(here, [...(partsByMachine.get(here) ?? []), part]);
  const lines = [...partsByMachine].map(
    ([text, names]) => `${text}${PARTS_LEAD}${names.sort().join(", ")}.`,
  );
  return withRegion(page, MACHINES, lines.join("\n\n"));
}
