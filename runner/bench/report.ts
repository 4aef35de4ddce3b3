import { printable } from "../../test/harness/literal.ts";
import { COLUMNS, indent, padEnd, widest, wrap } from "../../test/harness/text.ts";
import type { Measured, Outcome } from "./part.ts";
import { figureText, numberText, type Row, ratioText } from "./row.ts";

/** The heading and the rows of a part's table, without the columns that no row fills. */
export function cellsOf({ against, rows, rounds }: Measured): string[][] {
  const cells = rows.map((row) => [
    row.label,
    figureText(row.ours, row.unit),
    figureText(row.peer, row.unit),
    ratioText(row),
    rounds > 1 ? row.spread.map(numberText).join("–") : "",
    targetText(row),
    row.verdict ?? "",
  ]);
  const heading = ["", "ours", against, "ratio", "spread", "target", ""];
  const isFilled = (_: string, column: number): boolean => cells.some((row) => row[column] !== "");
  return [heading, ...cells].map((row) => row.filter(isFilled));
}

function targetText({ target }: Row): string {
  return target === undefined ? "" : `${target.bound === "at most" ? "≤" : "≥"} ${target.ratio}`;
}

export function roundsText(rounds: number): string {
  return rounds === 1 ? "One round." : `Medians of ${rounds} rounds.`;
}

export function outcomeLines(outcome: Outcome): string[] {
  const heading = `${outcome.name}: ${outcome.title}`;
  const prose = (text: string): string[] =>
    text.split("\n").flatMap((line) => wrap(printable(line), COLUMNS - 2));
  if (outcome.state !== "measured") {
    const lead = outcome.state === "failed" ? "FAILED" : "Not measured";
    return [heading, ...indent(prose(`${lead}: ${outcome.why}`))];
  }
  const { setting, rounds, seconds, notes = [] } = outcome;
  const cells = cellsOf(outcome);
  const widths = cells[0].map((_, column) => widest(cells.map((row) => row[column])));
  const align = (cell: string, column: number): string =>
    column >= 1 && column <= 3 ? cell.padStart(widths[column]) : padEnd(cell, widths[column]);
  return [
    `${heading} (${seconds} s)`,
    ...indent([
      ...prose(`${setting} ${roundsText(rounds)}`),
      ...cells.map((row) => row.map(align).join("  ").trimEnd()),
      ...notes.flatMap(prose),
    ]),
  ];
}

export function summaryLines(outcomes: Outcome[]): string[] {
  const rows = outcomes.flatMap((outcome) =>
    outcome.state === "measured" ? outcome.rows.map((row) => ({ ...row, part: outcome.name })) : [],
  );
  const judged = rows.filter(({ verdict }) => verdict !== undefined);
  const missed = judged.filter(({ verdict }) => verdict === "MISSED");
  const unjudged = rows.filter(({ target }) => target !== undefined).length - judged.length;
  const listed = (lead: string, names: string[]): string[] =>
    names.length === 0 ? [] : [`${lead}: ${names.join(", ")}.`];
  const named = (state: Outcome["state"]): string[] =>
    outcomes.filter((outcome) => outcome.state === state).map(({ name }) => name);
  return [
    ...(judged.length > 0
      ? [`Targets met: ${judged.length - missed.length} of ${judged.length}.`]
      : []),
    ...listed(
      "MISSED",
      missed.map(({ part, label }) => `${part} (${label})`),
    ),
    ...(unjudged > 0 ? [`Targets that a quick run is too small to judge: ${unjudged}.`] : []),
    ...listed("Not measured", named("unavailable")),
    ...listed("FAILED", named("failed")),
  ].flatMap((line) => wrap(line, COLUMNS));
}
