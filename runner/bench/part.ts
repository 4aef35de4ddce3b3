import type { Row } from "./row.ts";

/** What a part is told when it is run. */
export interface Run {
  quick: boolean;
  rounds: number;
  /** Says what is being measured now. */
  progress(text: string): void;
}

export interface Findings {
  /** The sizes and settings, in a sentence. */
  setting: string;
  /** What the second column of figures belongs to. */
  against: string;
  rows: Row[];
  notes?: string[];
}

/** One word of `npm run bench`, and one marked region of the page. */
export interface Part {
  name: string;
  title: string;
  /** How many rounds a full run has. */
  rounds: number;
  /** Why it cannot be run on this machine, if it cannot. */
  obstacle?(quick: boolean): string | undefined;
  measure(run: Run): Promise<Findings>;
}

export type Measured = Findings & { state: "measured"; rounds: number; seconds: number };

export type Outcome = Pick<Part, "name" | "title"> &
  (Measured | { state: "unavailable" | "failed"; why: string });

/** Measures each side once a round, one at a time. The order is reversed in every other round. */
export async function alternate<Side extends string, Sample>(
  run: Run,
  sides: readonly Side[],
  measure: (side: Side) => Promise<Sample>,
): Promise<Record<Side, Sample[]>> {
  const samples = {} as Record<Side, Sample[]>;
  for (const side of sides) samples[side] = [];
  for (let round = 0; round < run.rounds; round++) {
    for (const side of round % 2 === 0 ? sides : sides.toReversed()) {
      run.progress(`round ${round + 1} of ${run.rounds}, ${side}`);
      samples[side].push(await measure(side));
    }
  }
  return samples;
}

/** Never rejects, so that one part's failure does not cost the figures of the others. */
export async function runPart(part: Part, run: Run): Promise<Outcome> {
  const { name, title } = part;
  const why = part.obstacle?.(run.quick);
  if (why !== undefined) return { name, title, state: "unavailable", why };
  const start = performance.now();
  try {
    const findings = await part.measure(run);
    const seconds = Math.round((performance.now() - start) / 1000);
    return { name, title, state: "measured", rounds: run.rounds, seconds, ...findings };
  } catch (error) {
    return { name, title, state: "failed", why: (error as Error).message };
  }
}
