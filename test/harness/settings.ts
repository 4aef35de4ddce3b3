import type {} from "vitest";

/** What the runner, or vitest.config.ts, tells the suites about a run. */
export interface Settings {
  seed: number;
  /** Run only these tasks. */
  tasks?: string[];
  /** Run the large cases of only these tasks. */
  largeOf?: string[];
  /** Skip shrinking: for authors' checks, which only ask whether something fails. */
  quick?: boolean;
  /** Try no random inputs: for the proof that luck plays no part. */
  pinnedOnly?: boolean;
  /** A file in which each test notes its task as it begins, in case it never ends. */
  breadcrumb?: string;
  /** Set for a hunt: the processor time after which one of its tests is taken to hang. */
  huntPatienceMs?: number;
}

declare module "vitest" {
  interface ProvidedContext {
    kvbook: Settings;
  }
}

const FIXED_SEED = 1;

export function freshSeed(): number {
  return Math.floor(Math.random() * 1_000_000_000);
}

/** The seed of a run that was not given one: fresh for a learner, and fixed in CI. */
export function defaultSeed(): number {
  return process.env.CI ? FIXED_SEED : freshSeed();
}
