import type { BarChart, Chart, GridChart, TableChart } from "../../test/harness/lab.ts";
import { printable } from "../../test/harness/literal.ts";
import { COLUMNS, clip, indent, padEnd, widest, wrap } from "../../test/harness/text.ts";
import { colors } from "../system/terminal.ts";

const WIDTH = COLUMNS - 2;
const LONGEST_BAR = 40;
const EIGHTHS = ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"];
const SHADES = " ░▒▓█";

export function chartLines(chart: Chart): string[] {
  const body = bodyOf(chart).map((line) => clip(printable(line).trimEnd(), WIDTH));
  return [...wrap(printable(chart.title), COLUMNS).map(colors.bold), ...indent(body)];
}

function bodyOf(chart: Chart): string[] {
  switch (chart.kind) {
    case "bars":
      return barLines(chart);
    case "table":
      return tableLines(chart);
    case "grid":
      return gridLines(chart);
    case "text":
      return chart.lines;
  }
}

/** Whole numbers in full, and others to three significant digits. */
function numberText(value: number): string {
  const isWhole = Number.isInteger(value) || Math.abs(value) >= 100;
  return value.toLocaleString(
    "en-US",
    isWhole ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 },
  );
}

function barLines({ bars, unit = "" }: BarChart): string[] {
  const numbers = bars.map(
    ([, value]) => numberText(value) + (/^[a-zµ]/i.test(unit) ? ` ${unit}` : unit),
  );
  const labelWidth = widest(bars.map(([label]) => label));
  const numberWidth = widest(numbers);
  const room = Math.min(LONGEST_BAR, WIDTH - labelWidth - numberWidth - 4);
  const largest = Math.max(Number.MIN_VALUE, ...bars.map(([, value]) => value));
  return bars.map(([label, value], index) => {
    const eighths = value > 0 ? Math.max(1, Math.round((8 * room * value) / largest)) : 0;
    const bar = "█".repeat(eighths >> 3) + EIGHTHS[eighths % 8];
    return `${padEnd(label, labelWidth)}  ${numbers[index].padStart(numberWidth)}  ${bar}`;
  });
}

function tableLines({ columns, rows }: TableChart): string[] {
  const texts = [columns, ...rows].map((row) =>
    row.map((cell) => (typeof cell === "number" ? numberText(cell) : cell)),
  );
  const widths = columns.map((_, column) => widest(texts.map((row) => row[column])));
  const align = (text: string, column: number): string =>
    typeof rows[0]?.[column] === "number"
      ? text.padStart(widths[column])
      : padEnd(text, widths[column]);
  return texts.map((row) => row.map(align).join("   "));
}

function gridLines({ rows }: GridChart): string[] {
  const width = widest(rows.map(([label]) => label));
  const shade = (cell: number): string => SHADES[Math.round(cell * (SHADES.length - 1))];
  return rows.map(([label, cells]) => `${padEnd(label, width)} │${cells.map(shade).join("")}│`);
}
