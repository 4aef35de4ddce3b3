interface ChartBase {
  /** Names the chart in a lesson's `<!-- lab: id -->` and in `--json`. */
  id: string;
  title: string;
  /** Set if the numbers differ from run to run, as times do. Then only its words are verified. */
  varies?: boolean;
}

export interface BarChart extends ChartBase {
  kind: "bars";
  /** Follows each number, such as "ms" or "×". */
  unit?: string;
  bars: [label: string, value: number][];
}

export interface TableChart extends ChartBase {
  kind: "table";
  columns: string[];
  rows: (string | number)[][];
}

/** Each cell is from 0 to 1, and is drawn as one character, from blank to solid. */
export interface GridChart extends ChartBase {
  kind: "grid";
  rows: [label: string, cells: number[]][];
}

export interface TextChart extends ChartBase {
  kind: "text";
  lines: string[];
}

export type Chart = BarChart | TableChart | GridChart | TextChart;

/** The default export of a chapter's `lab.ts`. Each chart is shown as soon as it is yielded. */
export type Lab = () => Iterable<Chart> | AsyncIterable<Chart>;

/** How many milliseconds `work` takes. */
export function timed(work: () => void): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

export function median(values: number[]): number {
  const sorted = values.toSorted((left, right) => left - right);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Collects garbage now, so that one measurement does not pay for the one before. */
export function collectGarbage(): void {
  globalThis.gc?.();
}
