import { median } from "../../test/harness/lab.ts";

/** A bound on our figure divided by the peer's. */
export interface Target {
  bound: "at most" | "at least";
  ratio: number;
  /** What is hoped for beyond the bound. It has no part in the verdict. */
  aim?: number;
  /** Set if a quick run can judge it too. */
  atAnySize?: boolean;
}

export const TARGETS = {
  insert: { bound: "at most", ratio: 1 },
  lookup: { bound: "at most", ratio: 1.1 },
  worstInsert: { bound: "at most", ratio: 0.02 },
  tableBytes: { bound: "at most", ratio: 0.5 },
  hash: { bound: "at most", ratio: 0.6, atAnySize: true },
  rate: { bound: "at least", ratio: 0.85 },
  pipelinedRate: { bound: "at least", ratio: 0.6, aim: 1 },
  durableRate: { bound: "at least", ratio: 0.85 },
  serverBytes: { bound: "at most", ratio: 0.75 },
  restart: { bound: "at most", ratio: 1.5 },
} as const satisfies Record<string, Target>;

/** More is better only for "/s". */
export type Unit = "ns" | "µs" | "ms" | "B" | "/s";

export interface Row {
  label: string;
  unit: Unit;
  /** The medians of the rounds, and the first divided by the second. */
  ours: number;
  peer: number;
  ratio: number;
  /** The lowest and the highest ratio that any one round gave. */
  spread: [number, number];
  samples: { ours: number[]; peer: number[] };
  target?: Target;
  verdict?: "met" | "MISSED";
}

export type RowMaker<Sample> = (
  label: string,
  unit: Unit,
  figure: (sample: Sample) => number,
  target?: Target,
) => Row;

/** Makes rows from two sides' samples, which are in the order of their rounds. */
export function comparing<Sample>(
  { quick }: { quick: boolean },
  ourSamples: Sample[],
  peerSamples: Sample[],
): RowMaker<Sample> {
  return (label, unit, figure, target) => {
    const samples = { ours: ourSamples.map(figure), peer: peerSamples.map(figure) };
    const [ours, peer] = [median(samples.ours), median(samples.peer)];
    const ratio = ours / peer;
    const ratios = samples.ours.map((sample, round) => sample / samples.peer[round]);
    const spread: Row["spread"] = [Math.min(...ratios), Math.max(...ratios)];
    const row = { label, unit, ours, peer, ratio, spread, samples, target };
    if (target === undefined || (quick && !target.atAnySize)) return row;
    const isWithin = target.bound === "at most" ? ratio <= target.ratio : ratio >= target.ratio;
    return { ...row, verdict: isWithin && ours > 0 && peer > 0 ? "met" : "MISSED" };
  };
}

/** All the digits before the point, or else three significant ones, or two in a small number. */
export function numberText(value: number): string {
  const size = Math.abs(value);
  const digits =
    size >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: size < 0.1 ? 2 : 3 };
  return value.toLocaleString("en-US", digits);
}

export function figureText(value: number, unit: Unit): string {
  return `${numberText(value)}${unit === "/s" ? "" : " "}${unit}`;
}

/** A ratio that misses its target is never rounded onto it. */
export function ratioText({ ratio, target, verdict }: Row): string {
  const hidesMiss = verdict === "MISSED" && Number(numberText(ratio)) === target?.ratio;
  return hidesMiss ? ratio.toPrecision(6) : numberText(ratio);
}
